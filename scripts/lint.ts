/** `npm run lint`: the linters, the formatters, the type checker, and whether place.rbxlx is current. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { buildLibrary } from "./lib/library";
import { buildDemoPlace } from "./lib/places";
import { fromRoot, main, run, runPackage, ToolError } from "./lib/tools";

function check(name: string, command: string, ...args: string[]): void {
	console.log([command, ...args].join(" "));
	runPackage(name, command, args, { stdio: "inherit" });
}

/** selene is not on npm, so it runs only where it is installed. */
function checkLuau(): void {
	if (spawnSync("selene", ["--version"]).status !== 0)
		return console.log("selene is not on the PATH, so it was skipped.");
	const folders = ["bench", "examples", "src", "test"];
	console.log(["selene", ...folders].join(" "));
	run("selene", folders, { stdio: "inherit" });
}

main(() => {
	// The specs, the examples and the benchmark take their types from out/.
	buildLibrary();
	check("eslint", "eslint", "--max-warnings", "0", ".");
	checkLuau();
	check("prettier", "prettier", "--check", ".");
	check("@johnnymorganz/stylua-bin", "stylua", "--check", ".");
	for (const project of [".", "lint", "scripts", "bench"]) check("typescript", "tsc", "--noEmit", "-p", project);

	const fresh = readFileSync(buildDemoPlace(fromRoot("build/place.rbxlx")));
	if (!fresh.equals(readFileSync(fromRoot("place.rbxlx")))) {
		throw new ToolError("place.rbxlx is out of date. Run `npm run build` and commit it.");
	}
});
