/**
 * Runs every example, and every sample in the README and docs/. What one prints must be what its
 * `-->` (Luau) or `//>` (TypeScript) comments show, in their order.
 */
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { compileGame } from "../../scripts/lib/places";
import { emptyFolder, fromRoot, rojoBuild } from "../../scripts/lib/tools";
import { outputsOf } from "./scratch";

const EXTENSIONS: Record<string, string | undefined> = { lua: "luau", ts: "ts" };
const NOT_CODE = ["sh", "json"];

const filesIn = (folder: string) => readdirSync(fromRoot(folder)).map((file) => `${folder}/${file}`);
const read = (file: string) => readFileSync(fromRoot(file), "utf8");

const samples = ["README.md", ...filesIn("docs")].flatMap((page) =>
	[...read(page).matchAll(/^ *```(.*)\n([\s\S]*?)^ *```$/gm)]
		.filter(([, language]) => !NOT_CODE.includes(language))
		.map(([, language, source], index) => {
			assert.ok(EXTENSIONS[language], `${page} has a code block in "${language}", which nothing runs`);
			return { name: `${path.basename(page, ".md")}-${index + 1}`, extension: EXTENSIONS[language], source };
		}),
);
const examples = [...filesIn("examples/luau"), ...filesIn("examples/typescript")].map((file) => ({
	name: path.basename(file).split(".")[0],
	source: read(file),
}));

function runAll(): Array<Record<string, string>> {
	emptyFolder("build/samples");
	emptyFolder("build/compiled-samples");
	for (const { name, extension, source } of samples) {
		writeFileSync(fromRoot("build/samples", `${name}.server.${extension}`), source);
	}
	const project = fromRoot("test/samples.project.json");
	compileGame("examples", project);
	const place = rojoBuild(project, fromRoot("build/samples.rbxl"));
	return [outputsOf(place, "Immediate"), outputsOf(place, "Deferred")];
}

let outputs: Array<Record<string, string>> | undefined;

for (const { name, source } of [...examples, ...samples]) {
	test(`the sample ${name} prints what it shows`, () => {
		const shown = [...source.matchAll(/(?:--|\/\/)> (.*)/g)].map(([, line]) => line).join("\n");
		for (const printed of (outputs ??= runAll())) assert.equal(printed[name], shown);
	});
}
