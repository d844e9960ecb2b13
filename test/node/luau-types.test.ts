/** The exported Luau types, under both type solvers. It needs `luau-analyze`, on the PATH or named by LUAU_ANALYZE_PATH. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fromRoot } from "../../scripts/lib/tools";
import { scratchFolder } from "./scratch";

const named = process.env.LUAU_ANALYZE_PATH;
const analyzer = named ?? "luau-analyze";
const isMissing = named === undefined && spawnSync(analyzer, ["--help"]).error !== undefined;
const skip = isMissing && "there is no luau-analyze on the PATH, and LUAU_ANALYZE_PATH is not set";

/** luau-analyze knows nothing of Roblox, so the module is given these for the two types of the engine that it names. */
const ENGINE_TYPES = `
type Instance = { ClassName: string, Name: string, Destroy: (self: any) -> () }
type RBXScriptConnection = { Connected: boolean, Disconnect: (self: any) -> () }
`;

const read = (file: string) => readFileSync(fromRoot(file), "utf8");

for (const solver of ["old", "new"]) {
	for (const file of ["accepted.luau", "refused.luau"]) {
		test(`the ${solver} Luau type solver reports just the marked lines of ${file}`, { skip }, (context) => {
			const source = read(`test/luau-types/${file}`);
			const module = read("out/init.luau").replace(/^-- Classify .*$/m, (header) => header + ENGINE_TYPES);
			const cwd = scratchFolder(context, { "Classify.luau": module, [file]: source });
			const { stdout, stderr, error } = spawnSync(analyzer, [`--solver=${solver}`, file], {
				cwd,
				encoding: "utf8",
			});
			assert.ifError(error);
			const reported = new Set(
				[...(stdout + stderr).matchAll(/(\w+\.luau)\((\d+),/g)].map(([, name, line]) => `${name}:${line}`),
			);
			const marked = source
				.split("\n")
				.flatMap((line, index) => (line.endsWith("-- refused") ? [`${file}:${index + 1}`] : []));
			assert.deepEqual(reported, new Set(marked), stdout + stderr);
		});
	}
}
