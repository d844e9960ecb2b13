/**
 * A level is one table of a class: the class itself, or a parent that its metatable leads to. This keeps
 * track of the keys that each level gains, so that a class is read again only when it has to be.
 *
 * Luau tells of a new key only through `__newindex` on the table's metatable. A level whose metatable is
 * ours to change reports its keys that way. Any other is searched at each construction.
 */
import { builtins } from "../core/builtins";
import { caution } from "../core/errors";
import { messages } from "../core/messages";
import { isBuried, usableObject } from "../core/state";
import { isFrozen, isFunction, isPlain, metaField, type Table, weakMap } from "../core/tables";

/** It holds names and weak references only, so it lasts as long as its table and keeps nothing alive. */
export interface Level {
	/** The keys that it had when last searched. False if it is frozen or reports, and so needs no searching. */
	keys: Map<unknown, true> | false;
	/** Goes up when it gains a key that changes what its objects are. */
	version: number;
	/** More such keys: the names of its properties, and of those that it has taken from supers. */
	readonly awaited: Set<unknown>;
	/** The tables in which its objects' shapes have remembered methods, since its last object that has a super. */
	remembered: Map<Table, true> | false;
	/** The names that `@Classify.property` has declared on it. */
	readonly decorated: Set<unknown>;
	readonly warned: Set<string>;
	/** While the checks are on, the name of the script that first made an object of it. */
	firstUser?: string;
}

// prettier-ignore
export const METAMETHODS = [
	"__call", "__concat", "__unm", "__add", "__sub", "__mul", "__div", "__idiv", "__mod", "__pow",
	"__eq", "__lt", "__le", "__len", "__iter",
];

/** The keys that describe a class, rather than give its objects a member. */
// prettier-ignore
export const DESCRIPTIVE_KEYS = new Set<unknown>([
	"__index", "__newindex", "__metatable", "__properties", "__borrowed", "__owned", "__classname", "ClassName",
]);

const records = weakMap<Table, Level>("k");

/** What construction may use without asking whether a level has changed, by class. Any change empties it. */
export const unchanged = weakMap<unknown, unknown>("kv");

function hasKeysOfClass(value: Table): boolean {
	const [create, construct] = [rawget(value, "new"), rawget(value, "constructor")];
	const looksLikeOne =
		rawget(value, "__index") !== undefined ||
		rawget(value, "__classname") !== undefined ||
		rawget(value, "__properties") !== undefined ||
		isFunction(create) ||
		isFunction(construct);
	if (!looksLikeOne) return records.has(value);
	// Objects of the original Classify carry a copy of their class, along with this key.
	return rawget(value, "__classify") === undefined && usableObject(value) === undefined && !isBuried(value);
}

/** Whether a table is a class rather than data or an object, going by the keys that only classes have. */
export function isClass(value: Table): boolean {
	// A class that has a metatable has one of these too, so most objects need no closer look.
	const isBare = rawget(value, "__index") === undefined && rawget(value, "new") === undefined;
	return isBare && getmetatable(value) !== undefined ? records.has(value) : hasKeysOfClass(value);
}

/** Some class libraries make each object its own `__index`. That is too like a class to sweep, but not to clean when told. */
export function isOwnIndex(value: Table): boolean {
	const isConstructible = rawget(value, "new") !== undefined || rawget(value, "constructor") !== undefined;
	return rawequal(rawget(value, "__index"), value) && !isConstructible && !records.get(value);
}

/** Whether a value on a class is data that each object gets a copy of. Frozen tables, objects and classes are shared. */
export function isCopied(value: unknown): value is Table {
	if (!isPlain(value) || isFrozen(value)) return false;
	const destroy = rawget(value, "Destroy");
	return !isFunction(destroy) && !isClass(value);
}

/** Whether gaining this entry changes more than what a lookup finds. */
function isTelling(record: Level, key: unknown, value: unknown): boolean {
	if (DESCRIPTIVE_KEYS.has(key) || builtins.has(key) || record.awaited.has(key)) return true;
	return isFunction(value) ? key === "destroy" || METAMETHODS.includes(key as string) : isCopied(value);
}

export function hasWarned(level: Table, key: unknown, topic: string): boolean {
	const warned = levelOf(level).warned;
	return warned.has(`${key} ${topic}`);
}

/** Whether this is the first warning for a level, a key and a topic. */
export function isFirstWarning(level: Table, key: unknown, topic: string): boolean {
	if (hasWarned(level, key, topic)) return false;
	const warned = levelOf(level).warned;
	warned.add(`${key} ${topic}`);
	return true;
}

export function warnOnce(level: Table, className: string, key: unknown, message: string): void {
	if (isFirstWarning(level, key, message)) caution(className, key, "%s", message);
}

/** Lets all the objects of a class see the present methods of the class and its supers. */
export function forgetMethods(record: Level): void {
	if (record.remembered) for (const [members] of record.remembered) table.clear(members);
	record.remembered = false;
}

function noteKey(record: Level, key: unknown, value: unknown): void {
	if (isFunction(value)) forgetMethods(record);
	if (isTelling(record, key, value)) {
		record.version += 1;
		table.clear(unchanged);
	}
}

function onKeyAdded(level: Table, key: unknown, value: unknown): void {
	rawset(level, key, value);
	const record = records.get(level);
	if (!record || value === undefined) return;
	if (record.decorated.has(key)) warnOnce(level, tostring(level), key, messages.staticProperty);
	noteKey(record, key, value);
}

/** A table's record. Having one is also how a table is known to be a class. */
export function levelOf(level: Table): Level {
	let record = records.get(level);
	if (!record) {
		record = {
			keys: false,
			version: 0,
			awaited: new Set(),
			remembered: false,
			decorated: new Set(),
			warned: new Set(),
		};
		records.set(level, record);
	}
	return record;
}

export function isReporting(level: Table): boolean {
	return metaField(level, "__newindex") === onKeyAdded;
}

/** Has a level report through a metatable that belongs to it alone. */
export function startReporting(metatable: Table): void {
	if (!isFrozen(metatable) && !metatable.has("__newindex")) metatable.set("__newindex", onKeyAdded);
}

/** Notes the keys that a level has gained since it was last searched, and returns its version. */
export function readLevel(level: Table): number {
	const record = levelOf(level);
	const keys = weakMap<unknown, true>("k");
	for (const [key, value] of pairs(level)) {
		keys.set(key, true);
		if (record.keys && !record.keys.get(key)) noteKey(record, key, value);
	}
	record.keys = !isFrozen(level) && !isReporting(level) && keys;
	return record.version;
}

export function currentVersion(level: Table): number {
	const record = records.get(level)!;
	const keys = record.keys;
	if (keys) for (const [key] of pairs(level)) if (!keys.get(key)) return readLevel(level);
	return record.version;
}
