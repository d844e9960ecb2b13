/** `@Classify.property`, `@Classify.borrowed` and `@Classify.owned`, which write what a Luau class declares by hand. */
import { findLevels, isCompiledLevel } from "../class/info";
import { levelOf, startReporting, warnOnce } from "../class/levels";
import { messages } from "../core/messages";
import { isDestroyed, liveObject } from "../core/state";
import { isTable, joined, pack, spread, type Table, type UserFunction } from "../core/tables";
import { declareField } from "../ownership/rules";
import { PROBE } from "./base";
import { fieldsHolding, probeForField } from "./parameters";

/** Looks at an object that the class has constructed. Returns false to be shown the next one too. */
type Inspector = (object: Table, construct: UserFunction, ...args: unknown[]) => boolean;

/** Shows `inspect` each object that the class constructs, until it has seen enough. */
function afterConstructing(owner: Table, inspect: Inspector): void {
	const construct = rawget(owner, "constructor");
	if (!typeIs(construct, "function")) return;
	let isDone = false;
	function wrapper(object: Table, ...varargs: unknown[]): unknown {
		const result = (construct as UserFunction)(object, ...varargs);
		if (!isDone && !rawequal(getmetatable(object), PROBE))
			isDone = inspect(object, construct as UserFunction, ...varargs);
		if (isDone && rawget(owner, "constructor") === wrapper) rawset(owner, "constructor", construct);
		return result;
	}
	rawset(owner, "constructor", wrapper);
}

/** A class that is not ours may yet become a mixin's base, or call `setClass`, so it is judged by its objects. */
function warnIfForeign(owner: Table, name: unknown): void {
	if (findLevels(owner, owner, false).compiledLevels !== undefined) return;
	afterConstructing(owner, (object) => {
		if (liveObject(object) === undefined && !isDestroyed(object))
			warnOnce(owner, tostring(owner), name, messages.foreignClass);
		return true;
	});
}

/** A decorator is not told whether its member is static. A static is a key of the class, now or when it is set. */
function warnIfStatic(owner: Table, name: string): void {
	const info = findLevels(owner, owner, false);
	if (!isCompiledLevel(info, owner)) return;
	if (rawget(owner, name) !== undefined) warnOnce(owner, tostring(owner), name, messages.staticProperty);
	const decorated = levelOf(owner).decorated;
	decorated.add(name);
	startReporting(getmetatable(owner) as Table);
}

// The two functions below make a new table: the old one may be frozen or shared, and only a replacement is noticed.

export function property(handlers: unknown): (owner: Table, name: string) => void {
	return (owner, name) => {
		const declared = rawget(owner, "__properties");
		const properties: Table = isTable(declared) ? table.clone(declared) : new Map();
		properties.set(name, handlers);
		owner.set("__properties", properties);
		warnIfStatic(owner, name);
		warnIfForeign(owner, name);
	};
}

function addToList(owner: Table, list: string, name: defined): void {
	const names = rawget(owner, list) as defined[] | undefined;
	owner.set(list, joined(names, [name]));
}

function declareParameter(owner: Table, list: string, position: number): void {
	afterConstructing(owner, (object, construct, ...varargs) => {
		if (liveObject(object) === undefined) return false;
		const [argument] = spread(pack(...varargs), position, position);
		let keys = fieldsHolding(object, argument);
		// The probe runs the arguments of `super()` once more, so it is kept for when the object does not tell.
		const probed = keys.size() !== 1 ? probeForField(owner, construct, position) : undefined;
		if (probed !== undefined) keys = [probed as defined];
		if (keys.isEmpty())
			warnOnce(owner, tostring(owner), "constructor", messages.unknownParameter.format(`${position}`));

		// This object has its shape already. Later ones have the field from their class.
		for (const key of keys) declareField(object, "constructor", key, list === "__owned");
		if (keys.size() === 1) addToList(owner, list, keys[0]);
		return keys.size() === 1;
	});
}

function declareMember(list: string, owner: Table, name: string | undefined, index: number | undefined): void {
	if (name !== undefined) addToList(owner, list, name);
	else declareParameter(owner, list, index! + 1);
	warnIfForeign(owner, name !== undefined ? name : "constructor");
}

export function borrowed(owner: Table, name?: string, index?: number): void {
	declareMember("__borrowed", owner, name, index);
}

export function owned(owner: Table, name?: string, index?: number): void {
	declareMember("__owned", owner, name, index);
}
