/** `classify-check`, as it is shipped. The install routes try it in games that have their own tools. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test, type TestContext } from "node:test";
import ts from "typescript";
import { placeOf } from "../../lint/command/places";
import { fromRoot, ROOT } from "../../scripts/lib/tools";
import { ESLINT_CONFIG, lintGame } from "./game";
import { scratchFolder, writeFiles } from "./scratch";

const { compilerOptions } = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8"));
const PACKAGES = ["roblox-ts", "@rbxts/types", "@rbxts/compiler-types"];

const IMPORT = `import Classify from "@rbxts/classify";\n`;
const CAREFUL = `${IMPORT}export class Lamp extends Classify.Base { bulb = new Instance("Part"); }`;
const CARELESS = `${IMPORT}export class Turret extends Classify.Base {
	@Classify.property({ bindTarget: "gun" }) Name!: string;
	shots = new Array<Part>();
	constructor(private mount: Part) {
		super();
		mount.Touched.Connect(() => print(this.mount));
	}
}`;

function makeGame(context: TestContext, source: string, options = {}, packages = PACKAGES): string {
	const game = scratchFolder(context, {
		"tsconfig.json": { compilerOptions: { ...compilerOptions, types: undefined, ...options }, include: ["src"] },
		"src/server/turret.ts": source,
	});
	for (const file of ["out", "package.json"])
		cpSync(fromRoot(file), path.join(game, "node_modules/@rbxts/classify", file), { recursive: true });
	// Links, as pnpm makes, so that the game has no TypeScript of its own.
	for (const name of packages)
		symlinkSync(fromRoot("node_modules", name), path.join(game, "node_modules", name), "junction");
	return game;
}

function check(cwd: string, ...args: string[]) {
	return spawnSync(process.execPath, [fromRoot("out/check.js"), ...args], { cwd, encoding: "utf8" });
}

function expectRefusal(cwd: string, message: RegExp, ...args: string[]): void {
	const { status, stdout, stderr } = check(cwd, ...args);
	assert.deepEqual([status, stdout], [1, ""]);
	assert.match(stderr, message);
	assert.doesNotMatch(stderr, /^\s+at /m);
}

test("the command prints each rule's reports in order, with their places, and exits with 1", (context) => {
	const { status, stdout, stderr } = check(makeGame(context, CARELESS));
	assert.deepEqual([status, stderr], [1, ""]);
	assert.deepEqual(stdout.match(/^.*?(?=[,:] )/gm), [
		"src/server/turret.ts:3:35  The class has no field gun",
		"src/server/turret.ts:4:2  Destroy will leave shots",
		"src/server/turret.ts:5:22  Destroy will clean mount",
		"src/server/turret.ts:7:3  Nothing disconnects this",
	]);
});

test("the command says in a line that all is well, or that it found no class", (context) => {
	const game = makeGame(context, CAREFUL);
	const well = check(game);
	assert.deepEqual([well.status, well.stdout], [0, "Nothing to report in 1 class of Classify's, in 1 file.\n"]);
	writeFiles(game, { "src/server/turret.ts": "export class Lamp {}" });
	assert.match(check(game).stdout, /^Nothing to report: no class in 1 file extends .*\n$/);
});

test("the command finds the tsconfig above it, or the file or folder that -p names", (context) => {
	const game = makeGame(context, CARELESS);
	assert.match(check(path.join(game, "src/server")).stdout, /^turret\.ts:3:35 /);
	for (const project of [path.basename(game), path.join(game, "tsconfig.json")])
		assert.ok(
			check(path.dirname(game), "-p", project).stdout.startsWith(`${path.basename(game)}/src/server/turret.ts:3`),
		);
});

test("the command heeds ESLint's comment for a line, where it names the rule", (context) => {
	const source = CARELESS.replace("\t\tmount.", "// eslint-disable-next-line classify/no-dropped-connection\nmount.")
		.replace("<Part>();", "<Part>(); // eslint-disable-line classify/declare-left-fields")
		.replace("Part) {", "Part) { // eslint-disable-line classify/no-unknown-field");
	assert.deepEqual(check(makeGame(context, source)).stdout.match(/(?<= {2})\w+ \w+ \w+/g), [
		"The class has",
		"Destroy will clean",
	]);
});

test("the command refuses a missing or broken tsconfig, a missing compiler and an unknown flag", (context) => {
	const game = makeGame(context, CAREFUL, {}, PACKAGES.slice(1));
	expectRefusal(game, /roblox-ts and its TypeScript are not installed/);
	expectRefusal(game, /there is no .*other\.json/, "-p", "other.json");
	expectRefusal(game, /Usage: classify-check/, "--fix");
	expectRefusal(scratchFolder(context), /there is no tsconfig\.json in/);
	const broken = makeGame(context, CAREFUL);
	for (const config of ["{ nonsense", { extends: "./gone.json" }, { include: ["elsewhere"] }]) {
		writeFiles(broken, { "tsconfig.json": config });
		expectRefusal(broken, /cannot be used, so nothing was checked/);
	}
});

test("the command refuses types that do not resolve, and code that does not parse", (context) => {
	expectRefusal(
		makeGame(context, CAREFUL.replace("classify", "clasify")),
		/do not resolve[^]*turret\.ts:1:22 {2}Cannot find module/,
	);
	expectRefusal(makeGame(context, CAREFUL.replace("Classify.Base", "Missing")), /do not resolve[^]*'Missing'/);
	expectRefusal(makeGame(context, CAREFUL, {}, ["roblox-ts"]), /Install @rbxts\/types/);
	expectRefusal(makeGame(context, `${CAREFUL} class {`), /does not parse/);
});

test("the command and the plugin both ask for experimentalDecorators", (context) => {
	const game = makeGame(context, CAREFUL, { experimentalDecorators: false }, [
		...PACKAGES,
		"typescript",
		"typescript-eslint",
	]);
	expectRefusal(game, /Add "experimentalDecorators": true/);
	writeFiles(game, {
		"eslint.config.mjs": ESLINT_CONFIG,
		"src/server/turret.ts": CAREFUL.replace(/bulb = .*;/, "constructor(public bulb: Part) { super(); }"),
	});
	assert.deepEqual(lintGame(game, ROOT), [
		"turret.ts classify/declare-swept-fields Classify's decorators do not compile in this game",
		"turret.ts classify/declare-swept-fields Destroy will clean bulb",
	]);
});

test("the command writes a Windows path from the working folder, on its drive or another", () => {
	const file = ts.createSourceFile("C:/My Games/Obby/src/door.ts", "\r\nlet a;", ts.ScriptTarget.Latest);
	assert.equal(placeOf(file, 6, "c:\\My Games\\Obby", path.win32), "src/door.ts:2:5");
	assert.equal(placeOf(file, 6, "D:\\Work", path.win32), "C:/My Games/Obby/src/door.ts:2:5");
});
