/**
 * Joins the modules that roblox-ts emits into one ModuleScript. Their imports need the roblox-ts runtime, which
 * a plain `require` does not provide. Instead each module sees the locals of those before it, and Luau can inline
 * the small functions among them.
 */
import path from "node:path";
import { hideStrings, showStrings } from "./luau-text";
import { ToolError } from "./tools";
import { useVarargs } from "./varargs";

const PREAMBLE = /^local TS = _G\[script\];?\n/m;
const IMPORT = /^local (\w+) = TS\.import\(script, script((?:\.Parent)*)((?:, "[^"]+")+)\)(?:\.(\w+))?;?\n/gm;
const DECLARATION = /^local (?:function )?(\w+(?:, \w+)*)/gm;
const EXPORTS = /^return (?:nil|\{(?:\s*(\w+) = \1,?)*\s*\})\n$(?!.)/ms;
const NEEDS_RUNTIME = /(?<![\w.:])(TS(?:\.\w+)?|_G|script|require)\b/;

/** The module that every other one is reached from. It stands for its folder, as `init` does in Rojo. */
const ENTRY = "init";

/** A Luau function may have 200 locals, a loop's among them. The modules that do not fit go in a function inside it. */
const MAX_LOCALS = 190;

interface Module {
	id: string;
	/** Its code, less its imports and exports, and with its strings hidden. */
	body: string;
	/** The ids of the modules that it imports. */
	imports: Set<string>;
	exports: string[];
}

function folderOf(id: string): string {
	return path.posix.dirname(id);
}

function parse(id: string, source: string): Module {
	const imports = new Set<string>();
	const aliases = new Map<string, string>();
	const addImport = (name: string, member: string, from: string): void => {
		if (name !== member) throw new ToolError(`${id} imports ${member} as ${name}. Use the one name.`);
		imports.add(from);
	};
	const code = hideStrings(source)
		.replace(PREAMBLE, "")
		.replace(IMPORT, (_, name: string, parents: string, steps: string, member?: string) => {
			const names = JSON.parse(`[${showStrings(steps).slice(1)}]`) as string[];
			const from = path.posix.join(id === ENTRY ? "." : id, parents.replaceAll(".Parent", "../"), ...names);
			if (member) addImport(name, member, from);
			else aliases.set(name, from);
			return "";
		})
		.replace(/^local (\w+) = (\w+)\.(\w+);?\n/gm, (line, name: string, alias: string, member: string) => {
			if (aliases.has(alias)) addImport(name, member, aliases.get(alias)!);
			return aliases.has(alias) ? "" : line;
		})
		// A statement that starts with a bracket would continue whatever now stands before it.
		.replace(/^\(/gm, "do end\n(");

	const leftover = NEEDS_RUNTIME.exec(code);
	if (leftover) {
		throw new ToolError(
			`${id} uses ${leftover[1]}, which one self-contained module cannot. ` +
				"Avoid try, async, generators, instanceof, Promise and packages in src/.",
		);
	}
	const body = id === ENTRY ? code : code.replace(EXPORTS, "");
	const rule = "only functions and constants, each under its own name.";
	if (id !== ENTRY && /^return\b/m.test(body)) throw new ToolError(`${id} must export ${rule}`);
	// A table's key may have the same name.
	const whole = [...aliases.keys()].find((alias) => new RegExp(`(?<![\\w.:])${alias}\\b(?! = )`).test(body));
	if (whole) throw new ToolError(`${id} uses the whole module ${whole}. It must import ${rule}`);
	const exports = (id !== ENTRY && EXPORTS.exec(code)?.[0].match(/\w+(?= =)/g)) || [];
	return { id, imports, exports, body: useVarargs(id, body) };
}

/** All that `root` needs, each after what it needs in turn, and `root` last. */
function inOrder(root: string, needs: (name: string) => Iterable<string>): string[] {
	const ordered = new Set<string>();
	const visit = (name: string, askers: string[]): void => {
		if (askers.includes(name)) throw new ToolError(`Import cycle: ${[...askers, name].join(" -> ")}`);
		if (ordered.has(name)) return;
		for (const needed of needs(name)) visit(needed, [...askers, name]);
		ordered.add(name);
	};
	visit(root, []);
	return [...ordered];
}

/** The top-level names of a module. `taken` holds the globals and those of the modules before it, and gains these. */
function declareNames({ id, body, exports }: Module, taken: Set<string>): string[] {
	const names = [...body.matchAll(DECLARATION)].flatMap(([, declared]) => declared.split(", "));
	for (const name of names) {
		if (taken.has(name)) throw new ToolError(`${id} declares ${name}, which is a global or another module's.`);
		// The compiler's temporaries are not exported, so a later one may hide an earlier.
		if (!name.startsWith("_") || exports.includes(name)) taken.add(name);
	}
	return names;
}

/** Bundles the modules that `init` imports. `read` gives a module's source by its id, such as "core/errors". */
export function bundle(read: (id: string) => string, returnType: string, globals: string[]): string {
	const parsed = new Map<string, Module>();
	const modules = inOrder(ENTRY, (id) => {
		parsed.set(id, parse(id, read(id)));
		return parsed.get(id)!.imports;
	}).map((id) => parsed.get(id)!);
	const modulesIn = (folder: string): Module[] => modules.filter(({ id }) => folderOf(id) === folder);
	const folders = inOrder(".", (folder) =>
		modulesIn(folder)
			.flatMap(({ imports }) => [...imports].map(folderOf))
			.filter((from) => from !== folder),
	);

	const taken = new Set(globals);
	const scopes = [{ locals: 0, code: "" }];
	for (const module of folders.flatMap(modulesIn)) {
		const locals = declareNames(module, taken).length;
		if (scopes[scopes.length - 1].locals + locals > MAX_LOCALS) scopes.push({ locals: 0, code: "" });
		scopes[scopes.length - 1].locals += locals;
		scopes[scopes.length - 1].code += `-- src/${module.id === ENTRY ? "index" : module.id}.ts\n${module.body}\n`;
	}
	const code = scopes.map((scope) => scope.code).join("return (function()\n\n");
	const closings = "end)()\n".repeat(scopes.length - 1);
	// The script's own `return` comes first, and is what a type checker goes by.
	const cast = `${code}${closings}`.trimEnd().replace(/^return /m, "return (");
	return `${showStrings(cast)} :: any) :: ${returnType}\n`;
}
