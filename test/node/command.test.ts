/** `classify-check`, as it is shipped. The install routes try it in games that have their own tools. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test, type TestContext } from "node:test";
import ts from "typescript";
import { placeOf } from "../../lint/command/places";
import { version } from "../../package.json";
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

const placesOf = (stdout: string) => stdout.match(/^\S+?(?=:\d+ {2})/gm) ?? [];
const tag = (name: string) =>
	`${IMPORT}export class ${name} extends Classify.Base { constructor(public a: Part) { super(); } }`;

test("the command ends each report with its rule", (context) => {
	assert.deepEqual(check(makeGame(context, CARELESS)).stdout.match(/(?<= {2})\S+$/gm), [
		"classify/no-unknown-field",
		"classify/declare-left-fields",
		"classify/declare-swept-fields",
		"classify/no-dropped-connection",
	]);
});

test("the command prints its version", (context) => {
	const { status, stdout } = check(scratchFolder(context), "--version");
	assert.deepEqual([status, stdout], [0, `${version}\n`]);
});

test("the command checks only the files that it is given, with the whole game's types", (context) => {
	const game = makeGame(context, CAREFUL);
	writeFiles(game, {
		"src/a.ts": tag("A"),
		"src/b.ts": tag("B"),
		"src/broken.ts": `import "./a"; import { gone } from "./gone"; gone();`,
		"src/lender.ts": `import { Lamp } from "./server/turret"; export const lend = (lamp: Lamp, it: Part) => (lamp.bulb = it);`,
		"notes.ts": "",
	});
	const chosen = check(game, "src/a.ts", path.join(game, "src/server/turret.ts"));
	assert.deepEqual([chosen.status, chosen.stderr], [1, ""]);
	assert.deepEqual(placesOf(chosen.stdout), ["src/a.ts:2", "src/server/turret.ts:2"]);
	assert.deepEqual(placesOf(check(game, "src/server").stdout), ["src/server/turret.ts:2"]);
	const well = check(game, "src/lender.ts", "notes.ts");
	assert.equal(well.status, 0);
	assert.match(well.stderr, /notes\.ts has none of the game's code, so it was not checked/);
	expectRefusal(game, /there is no src\/c\.ts/, "src/a.ts", "src/c.ts");
});

test("the command checks every project, though one is refused, and reports a shared file once", (context) => {
	const game = makeGame(context, tag("Shared"));
	for (const name of ["game", "lobby"]) {
		writeFiles(game, {
			[`${name}/tsconfig.json`]: { extends: "../tsconfig.json", include: [".", "../src"] },
			[`${name}/main.ts`]: tag("Main"),
		});
	}
	writeFiles(game, { "broken/tsconfig.json": "{" });
	const { status, stdout, stderr } = check(game, "-p", "game", "-p", "broken", "-p", "lobby");
	assert.deepEqual([status, placesOf(stdout)], [1, ["game/main.ts:2", "src/server/turret.ts:2", "lobby/main.ts:2"]]);
	assert.match(stderr, /broken.tsconfig\.json cannot be used/);
	const one = check(game, "-p", "game", "-p", "lobby", "lobby/main.ts");
	assert.deepEqual([placesOf(one.stdout), one.stderr], [["lobby/main.ts:2"], ""]);
});

test("the command and ESLint silence the same reports", (context) => {
	const rule = "classify/declare-swept-fields";
	// Each has the text before the fields a and b, after a, and between them, and then the fields that are still reported.
	const cases: Array<[string, string, string, string]> = [
		[`// eslint-disable-next-line ${rule}`, "", "", "b"],
		["// eslint-disable-next-line", "", "", "b"],
		[`/* eslint-disable-next-line no-console, "${rule}" */`, "", "", "b"],
		[`/* eslint-disable-next-line\n${rule} */`, "", "", "b"],
		[`// eslint-disable-next-line ${rule} -- it is lent`, "", "", "b"],
		["// eslint-disable-next-line -- it is lent", "", "", "b"],
		["", `// eslint-disable-line ${rule}`, "", "b"],
		["", "/* eslint-disable-line */", "", "b"],
		["/* eslint-disable */", "", "", ""],
		[`/* eslint-disable ${rule} */`, "", `/* eslint-enable ${rule} */`, "b"],
		["/* eslint-disable */", "", `/* eslint-enable ${rule} */`, "b"],
		[`/* eslint-disable ${rule} */`, "", "/* eslint-enable */", "b"],
		["/* eslint-disable */", "", "/* eslint-enable no-console */", ""],
		["", "/* eslint-disable */", "", "a"],
		["", "", `/* eslint ${rule}: "off" */`, ""],
		[`/* eslint ${rule}: "error" */`, "", "", "ab"],
		["// eslint-disable", "", "", "ab"],
		["/** eslint-disable */", "", "", "ab"],
		[`// eslint-disable-next-line no-console -- not ${rule}`, "", "", "ab"],
		[`// eslint-disable-next-line my-${rule}, ${rule}-too`, "", "", "ab"],
		[`// Write eslint-disable-next-line ${rule} here.`, "", "", "ab"],
		[`// eslint-disable-next-line ${rule}\n`, "", "", "ab"],
		[`c = "// eslint-disable-next-line ${rule}";`, "", "", "ab"],
		["c = `${1} /* eslint-disable */`;", "", "", "ab"],
		["", `/* eslint-disable-line\n${rule} */`, "", "ab"],
	];
	const game = makeGame(context, CAREFUL, {}, [...PACKAGES, "typescript", "typescript-eslint"]);
	const nameOf = (index: number) => `case${index + 10}.ts`;
	cases.forEach(([before, after, between], index) => {
		const source = `${IMPORT}export class A extends Classify.Base {\n${before}\na!: Part; ${after}\n${between}\nb!: Part;\n}`;
		writeFiles(game, { [`src/${nameOf(index)}`]: source, "eslint.config.mjs": ESLINT_CONFIG });
	});
	const wanted = cases.flatMap(([, , , fields], index) => [...fields].map((field) => `${nameOf(index)} ${field}`));
	const found = (lines: string[]) =>
		lines.flatMap((line) => /(case\d+\.ts).* Destroy will clean (\w)/.exec(line)?.slice(1).join(" ") ?? []);
	assert.deepEqual(found(lintGame(game, ROOT)), wanted);
	assert.deepEqual(found(check(game).stdout.split("\n")), wanted);
});

