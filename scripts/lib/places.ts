/** Builds the places. Each needs `out/` to be built first. */
import { emptyFolder, fromRoot, rojoBuild, runPackage } from "./tools";

export function buildDemoPlace(output = fromRoot("place.rbxlx")): string {
	return rojoBuild(fromRoot("examples/place.project.json"), output);
}

export function buildTestPlace(): string {
	const project = fromRoot("default.project.json");
	emptyFolder("build/test");
	runPackage("roblox-ts", "rbxtsc", [
		"-p",
		"test",
		"--type",
		"game",
		"--rojo",
		project,
		"-i",
		fromRoot("build/include"),
	]);
	return rojoBuild(project, fromRoot("build/test.rbxl"));
}
