/** `classify-check`: the rules, with no ESLint and no configuration. */
import { parseArgs } from "node:util";
import { findCompiler, findConfig, Refusal } from "./game";

const USAGE = `Usage: classify-check [-p <tsconfig or its folder>]
Names what Destroy would have to guess in a roblox-ts game's classes. It exits with 1 unless all is well.`;

function readArguments(): { project?: string; help?: boolean } {
	try {
		return parseArgs({
			options: { project: { type: "string", short: "p" }, help: { type: "boolean", short: "h" } },
		}).values;
	} catch (error) {
		throw new Refusal(`${(error as Error).message}\n${USAGE}`);
	}
}

async function main(): Promise<void> {
	const { project, help } = readArguments();
	if (help) return console.log(USAGE);
	const config = findConfig(project);
	findCompiler(config);
	// Only now, since the rules use the compiler as they load.
	const { checkGame } = await import("./check.js");
	if (!checkGame(config)) process.exitCode = 1;
}

main().catch((error: unknown) => {
	console.error(error instanceof Refusal ? `classify-check: ${error.message}` : error);
	process.exitCode = 1;
});
