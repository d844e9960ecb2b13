import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compileAndBundle } from "../../scripts/lib/library";
import { bundle } from "../../scripts/lib/bundle";
import { emptyFolder, findLune, fromRoot, run } from "../../scripts/lib/tools";
import { checkVarargs } from "../../scripts/lib/varargs";
import { writeFiles } from "./scratch";

const bundleModules = (modules: Record<string, string>) => bundle((id) => modules[id], "any", ["wait"]);
const RUNTIME = "local TS = _G[script]\n";

/** The line that imports `name` from `id`, in the entry or in a module that is in a folder. */
function importing(name: string, id: string, from = "script.Parent.Parent"): string {
	return `local ${name} = TS.import(script, ${from}, ${JSON.stringify(id.split("/")).slice(1, -1).replace(",", ", ")}).${name}\n`;
}
const exporting = (name: string) => `local ${name} = 1\nreturn { ${name} = ${name} }\n`;

test("the bundler puts each module after those that it imports, once, and a folder's together", () => {
	const bundled = bundleModules({
		init: `${RUNTIME}${importing("a", "x/a", "script")}${importing("c", "y/c", "script")}return a\n`,
		"x/a": `${RUNTIME}${importing("b", "x/b")}${importing("c", "y/c")}${exporting("a")}`,
		"x/b": exporting("b"),
		"y/c": exporting("c"),
	});
	assert.deepEqual(bundled.match(/(?<=^-- src\/).*(?=\.ts)/gm), ["y/c", "x/b", "x/a", "index"]);
	assert.deepEqual(bundled.match(/^(local|return) .*$/gm), [
		"local c = 1",
		"local b = 1",
		"local a = 1",
		"return (a :: any) :: any",
	]);
	assert.doesNotMatch(bundled, /TS|script|b = b/);
});

test("the bundler opens a new function before one has too many locals", () => {
	const many = (prefix: string) => Array.from({ length: 150 }, (_, index) => `local ${prefix}${index}\n`).join("");
	const bundled = bundleModules({
		init: `${importing("a", "x/a", "script")}${importing("b", "x/b", "script")}return a\n`,
		"x/a": many("a") + exporting("a"),
		"x/b": many("b") + exporting("b"),
	});
	assert.match(bundled, /local a = 1\s*return \(\(function\(\)\s*-- src\/x\/b/);
	assert.match(bundled, /return a\s*end\)\(\) :: any\) :: any\n$/);
});

test("the bundler refuses whatever needs the runtime, but not its name in a comment or string", () => {
	for (const code of [
		"TS.try(f)",
		"TS.Promise.new(f)",
		"TS.instanceof(a, b)",
		"_G[1]",
		"require(x)",
		"script.Name",
	]) {
		assert.throws(() => bundleModules({ init: `${RUNTIME}return ${code}\n` }), /self-contained/);
	}
	assert.match(bundleModules({ init: '-- TS.try\nreturn "script"\n' }), /"script"/);
});

test("the bundler refuses an import cycle", () => {
	const modules = {
		init: importing("a", "x/a", "script"),
		"x/a": importing("b", "x/b"),
		"x/b": importing("a", "x/a"),
	};
	assert.throws(() => bundleModules(modules), /init -> x\/a -> x\/b -> x\/a/);
});

test("the bundler refuses two modules that declare one name", () => {
	for (const second of ["core/b", "x/b"]) {
		const init = importing("a", "core/a", "script") + importing("b", second, "script");
		const modules = { init, "core/a": `local same\n${exporting("a")}`, [second]: `local same\n${exporting("b")}` };
		assert.throws(() => bundleModules(modules), new RegExp(`${second} declares same`));
	}
});

test("the bundler refuses a name that would hide a global, and lets the compiler's temporaries repeat", () => {
	const init = importing("a", "x/a", "script");
	assert.throws(
		() => bundleModules({ init, "x/a": `local function wait() end\n${exporting("a")}` }),
		/declares wait/,
	);
	assert.match(
		bundleModules({ init: `${init}local _exp\nreturn a\n`, "x/a": `local _exp\n${exporting("a")}` }),
		/_exp/,
	);
});

test("the bundler refuses an export that is renamed or can change", () => {
	const init = importing("a", "x/a", "script");
	for (const source of ["local b = 1\nreturn {\n\ta = b,\n}\n", "local exports = {}\nreturn exports\n"])
		assert.throws(() => bundleModules({ init, "x/a": source }), /each under its own name/);
	const whole = 'local _a = TS.import(script, script, "x", "a")\nreturn _a.a\n';
	assert.throws(() => bundleModules({ init: whole }), /each under its own name/);
});

test("the bundler refuses a private name that would hide an export, though it looks like a temporary", () => {
	const init = importing("_name", "x/a", "script") + importing("b", "x/b", "script");
	const modules = { init, "x/a": exporting("_name"), "x/b": `local _name = 2\n${exporting("b")}` };
	assert.throws(() => bundleModules(modules), /x\/b declares _name/);
});

