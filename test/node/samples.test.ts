/**
 * Runs every example, every sample in the README and docs/, and the Flamework scripts, with the ownership checks on.
 * What one prints or warns must be what its `-->` (Luau) or `//>` (TypeScript) comments show, in their order.
 * In them, "…" stands for a path or a traceback.
 */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fromRoot, ROOT } from "../../scripts/lib/tools";
import { buildGame, ESLINT_CONFIG, lintGame } from "./game";
import { outputsOf, writeFiles } from "./scratch";

const EXTENSIONS: Record<string, string | undefined> = { lua: "luau", ts: "ts" };
// The one block of JavaScript is the ESLint config, which the last test here and the install routes use.
const NOT_CODE = ["sh", "json", "js", "text"];

const filesIn = (folder: string) => readdirSync(fromRoot(folder)).map((file) => `${folder}/${file}`);
const read = (file: string) => readFileSync(fromRoot(file), "utf8");

const samples = ["README.md", ...filesIn("docs")].flatMap((page) =>
	[...read(page).matchAll(/^ *```(.*)\n([\s\S]*?)^ *```$/gm)]
		.filter(([, language]) => !NOT_CODE.includes(language))
		.map(([, language, source], index) => {
			assert.ok(EXTENSIONS[language], `${page} has a code block in "${language}", which nothing runs`);
			return {
				file: `Samples/${path.basename(page, ".md")}-${index + 1}.server.${EXTENSIONS[language]}`,
				source,
			};
		}),
);
const examples = ["examples/luau", "examples/typescript", "test/flamework"]
	.flatMap(filesIn)
	.filter((file) => file.includes(".server."))
	.map((file) => ({ file: `Examples/${path.basename(file)}`, source: read(file) }));
const scripts = [...examples, ...samples];

async function runAll(): Promise<Array<Record<string, string>>> {
	const place = buildGame("samples", Object.fromEntries(scripts.map(({ file, source }) => [file, source])));
	return [outputsOf(place, "Immediate"), outputsOf(place, "Deferred")];
}

const toPattern = (shown: string) =>
	new RegExp(`^${shown.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("…", "[^]*?")}$`);

// A promise, so that a build that fails is not tried again for each test.
let outputs: ReturnType<typeof runAll> | undefined;

for (const { file, source } of scripts) {
	const [name] = path.basename(file).split(".");
	test(`the sample ${name} prints what it shows`, async () => {
		const shown = [...source.matchAll(/(?:--|\/\/)> (.*)/g)].map(([, line]) => line).join("\n");
		for (const printed of await (outputs ??= runAll())) {
			if (shown.includes("…")) assert.match(printed[name], toPattern(shown));
			else assert.equal(printed[name], shown);
		}
	});
}

test("the strict lint rules report just the marked lines of the samples, and what the Flamework tests leave undeclared", async () => {
	await (outputs ??= runAll());
	const game = fromRoot("build/samples");
	writeFiles(game, { "eslint.config.mjs": ESLINT_CONFIG.replace("configs.recommended", "configs.strict") });
	const marked = samples.flatMap(({ file, source }) =>
		[...source.matchAll(/\/\/ reported by (\S+)/g)].map(([, rule]) => `${path.basename(file)} ${rule}`),
	);
	const reports = lintGame(game, ROOT);
	const isOfSample = (report: string) => samples.some(({ file }) => report.startsWith(`${path.basename(file)} `));
	assert.deepEqual(
		reports
			.filter(isOfSample)
			.map((report) => report.split(" ", 2).join(" "))
			.sort(),
		marked.sort(),
	);
	assert.deepEqual(
		reports.filter((report) => !isOfSample(report)),
		[
			"removal.server.ts classify/declare-swept-fields Destroy will clean handle",
			"services.server.ts classify/declare-swept-fields Destroy will clean data",
		],
	);
});
