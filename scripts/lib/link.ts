/**
 * Joins the modules that roblox-ts emits into one ModuleScript. Their imports need the roblox-ts runtime,
 * which a plain `require` does not provide, so each import becomes a reference to a local instead.
 */
import path from "node:path";
import { ToolError } from "./tools";

const RUNTIME_LINE = /^local TS = _G\[script\]\n/m;
const HEADER_LINES = /^(--!.*|-- Compiled with roblox-ts .*)\n/gm;
const IMPORT = /TS\.import\(script, script((?:\.Parent)*)((?:, "[^"]+")+)\)/g;
const COMMENTS_AND_STRINGS = /--\[(=*)\[[\s\S]*?\]\1\]|--.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const NEEDS_RUNTIME = /(?<![\w.:])(TS(?:\.\w+)?|_G|script|require)\b/;

/** The module that every other one is reached from. It stands for its folder, as `init` does in Rojo. */
const ENTRY = "init";

/**
 * These modules are not wrapped in a block, so that the rest use their locals directly and Luau can inline
 * their small functions. It cannot be all modules: a function may have only 200 locals.
 */
const SHARED = "core/";

function localName(id: string): string {
	return id.replace(/\W/g, "_");
}

/** Turns the JSDoc comments, which roblox-ts emits with their stars, into plain Luau ones. */
function tidyComments(source: string): string {
	return source
		.replace(/(?<=\n)--\* .*\n(?=--\* |--\[\[\n|return )/g, "") // those of types, which leave no code
		.replace(/^(\t*)--\* (.*?) *$/gm, "$1-- $2")
		.replace(/^(\t*)--\[\[\n\t*\*\n([\s\S]*?)\n\s*\]\]$/gm, (_, indent: string, body: string) =>
			body.replace(/^\s*\*/gm, `${indent}--`),
		);
}

/** A blank line after each top-level function and before its comment, as roblox-ts keeps none. */
function spaceOut(source: string): string {
	return source
		.replace(/^end\n(?=.)/gm, "end\n\n")
		.replace(/^((?!--).+\n)(?=--|local function )/gm, "$1\n")
		.replace(/\n{3,}/g, "\n\n");
}

/** Replaces the imports from shared modules, whose names are in scope already. */
function dropSharedImports(source: string): string {
	const tables = [`${localName(SHARED)}\\w+`];
	return source
		.replace(new RegExp(`^local (\\w+) = ${tables[0]}\\n`, "gm"), (_, name: string) => {
			tables.push(name);
			return "";
		})
		.replace(new RegExp(`^local (\\w+) = (?:${tables.join("|")})\\.(\\w+)\\n`, "gm"), (_, name, member) =>
			name === member ? "" : `local ${name} = ${member}\n`,
		);
}

/** Links the modules that `init` imports. `read` gives a module's source by its id, such as "core/errors". */
export function link(read: (id: string) => string, returnType: string): string {
	const blocks = new Map<string, string>();

	const sharedNames = new Set<string>();

	const share = (id: string, body: string): string => {
		for (const [, name] of body.matchAll(/^local (?:function )?(\w+)/gm)) {
			if (sharedNames.has(name))
				throw new ToolError(`${id} declares ${name}, as another module in ${SHARED} does.`);
			sharedNames.add(name);
		}
		return body.replace(/^return [\s\S]*/m, "").trim();
	};

	const wrap = (id: string, body: string): string => {
		const assigned = body.replace(/^return /m, `${localName(id)} = `).trim();
		return `local ${localName(id)}\ndo\n${assigned.replace(/^(?=.)/gm, "\t")}\nend`;
	};

	const visit = (id: string, importers: string[]): void => {
		if (importers.includes(id)) throw new ToolError(`Import cycle: ${[...importers, id].join(" -> ")}`);
		if (blocks.has(id)) return;
		const body = read(id)
			.replace(RUNTIME_LINE, "")
			.replace(HEADER_LINES, "")
			.replace(IMPORT, (_, parents: string, names: string) => {
				const steps = JSON.parse(`[${names.slice(1)}]`) as string[];
				const imported = path.posix.join(
					id === ENTRY ? "." : id,
					parents.replaceAll(".Parent", "../"),
					...steps,
				);
				visit(imported, [...importers, id]);
				return localName(imported);
			});

		const leftover = NEEDS_RUNTIME.exec(body.replace(COMMENTS_AND_STRINGS, ""));
		if (leftover) {
			throw new ToolError(
				`${id} uses ${leftover[1]}, which one self-contained module cannot. ` +
					"Avoid try, async, generators, instanceof, Promise and packages in src/.",
			);
		}
		const tidy = spaceOut(tidyComments(dropSharedImports(body)));
		blocks.set(id, `-- [${id}]\n${id.startsWith(SHARED) ? share(id, tidy) : wrap(id, tidy)}\n`);
	};

	visit(ENTRY, []);
	return `${[...blocks.values()].join("\n")}\nreturn (${localName(ENTRY)} :: any) :: ${returnType}\n`;
}