test("the command uses the game's TypeScript where roblox-ts is not installed in it, if the rules can", (context) => {
	assert.equal(check(makeGame(context, CAREFUL, {}, [...PACKAGES.slice(1), "typescript"])).status, 0);
	const game = makeGame(context, CAREFUL, {}, PACKAGES.slice(1));
	writeFiles(game, { "node_modules/typescript/package.json": { version: "7.1.2" } });
	expectRefusal(game, /cannot use TypeScript 7\.1\.2, .* Install roblox-ts/);
});

test("the command reports an import that does not resolve, and checks the other files", (context) => {
	const game = makeGame(context, tag("Turret"));
	writeFiles(game, { "src/broken.ts": `import { gone } from "./gone"; gone();` });
	const { status, stdout, stderr } = check(game);
	assert.deepEqual([status, placesOf(stdout)], [1, ["src/server/turret.ts:2"]]);
	assert.match(stderr, /^src\/broken\.ts:1:22 {2}Cannot find module/m);
	writeFiles(game, { "src/server/turret.ts": CAREFUL });
	expectRefusal(game, /do not resolve/);
});

test("the command checks a package that is linked in by rootDirs, and no other", (context) => {
	const source = `export { Kit } from "kit/src/kit"; export { Other } from "other/other";`;
	const game = makeGame(context, source, { rootDir: undefined, rootDirs: ["src", "node_modules/kit/src"] });
	writeFiles(game, { "packages/kit/src/kit.ts": tag("Kit"), "node_modules/other/other.ts": tag("Other") });
	symlinkSync(path.join(game, "packages/kit"), path.join(game, "node_modules/kit"), "junction");
	assert.deepEqual(placesOf(check(game).stdout), ["packages/kit/src/kit.ts:2"]);
});

test("the command gives the file, the line and the cause of a tsconfig's syntax error", (context) => {
	const game = makeGame(context, CAREFUL);
	for (const config of [
		`{\n"compilerOptions": {\n"strict": true,`,
		`{\n"compilerOptions": {}\n"include": ["src"] }`,
	]) {
		writeFiles(game, { "tsconfig.json": config });
		expectRefusal(game, /cannot be used.*\ntsconfig\.json:3:\d+ {2}'[},]' expected/);
	}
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

test("the command and the plugin add the opt-in rules only when they are asked to be strict", (context) => {
	const game = makeGame(
		context,
		`${IMPORT}export class Oven extends Classify.Base { n = 0; bake() { task.wait(); this.n += 1; } }`,
	);
	assert.equal(check(game).status, 0);
	const { status, stdout } = check(game, "--strict");
	assert.equal(status, 1);
	assert.match(stdout, /classify\/no-use-after-wait/);
	const { configs } = createRequire(__filename)(fromRoot("out/eslint.js"));
	assert.deepEqual(
		[configs.recommended, configs.strict].map(({ rules }) => rules["classify/no-use-after-wait"]),
		[undefined, "error"],
	);
});
