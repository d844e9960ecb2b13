/** Builds a roblox-ts game as a user's would be: with packages in its own node_modules, and Flamework's transformer. */
import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { emptyFolder, fromRoot, rojoBuild, run, runPackage } from "../../scripts/lib/tools";
import { writeFiles } from "./scratch";

const SCOPES = ["@rbxts", "@flamework"];

const folder = (children: object) => ({ $className: "Folder", ...children });

/** Each of `scripts` goes under ServerScriptService at its path, such as "Examples/lamp.server.luau". Returns the place. */
export function buildGame(name: string, scripts: Record<string, string>): string {
	const root = fromRoot("build", name);
	emptyFolder(`build/${name}`);
	for (const scope of SCOPES)
		cpSync(fromRoot("node_modules", scope), path.join(root, "node_modules", scope), { recursive: true });
	for (const file of ["out", "package.json"])
		cpSync(fromRoot(file), path.join(root, "node_modules/@rbxts/classify", file), { recursive: true });

	const { compilerOptions } = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8"));
	const modules = folder(Object.fromEntries(SCOPES.map((scope) => [scope, { $path: `node_modules/${scope}` }])));
	const files: Record<string, object | string> = {
		"package.json": { name, version: "1.0.0" },
		"tsconfig.json": {
			compilerOptions: {
				...compilerOptions,
				types: ["compiler-types", "types"],
				typeRoots: SCOPES.map((scope) => `node_modules/${scope}`),
				declaration: false,
				outDir: "out",
				plugins: [{ transform: "rbxts-transformer-flamework" }],
			},
			include: ["src"],
		},
		"default.project.json": {
			name,
			globIgnorePaths: ["**/package.json", "**/tsconfig.json"],
			tree: {
				$className: "DataModel",
				ServerScriptService: { $className: "ServerScriptService", $path: "out" },
				ReplicatedStorage: {
					Classify: { $path: "node_modules/@rbxts/classify/out" },
					Maid: { $path: "node_modules/@rbxts/maid/Maid.lua" },
					rbxts_include: { $path: "include", node_modules: modules },
				},
			},
		},
	};
	for (const [file, source] of Object.entries(scripts)) files[`src/${file}`] = source;
	writeFiles(root, files);
	// Not in the tsconfig: roblox-ts checks again after the transformer, which leaves some imports unused.
	runPackage("typescript", "tsc", ["-p", root, "--noEmit", "--noUnusedLocals"]);
	run(process.execPath, [fromRoot("node_modules/roblox-ts/out/CLI/cli.js")], { cwd: root });
	return rojoBuild(root, path.join(root, "game.rbxl"));
}
