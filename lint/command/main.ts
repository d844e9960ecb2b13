/** `classify-check`: the rules, with no ESLint and no configuration. */
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { checkGame } from "./check";
import { findCompiler, findConfig, Refusal } from "./game";
import { Tally } from "./tally";

const USAGE = `Usage: classify-check [--strict] [-p <tsconfig or its folder>]... [file or folder]...
Names what Destroy would have to guess in a roblox-ts game's classes. It exits with 1 unless all is well.
--strict adds the opt-in rules, such as the one for using an object after a wait.`;

const OPTIONS = {
	project: { type: "string", short: "p", multiple: true },
	strict: { type: "boolean" },
	help: { type: "boolean", short: "h" },
	version: { type: "boolean", short: "v" },
} as const;

function readArguments(): { project?: string[]; strict?: boolean; help?: boolean; version?: boolean; paths: string[] } {
	try {
		const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
		return { ...values, paths: positionals };
	} catch (error) {
		throw new Refusal(`${(error as Error).message}\n${USAGE}`);
	}
}

/** Runs an action, and reports what it throws. */
function attempt(action: () => void): void {
	try {
		action();
	} catch (error) {
		console.error(error instanceof Refusal ? `classify-check: ${error.message}` : error);
		process.exitCode = 1;
	}
}

attempt(() => {
	const { project = [undefined], paths, ...flags } = readArguments();
	if (flags.help || flags.version) return console.log(flags.help ? USAGE : version);
	const missing = paths.filter((name) => !existsSync(name));
	if (missing.length > 0) throw new Refusal(`there is no ${missing.join(", and no ")}.`);

	const tally = new Tally(paths);
	for (const config of new Set(project.map(findConfig))) {
		attempt(() => {
			findCompiler(config);
			checkGame(config, tally, flags.strict === true);
		});
	}
	if (tally.reports.size > 0) process.exitCode = 1;
	tally.conclude(process.exitCode === undefined);
});
