/** Builds the places. Each needs `out/` to be built first. */
import { emptyFolder, fromRoot, rojoBuild, runPackage } from "./tools";

export function buildDemoPlace(output = fromRoot("place.rbxlx")): string {
	return rojoBuild(fromRoot("examples/place.project.json"), output);
}

/** Compiles the TypeScript project in `folder` as the game that `rojoProject` describes. */
export function compileGame(folder: string, rojoProject: string): void {
	const include = fromRoot("build/include");
	runPackage("roblox-ts", "rbxtsc", ["-p", folder, "--type", "game", "--rojo", rojoProject, "-i", include]);
}

export function buildTestPlace(): string {
	const project = fromRoot("default.project.json");
	emptyFolder("build/test");
	compileGame("test", project);
	return rojoBuild(project, fromRoot("build/test.rbxl"));
}
