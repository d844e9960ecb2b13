/**
 * Joins the modules that roblox-ts emits into one ModuleScript. Their imports need the roblox-ts runtime, which
 * a plain `require` does not provide. Instead the modules of a folder share one scope, where Luau can inline
 * their small functions, and each folder returns a table of what the others use.
 */
import path from "node:path";
import { COMMENTS_AND_STRINGS, polish } from "./polish";
import { ToolError } from "./tools";

const PREAMBLE = /^(--!.*|-- Compiled with roblox-ts .*|local TS = _G\[script\])\n/gm;
const IMPORT = /^local (\w+) = TS\.import\(script, script((?:\.Parent)*)((?:, "[^"]+")+)\)(?:\.(\w+))?\n/gm;
const DECLARATION = /^local (?:function )?(\w+(?:, \w+)*)/gm;
const NEEDS_RUNTIME = /(?<![\w.:])(TS(?:\.\w+)?|_G|script|require)\b/;

/** The module that every other one is reached from. It stands for its folder, as `init` does in Rojo. */
const ENTRY = "init";

/** This folder's scope is the script's own. It cannot be so for all: a function may have only 200 locals. */
const SHARED = "core";

interface Module {
	id: string;
	/** Its code, less the imports. */
	body: string;
	/** The id of the module that each imported name comes from. */
	imports: Map<string, string>;
}

function folderOf(id: string): string {
	return path.posix.dirname(id);
}

function tableName(folder: string): string {
	return folder[0].toUpperCase() + folder.slice(1);
}

function parse(id: string, source: string): Module {
	const imports = new Map<string, string>();
	const aliases = new Map<string, string>();
	const addImport = (name: string, member: string, from: string): void => {
		if (name !== member) throw new ToolError(`${id} imports ${member} as ${name}. Use the one name.`);
		imports.set(name, from);
	};
	const body = source
		.replace(PREAMBLE, "")
		.replace(IMPORT, (_, name: string, parents: string, steps: string, member?: string) => {
			const names = JSON.parse(`[${steps.slice(1)}]`) as string[];
			const from = path.posix.join(id === ENTRY ? "." : id, parents.replaceAll(".Parent", "../"), ...names);
			if (member) addImport(name, member, from);
			else aliases.set(name, from);
			return "";
		})
		.replace(/^local (\w+) = (\w+)\.(\w+)\n/gm, (line, name: string, alias: string, member: string) => {
			if (aliases.has(alias)) addImport(name, member, aliases.get(alias)!);
			return aliases.has(alias) ? "" : line;
		});

	const leftover = NEEDS_RUNTIME.exec(body.replace(COMMENTS_AND_STRINGS, ""));
	if (leftover) {
		throw new ToolError(
			`${id} uses ${leftover[1]}, which one self-contained module cannot. ` +
				"Avoid try, async, generators, instanceof, Promise and packages in src/.",
		);
	}
	return { id, imports, body: polish(id, body) };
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

/** What the modules import from outside their folder, as each name with the folder that it comes from. */
function importsFromOutside(modules: Module[]): Array<[name: string, folder: string]> {
	const imports = modules.flatMap(({ id, imports }) =>
		[...imports].filter(([, from]) => folderOf(from) !== folderOf(id)),
	);
	return [
		...new Map(
			imports.map(([name, from]) => [`${from} ${name}`, [name, folderOf(from)] as [string, string]]),
		).values(),
	];
}

/** One scope's code. `names` holds the names that it can see already, and gains its own. */
function joinScope(modules: Module[], names: Set<string>): string {
	const declare = (name: string, where: string): void => {
		if (names.has(name)) throw new ToolError(`${where} declares ${name}, which is in its scope already.`);
		names.add(name);
	};
	const imports = importsFromOutside(modules).filter(([, folder]) => folder !== SHARED);
	for (const [name] of imports) declare(name, folderOf(modules[0].id));
	const lines = imports.map(([name, folder]) => `local ${name} = ${tableName(folder)}.${name}\n`);
	const bodies = modules.map(({ id, body }) => {
		for (const [, declared] of body.matchAll(DECLARATION))
			for (const name of declared.split(", ")) declare(name, id);
		return `-- [${id}]\n${(id === ENTRY ? body : body.replace(/^return [\s\S]*/m, "")).trim()}\n`;
	});
	return [lines.sort().join(""), ...bodies].join("\n").trim();
}

/** Links the modules that `init` imports. `read` gives a module's source by its id, such as "core/errors". */
export function link(read: (id: string) => string, returnType: string): string {
	const parsed = new Map<string, Module>();
	const modules = inOrder(ENTRY, (id) => {
		parsed.set(id, parse(id, read(id)));
		return parsed.get(id)!.imports.values();
	}).map((id) => parsed.get(id)!);
	const modulesIn = (folder: string): Module[] => modules.filter(({ id }) => folderOf(id) === folder);
	const folders = inOrder(".", (folder) => importsFromOutside(modulesIn(folder)).map(([, from]) => from));

	const sharedNames = new Set<string>();
	const scopes = [joinScope(modulesIn(SHARED), sharedNames)];
	for (const folder of folders.filter((name) => name !== SHARED)) {
		const code = joinScope(modulesIn(folder), new Set(sharedNames));
		if (folder === ".") {
			scopes.push(code.replace(/^return (.*)$/m, `return ($1 :: any) :: ${returnType}`));
			continue;
		}
		const used = importsFromOutside(modules).filter(([, from]) => from === folder);
		const members = used.map(([name]) => `\t${name} = ${name},\n`).sort();
		scopes.push(`local ${tableName(folder)} = (function()\n\n${code}\n\nreturn {\n${members.join("")}}\nend)()`);
	}
	return `${scopes.join("\n\n").trim()}\n`;
}
