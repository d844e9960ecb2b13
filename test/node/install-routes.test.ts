/** Each way to install Classify, tried from a folder outside the checkout. It needs `npm run build` first. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import manifest from "../../package.json";
import { buildPackages } from "../../scripts/lib/library";
import { buildTestPlace } from "../../scripts/lib/places";
import { findRojo, fromRoot, rojoBuild, ROOT, run, runPackage } from "../../scripts/lib/tools";
import { ESLINT_CONFIG, lintGame } from "./game";
import { installNpm12, npm, type Npm } from "./npm";
import { outputsOf, scratchFolder, writeFiles } from "./scratch";

const shipped = readFileSync(fromRoot("out/init.luau"), "utf8");

const GAME_SCRIPT = `import Classify from "@rbxts/classify";
class Lamp extends Classify.Base {
	public readonly bulb = new Instance("Part", new Instance("Folder"));
	@Classify.property({ bindTarget: "bulb", onWrite: (lamp, value) => assert(value < 1, lamp.bulb.Name) })
	public Transparency!: number;
}
const lamp = new Lamp();
const bulb = lamp.bulb;
lamp.Transparency = 0.5;
lamp.Destroy();
print(bulb.Transparency, bulb.Parent, lamp.Destroyed);`;

const LUAU_SCRIPT = `local Classify = require(game:GetService("ServerStorage").Vendor["Any name"])
local lamp = Classify({ __properties = { Transparency = { bindTarget = "bulb" } } })
local bulb = Instance.new("Part", Instance.new("Folder"))
lamp.bulb = bulb
lamp.Transparency = 0.5
lamp:Destroy()
print(bulb.Transparency, bulb.Parent, lamp.Destroyed)`;

function expectLampToWork(folder: string): void {
	assert.deepEqual(outputsOf(rojoBuild(folder, path.join(folder, "game.rbxl"))), { main: "0.5 nil true" });
}

const CARELESS_CLASS = `import Classify from "@rbxts/classify";
export class Tag extends Classify.Base {
	constructor(public readonly head: Part) { super(); }
}`;

function expectLintToWork(game: string): void {
	writeFiles(game, { "eslint.config.mjs": ESLINT_CONFIG });
	assert.deepEqual(lintGame(game), ["tag.ts classify/declare-swept-fields Destroy will clean head"]);
	writeFiles(game, { "eslint.config.mjs": ESLINT_CONFIG.replace("projectService: true", "") });
	const untyped = lintGame(game);
	assert.equal(untyped.length, 1);
	assert.match(untyped[0], /rules need type information$/);
}

function expectCommandToWork(game: string, installer: Npm): void {
	const check = () => installer(game, "exec", "--no", "classify-check");
	assert.match(check(), /^Nothing to report in 1 class/);
	writeFiles(game, { "src/tag.ts": CARELESS_CLASS });
	assert.throws(check, /^src\/tag\.ts:3:30 {2}Destroy will clean head/m);
}

const pinned = (...names: Array<keyof typeof manifest.devDependencies>) =>
	Object.fromEntries(names.map((name) => [name, manifest.devDependencies[name]]));

const withESLint = (eslint: string) => ({ ...pinned("typescript", "typescript-eslint"), eslint });

/** Makes a roblox-ts game that has `tools` and installs `source`, then compiles, builds, runs and checks it. */
function tryInGame(context: TestContext, source: string[], tools: Record<string, string>, installer = npm): void {
	const { compilerOptions } = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8"));
	const modules = { $className: "Folder", "@rbxts": { $path: "node_modules/@rbxts" } };
	const game = scratchFolder(context, {
		"package.json": {
			name: "game",
			devDependencies: { ...pinned("roblox-ts", "@rbxts/types", "@rbxts/compiler-types"), ...tools },
		},
		"tsconfig.json": {
			compilerOptions: { ...compilerOptions, types: undefined, declaration: false, outDir: "out" },
		},
		"default.project.json": {
			name: "Game",
			globIgnorePaths: ["**/package.json", "**/tsconfig.json"],
			tree: {
				$className: "DataModel",
				ServerScriptService: { TS: { $path: "out" } },
				ReplicatedStorage: { rbxts_include: { $path: "include", node_modules: modules } },
			},
		},
		"src/main.server.ts": GAME_SCRIPT,
	});
	installer(game, "install", "--include=dev", "--prefer-offline", ...source);

	const installed = path.join(game, "node_modules", manifest.name);
	assert.deepEqual(readdirSync(installed).sort(), ["LICENSE", "README.md", "docs", "out", "package.json"]);
	for (const [, link] of readFileSync(path.join(installed, "README.md"), "utf8").matchAll(/\]\(([^)#]+)/g))
		assert.ok(existsSync(path.join(installed, link)), `The README links to ${link}, which is not in the package.`);
	assert.deepEqual(readdirSync(path.join(installed, "out")).sort(), [
		"check.js",
		"eslint.d.ts",
		"eslint.js",
		"index.d.ts",
		"init.luau",
		"types.d.ts",
	]);
	assert.equal(JSON.parse(readFileSync(path.join(installed, "package.json"), "utf8")).dependencies, undefined);
	runPackage("roblox-ts", "rbxtsc", [], { cwd: game });
	expectLampToWork(game);
	const placed = run(findRojo(), ["sourcemap", "--include-non-scripts"], { cwd: game });
	assert.match(placed, /"classify"/);
	assert.doesNotMatch(placed, /eslint|check\.js/);
	expectCommandToWork(game, installer);
	if (tools.eslint) expectLintToWork(game);
	else assert.ok(!existsSync(path.join(game, "node_modules/eslint")));
}

/** Makes a place with no roblox-ts in it, and `source` in an odd spot. */
function tryInLuauPlace(context: TestContext, source: string, name: string): void {
	const tree = {
		$className: "DataModel",
		ServerStorage: { Vendor: { $className: "Folder", "Any name": { $path: name } } },
		ServerScriptService: { main: { $path: "main.server.luau" } },
	};
	const folder = scratchFolder(context, {
		"default.project.json": { name: "Game", tree },
		"main.server.luau": LUAU_SCRIPT,
	});
	cpSync(fromRoot(source), path.join(folder, name), { recursive: true });
	expectLampToWork(folder);
}

function packTarball(context: TestContext): string {
	const folder = scratchFolder(context);
	npm(ROOT, "pack", "--pack-destination", folder);
	return path.join(folder, readdirSync(folder)[0]);
}

/** A repository of the working tree, so that what is tested is not only what is committed. */
function makeGitUrl(context: TestContext): string {
	const repository = scratchFolder(context);
	const files = run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
	for (const file of files.filter((name) => name !== "" && existsSync(fromRoot(name)))) {
		cpSync(fromRoot(file), path.join(repository, file));
	}
	const settings = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
	for (const args of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]])
		run("git", [...settings, ...args], { cwd: repository });
	return `git+${pathToFileURL(repository)}`;
}

test("npm installs the packed tarball into a new roblox-ts game, with ESLint 10", (context) => {
	tryInGame(context, [packTarball(context)], withESLint("10.17.0"));
});

test("the tarball has no script that an install would run or warn of, and packing leaves the manifest as it was", (context) => {
	const before = readFileSync(fromRoot("package.json"), "utf8");
	const game = scratchFolder(context, { "package.json": {} });
	npm(game, "install", packTarball(context));
	const { scripts } = JSON.parse(
		readFileSync(path.join(game, "node_modules", manifest.name, "package.json"), "utf8"),
	);
	assert.deepEqual(
		Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name)),
		[],
	);
	assert.ok(before.includes('"prepare"'));
	assert.equal(readFileSync(fromRoot("package.json"), "utf8"), before);
});

