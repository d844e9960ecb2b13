import { buildLibrary } from "./lib/library";
import { buildTestPlace } from "./lib/places";
import { findRojo, main, run } from "./lib/tools";

main(() => {
	buildLibrary();
	buildTestPlace();
	run(findRojo(), ["serve", "default.project.json", ...process.argv.slice(2)], { stdio: "inherit" });
});
