import assert from "node:assert/strict";
import { test } from "node:test";
import { link } from "../../scripts/lib/link";

const linkModules = (modules: Record<string, string>) => link((id) => modules[id], "any");
const RUNTIME = "local TS = _G[script]\n";

test("the linker puts each module after those that it imports, once", () => {
	const linked = linkModules({
		init: `${RUNTIME}local a = TS.import(script, script, "x", "a").a\nlocal b = TS.import(script, script, "b").b\nreturn a\n`,
		"x/a": `${RUNTIME}local b = TS.import(script, script.Parent.Parent, "b").b\nreturn { a = b }\n`,
		b: "return { b = 1 }\n",
	});
	assert.deepEqual(linked.match(/^local \w+$/gm), ["local b", "local x_a", "local init"]);
	assert.doesNotMatch(linked, /TS|script/);
});

test("the linker refuses whatever needs the runtime, but not its name in a comment or string", () => {
	for (const code of [
		"TS.try(f)",
		"TS.Promise.new(f)",
		"TS.instanceof(a, b)",
		"_G[1]",
		"require(x)",
		"script.Name",
	]) {
		assert.throws(() => linkModules({ init: `${RUNTIME}return ${code}\n` }), /self-contained/);
	}
	assert.match(linkModules({ init: '-- TS.try\nreturn "script"\n' }), /"script"/);
});

test("the linker refuses an import cycle", () => {
	const importing = (name: string) => `return TS.import(script, script.Parent, "${name}")\n`;
	const modules = { init: 'return TS.import(script, script, "a")\n', a: importing("b"), b: importing("a") };
	assert.throws(() => linkModules(modules), /init -> a -> b -> a/);
});

test("the linker refuses two core modules that declare one name", () => {
	const core = "local same = 1\nreturn {}\n";
	const init = 'TS.import(script, script, "core", "a")\nTS.import(script, script, "core", "b")\nreturn nil\n';
	assert.throws(() => linkModules({ init, "core/a": core, "core/b": core }), /core\/b declares same/);
});