test("npm installs from a git URL into a new roblox-ts game, with ESLint 9", (context) => {
	tryInGame(context, ["--allow-git=root", makeGitUrl(context)], withESLint(manifest.devDependencies.eslint));
});

test("npm 12 installs the tarball into a game on roblox-ts 2.3, with TypeScript 4 and no ESLint", (context) => {
	const tools = { "roblox-ts": "2.3.0", "@rbxts/compiler-types": "2.3.0-types.1", typescript: "4.9.5" };
	tryInGame(context, [packTarball(context)], tools, installNpm12());
});

test("npm 12 installs from a git URL into a game with TypeScript 7 and no ESLint", (context) => {
	tryInGame(context, ["--allow-git=root", makeGitUrl(context)], { typescript: "7.1.2" }, installNpm12());
});

test("a copy of the module works under any name and parent", (context) => {
	tryInLuauPlace(context, "out/init.luau", "copy.luau");
});

test("the model file loads and runs", (context) => {
	tryInLuauPlace(context, "build/Classify.rbxm", "Classify.rbxm");
});

test("the Wally package has the same module and version, and runs", (context) => {
	assert.equal(readFileSync(fromRoot("build/wally/src/init.luau"), "utf8"), shipped);
	assert.ok(readFileSync(fromRoot("build/wally/wally.toml"), "utf8").includes(`version = "${manifest.version}"`));
	tryInLuauPlace(context, "build/wally", "package");
});