test("the bundler refuses a module that is used as one value, and names it", () => {
	for (const use of ["return all", "return f(all)", 'return all["a"]', "return all:a()"]) {
		const init = `local all = TS.import(script, script, "x", "a")\n${use}\n`;
		assert.throws(() => bundleModules({ init, "x/a": exporting("a") }), /uses the whole module all/);
	}
});

test("the bundler drops comments, and leaves every kind of string as it is", () => {
	const strings = [
		'"a -- \\" b"',
		"'--[[ ('",
		"[==[\n\nreturn ]] -- \n]==]",
		'`-- \\{ \\u{41} {f({}, `{a}--`)} \\\n"é`',
	];
	const code = `return f(${strings.join(", ")})`;
	const bundled = bundleModules({ init: `--[[\n"\n]]\n\t-- it's\n${code} -- the end\n` });
	assert.equal(bundled, `-- src/index.ts\n${code.replace("return ", "return (")} :: any) :: any\n`);
});

test("the build refuses each use of varargs that Luau's own cannot stand for", () => {
	for (const body of [
		"return (...others: unknown[]) => f(...varargs);",
		"return () => f(...varargs);",
		"return varargs[0];",
		"return [...varargs];",
		"f(...varargs, 1);",
		"{ const varargs = [1]; f(...varargs); }",
		"class A { b = f(...varargs); }",
	]) {
		assert.throws(() => checkVarargs("a.ts", `function g(...varargs: unknown[]) {\n${body} }`), /a\.ts:2: varargs/);
	}
	for (const code of ["f(unpack({ g(h()) }))", "local _arg0 = unpack(varargs)", "f(unpack(varargs), 1)"])
		assert.throws(() => bundleModules({ init: `${code}\nreturn 1\n` }), /lose trailing nils/);
});

test("the build keeps what ordinary TypeScript means", () => {
	emptyFolder("build/meaning");
	writeFiles(fromRoot("build/meaning"), {
		"tsconfig.json": {
			extends: "../../tsconfig.json",
			compilerOptions: {
				typeRoots: ["node_modules/@rbxts", "../../node_modules/@rbxts"],
				rootDir: "src",
				outDir: "../meaning-modules",
			},
			include: ["src"],
		},
		"src/a/first.ts": `export function say(text: string) { print(text); } export const loud = say;`,
		"src/a/second.ts": `(() => print("no imports"))(); export const two = 2;`,
		"src/a/third.ts": `import { loud } from "./first"; (() => loud("one import"))(); export const three = 3;`,
		"src/a/fourth.ts": `import { loud, say } from "./first"; (() => say("two imports"))(); export const four = loud;`,
		"src/index.ts": `
			import { say } from "./a/first";
			import { two } from "./a/second";
			import { three } from "./a/third";
			import { four } from "./a/fourth";
			(() => [say, four].forEach((it) => it(tostring(two + three))))();
			function differs(a: boolean, set: Set<number>) { return a === !set.has(1); }
			function fill(holder: { x?: object | false }) { holder.x ??= new Map(); return holder.x; }
			function count(...varargs: unknown[]) { return select("#", ...varargs); }
			function inner(...varargs: unknown[]) { return ((...varargs: unknown[]) => count(...varargs))(1, ...varargs); }
			const list = new Array<number>();
			list.push(list.size(), list.size());
			print(differs(true, new Set()), fill({ x: false }), "a (object.Destroyed) unpack(varargs)", list.join());
			print(inner(undefined, undefined), list.map((it) => it + 1).pop()?.idiv(1) ?? 5);
			export = 1;`,
	});
	writeFiles(fromRoot("build/meaning"), { "main.luau": compileAndBundle("build/meaning", "meaning-modules", "any") });
	const printed = run(findLune(), ["run", "build/meaning/main.luau"]);
	const brackets = "no imports\none import\ntwo imports\n5\n5\n";
	assert.equal(printed, `${brackets}true false a (object.Destroyed) unpack(varargs) 0, 0\n3 1\n`);
});

test("the shipped module has no comment but its header, its types' and each file's name", () => {
	const shipped = readFileSync(fromRoot("out/init.luau"), "utf8");
	assert.doesNotMatch(shipped.slice(shipped.indexOf("-- src/")), /--(?! src\/[\w/-]+\.ts$)/m);
});

test("the shipped module spends none of a game's native code", () => {
	assert.doesNotMatch(readFileSync(fromRoot("out/init.luau"), "utf8"), /--!native|@native/);
});

test("the shipped module works where there is no game", () => {
	assert.equal(run(findLune(), ["run", "test/lune/no-game.luau"]), "cleaned\ntrue\n");
});

test("the audit says that it cannot start where there is no game", () => {
	const printed = run(findLune(), ["run", "test/lune/no-game.luau", "audit"]);
	assert.match(printed, /checks cannot start.*\ncleaned\ntrue\n$/);
});
