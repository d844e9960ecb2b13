import { buildLibrary } from "./lib/library";
import { buildDemoPlace } from "./lib/places";
import { findLune, main, run } from "./lib/tools";

main(() => {
	buildLibrary();
	run(findLune(), ["run", "test/lune/play.luau", buildDemoPlace()], { stdio: "inherit" });
});