test("the Wally package has the scope that its publisher names", (context) => {
	context.after(() => {
		delete process.env.WALLY_SCOPE;
		buildPackages();
	});
	process.env.WALLY_SCOPE = "studio";
	buildPackages();
	assert.match(readFileSync(fromRoot("build/wally/wally.toml"), "utf8"), /^name = "studio\/classify"$/m);
});

test("the demo place puts its parts by CFrame, since Roblox does not load Position", () => {
	const place = readFileSync(fromRoot("place.rbxlx"), "utf8");
	assert.doesNotMatch(place, /<Vector3 name="Position">/);
	assert.deepEqual(
		[...place.matchAll(/name="CFrame">\s*<X>0<\/X>\s*<Y>(.*)<\/Y>/g)].map(([, y]) => y),
		["-2", "0.5"],
	);
});

async function freePort(): Promise<number> {
	const server = createServer().listen(0, "127.0.0.1");
	await once(server, "listening");
	const { port } = server.address() as AddressInfo;
	await once(server.close(), "close");
	return port;
}

interface Served {
	Name: string;
	ClassName: string;
	Parent: string;
	Properties: { Source?: { String: string } };
}

test("rojo serve offers Classify under ReplicatedStorage", async (context) => {
	buildTestPlace();
	const port = await freePort();
	const args = ["serve", fromRoot("default.project.json"), "--address", "127.0.0.1", "--port", String(port)];
	const server = spawn(findRojo(), args, { cwd: scratchFolder(context), stdio: "ignore" });
	const exited = once(server, "exit");
	const get = async (route: string) => (await fetch(`http://127.0.0.1:${port}/api/${route}`)).json();
	try {
		let info: { rootInstanceId: string } | undefined;
		for (let attempt = 0; attempt < 150 && !info; attempt++) {
			info = (await get("rojo").catch(() => setTimeout(200))) as typeof info;
		}
		assert.ok(info, "rojo serve did not answer");
		const { instances } = (await get(`read/${info.rootInstanceId}`)) as { instances: Record<string, Served> };
		const module = Object.values(instances).find(({ Name }) => Name === "Classify");
		assert.equal(module?.ClassName, "ModuleScript");
		assert.equal(instances[module.Parent].ClassName, "ReplicatedStorage");
		assert.equal(module.Properties.Source?.String, shipped);
	} finally {
		server.kill();
		await exited;
	}
});
