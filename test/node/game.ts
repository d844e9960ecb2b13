/** Builds and lints a roblox-ts game as a user's would be: with packages in its own node_modules, and Flamework's transformer. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import type { ESLint } from "eslint";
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

/** The config that the manual gives. */
export const ESLINT_CONFIG = /```js\n([^]*?)```/.exec(readFileSync(fromRoot("docs/lint.md"), "utf8"))![1];

/** Runs the ESLint that is installed in `tools` on a game. Returns a line for each message: its file, rule and text. */
export function lintGame(game: string, tools = game): string[] {
	const args = [path.join(tools, "node_modules/eslint/bin/eslint.js"), "--format", "json", "src"];
	const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: game, encoding: "utf8" });
	assert.ok(stdout.startsWith("[{"), stderr);
	return (JSON.parse(stdout) as ESLint.LintResult[]).flatMap(({ filePath, messages }) =>
		messages.map(({ ruleId, message }) => `${path.basename(filePath)} ${ruleId} ${message.split(/[,:.] /)[0]}`),
	);
}
