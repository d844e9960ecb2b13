/** Checks what a class declares in `__properties`. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { describe, type Reader, type Writer } from "../core/state";
import { isEmpty, isFunction, isString, isTable, type Table } from "../core/tables";

export interface Handlers {
	get?: Reader;
	set?: Writer;
	internal?: string;
	bind?: string;
	target?: Reader;
	bindTarget?: string | Reader;
	bindAttribute?: string | Reader;
	dependsOn?: string[];
	onRead?: Reader;
	onWrite?: Writer;
	default?: unknown;
	coerce?: (object: Table, value: unknown) => unknown;
}

interface Rule {
	readonly wanted: string;
	readonly accepts: (handler: unknown) => boolean;
}

function isName(handler: unknown): boolean {
	return isString(handler) && handler !== "";
}

export function isPath(handler: unknown): boolean {
	if (!isString(handler)) return false;
	const steps = handler.split(".");
	return !steps.includes("");
}

/** Whether a value is an array of names, with no gaps and no other keys. */
export function isNameList(value: unknown): value is string[] {
	if (!isTable(value)) return false;
	let count = 0;
	for (const [, name] of pairs(value)) {
		count += 1;
		if (!isName(name) || rawget(value, count) === undefined) return false;
	}
	return true;
}

const FUNCTION: Rule = { wanted: "a function", accepts: isFunction };
const TARGET: Rule = { wanted: "a field name or a function", accepts: (it) => isName(it) || isFunction(it) };
const RULES = new Map<unknown, Rule>([
	["get", FUNCTION],
	["set", FUNCTION],
	["internal", { wanted: 'a field name, or a path such as "_stats.health"', accepts: isPath }],
	["bind", { wanted: "a property name", accepts: isName }],
	["target", FUNCTION],
	["bindTarget", TARGET],
	["bindAttribute", TARGET],
	["dependsOn", { wanted: "a list of property and field names", accepts: isNameList }],
	["onRead", FUNCTION],
	["onWrite", FUNCTION],
	["default", { wanted: "any value", accepts: () => true }],
	["coerce", FUNCTION],
]);

export function failDeclaration(className: string, key: string, value: unknown, wanted: string): never {
	fail(className, key, messages.badDeclaration, describe(value), wanted);
}

/**
 * Checks one property's handlers, and returns those that work. A handler of the wrong type is an error. For one that is
 * only ignored, a warning is added to `ignored`.
 */
function checkHandlers(className: string, name: string, declaration: unknown, ignored: string[]): Handlers {
	const declared = isString(declaration) ? new Map([["internal", declaration]]) : declaration;
	if (!isTable(declared)) failDeclaration(className, name, declared, "a table of handlers or a field name");
	const handlers: Handlers = {};
	for (const [key, handler] of pairs(declared)) {
		const rule = RULES.get(key);
		if (!rule) ignored.push(`${name}: ${messages.unknownHandler.format(describe(key))}`);
		else if (rule.accepts(handler)) rawset(handlers, key, handler);
		else failDeclaration(className, `${name}.${key}`, handler, rule.wanted);
	}
	if ((handlers.bind === undefined) !== (handlers.target === undefined)) {
		ignored.push(`${name}: ${messages.halfBinding.format(handlers.bind !== undefined ? "bind" : "target")}`);
		handlers.bind = undefined;
		handlers.target = undefined;
	}
	return handlers;
}

/** The handlers that say nothing of where a value is kept. */
const ADDITIONS = new Set<unknown>(["onRead", "onWrite", "default", "coerce"]);

/** Whether there are only such handlers, so that they add to a super's property of the same name, if there is one. */
export function onlyAdds(handlers: Handlers): boolean {
	for (const [key] of pairs(handlers)) if (!ADDITIONS.has(key)) return false;
	return !isEmpty(handlers);
}

/**
 * Adds one `__properties` table to `found`, which has what the subclasses declare. A super's handlers for a name are
 * kept only while the subclasses merely add to them. Returns the warnings for the handlers that it ignored.
 */
export function readHandlers(className: string, declared: unknown, found: Map<string, Handlers[]>): string[] {
	const wanted = "a table of handlers by name";
	if (!isTable(declared)) failDeclaration(className, "__properties", declared, wanted);
	const ignored: string[] = [];
	for (const [name, declaration] of pairs(declared)) {
		if (!isString(name)) failDeclaration(className, "__properties", name, wanted);
		if (name === "Destroy") fail(className, name, messages.reservedProperty);
		const layers = found.get(name) ?? [];
		if (!layers.isEmpty() && !onlyAdds(layers[layers.size() - 1])) continue;
		const handlers = checkHandlers(className, name, declaration, ignored);
		layers.push(handlers);
		found.set(name, layers);
	}
	table.sort(ignored);
	return ignored;
}
