import { buildLibrary, buildPackages } from "./lib/library";
import { buildDemoPlace } from "./lib/places";
import { main } from "./lib/tools";

main(() => {
	buildLibrary();
	buildPackages();
	buildDemoPlace();
	console.log("Built out/init.luau, place.rbxlx, build/Classify.rbxm and build/wally.");
});
