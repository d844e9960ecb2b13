/** Checks what a class declares in `__properties`. */
import { caution, fail } from "../core/errors";
import { messages } from "../core/messages";
import type { ClassInfo, Reader, Writer } from "../core/model";
import { describe } from "../core/state";
import { isTable, type Table, weakMap } from "../core/tables";

export interface Handlers {
	get?: Reader;
	set?: Writer;
	internal?: string;
	bind?: string;
	target?: Reader;
	bindTarget?: string | Reader;
	onRead?: Reader;
	onWrite?: Writer;
}

interface Rule {
	readonly wanted: string;
	readonly accepts: (handler: unknown) => boolean;
}

const isFunction = (handler: unknown): boolean => typeIs(handler, "function");
const isName = (handler: unknown): boolean => typeIs(handler, "string") && handler !== "";
const isPath = (handler: unknown): boolean => typeIs(handler, "string") && !handler.split(".").includes("");

const FUNCTION: Rule = { wanted: "a function", accepts: isFunction };
const RULES = new Map<unknown, Rule>([
	["get", FUNCTION],
	["set", FUNCTION],
	["internal", { wanted: 'a field name, or a path such as "_stats.health"', accepts: isPath }],
	["bind", { wanted: "a property name", accepts: isName }],
	["target", FUNCTION],
	["bindTarget", { wanted: "a field name or a function", accepts: (it) => isName(it) || isFunction(it) }],
	["onRead", FUNCTION],
	["onWrite", FUNCTION],
]);

/** The slips that each class has been warned about. A class's plan may be made many times. */
const reported = weakMap<Table, Set<string>>("k");

/** The handlers that work. A wrong type is an error, and what is only ignored goes into `slips`. */
function checkHandlers(className: string, name: string, declaration: unknown, slips: string[]): Handlers {
	const declared = typeIs(declaration, "string") ? new Map([["internal", declaration]]) : declaration;
	if (!isTable(declared)) {
		fail(
			className,
			name,
			messages.badDeclaration.format(describe(declared), "a table of handlers or a field name"),
		);
	}
	const handlers: Handlers = {};
	for (const [key, handler] of pairs(declared)) {
		const rule = RULES.get(key);
		if (rule === undefined) slips.push(`${name}: ${messages.unknownHandler.format(describe(key))}`);
		else if (rule.accepts(handler)) rawset(handlers, key, handler);
		else fail(className, `${name}.${key}`, messages.badDeclaration.format(describe(handler), rule.wanted));
	}
	if ((handlers.bind === undefined) !== (handlers.target === undefined)) {
		slips.push(`${name}: ${messages.halfBinding.format(handlers.bind !== undefined ? "bind" : "target")}`);
		handlers.bind = undefined;
		handlers.target = undefined;
	}
	return handlers;
}

function reportOnce(level: Table, className: string, slips: string[]): void {
	const known = reported.get(level) ?? new Set<string>();
	const fresh = slips.filter((slip) => !known.has(slip));
	if (fresh.isEmpty()) return;
	for (const slip of fresh) known.add(slip);
	reported.set(level, known);
	fresh.sort();
	caution(className, "__properties", fresh.join("\n"));
}

/** The handlers of each property that the class has, a level's own replacing those that it inherits. */
export function readDeclarations(info: ClassInfo, className: string): Map<string, Handlers> {
	const declarations = new Map<string, Handlers>();
	for (const level of info.levels) {
		const declared = rawget(level, "__properties");
		if (declared === undefined) continue;
		const refuse: (value: unknown) => never = (value) =>
			fail(
				className,
				"__properties",
				messages.badDeclaration.format(describe(value), "a table of handlers by name"),
			);
		if (!isTable(declared)) refuse(declared);
		const slips: string[] = [];
		for (const [name, declaration] of pairs(declared)) {
			if (!typeIs(name, "string")) refuse(name);
			if (name === "Destroy") fail(className, name, messages.reservedProperty);
			if (!declarations.has(name)) declarations.set(name, checkHandlers(className, name, declaration, slips));
		}
		reportOnce(level, className, slips);
	}
	return declarations;
}
