/**
 * A level is one table of a class: the class itself, or a parent that its metatable leads to. This keeps
 * track of what each level gains, so that neither construction nor Destroy costs more as a class grows.
 *
 * Luau tells of a new key only through `__newindex` on the table's metatable. A level whose metatable is
 * ours to change reports its keys that way. Any other is searched.
 */
import { builtins } from "../core/builtins";
import { caution } from "../core/errors";
import { messages } from "../core/messages";
import { isDestroyed, liveObject } from "../core/state";
import { isFrozen, isPlain, isReference, metaField, type Table, weakMap } from "../core/tables";

/** It holds names and weak references only, so it lasts as long as its table and keeps nothing alive. */
export interface Level {
	/** Whether it is frozen or reports, and so needs no searching. */
	reports: boolean;
	/** Goes up when it gains a key that changes what its objects are. */
	version: number;
	/** More such keys: the names of the properties that it has taken from supers. */
	readonly awaited: Set<unknown>;
	/** False while the two below are empty. */
	hasValues: boolean;
	/** The names under which it may hold something that could be cleaned. */
	readonly valueKeys: string[];
	/** Its further values of that kind, each with its key. */
	readonly otherValues: Map<unknown, unknown>;
	/** At the last search: how many keys it had, and how many of them were telling. */
	size: number;
	tellingKeys: number;
	/** How many keys of the last search are not yet paid for. */
	debt: number;
	/** The names that `@Classify.property` has declared on it. */
	readonly decorated: Set<unknown>;
	readonly warned: Set<string>;
}

/** How many keys one call pays for. A level that has more is searched at only some of the calls. */
const SEARCH_ALLOWANCE = 64;

/** Names are looked up afresh at each Destroy, and so follow a replaced value. A registry's would be too many. */
const MAX_VALUE_KEYS = 32;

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

/** Whether a table is a class rather than data or an object, going by the keys that only classes have. */
export function isClass(value: Table): boolean {
	// A class that has a metatable has one of these too, so most objects need no closer look.
	if (rawget(value, "__index") === undefined && rawget(value, "new") === undefined) {
		if (getmetatable(value) !== undefined) return records.has(value);
	}
	const [create, construct] = [rawget(value, "new"), rawget(value, "constructor")];
	const looksLikeOne =
		rawget(value, "__index") !== undefined ||
		rawget(value, "__classname") !== undefined ||
		rawget(value, "__properties") !== undefined ||
		typeIs(create, "function") ||
		typeIs(construct, "function");
	if (!looksLikeOne) return records.has(value);
	// Objects of the original Classify carry a copy of their class, along with this key.
	return rawget(value, "__classify") === undefined && liveObject(value) === undefined && !isDestroyed(value);
}

/** Whether a value on a class is data that each object gets a copy of. Frozen tables, objects and classes are shared. */
export function isCopied(value: unknown): value is Table {
	if (!isPlain(value) || isFrozen(value)) return false;
	const destroy = rawget(value, "Destroy");
	return !typeIs(destroy, "function") && !isClass(value);
}

/** Whether gaining this entry changes more than what a lookup finds. */
function isTelling(record: Level, key: unknown, value: unknown): boolean {
	if (DESCRIPTIVE_KEYS.has(key) || builtins.has(key) || record.awaited.has(key)) return true;
	return typeIs(value, "function") ? key === "destroy" || METAMETHODS.includes(key as string) : isCopied(value);
}

function noteValue(record: Level, key: unknown, value: unknown): void {
	// `false` is a common placeholder for what is made later.
	if ((value !== false && !isReference(value)) || DESCRIPTIVE_KEYS.has(key)) return;
	record.hasValues = true;
	if (typeIs(key, "string")) {
		if (record.valueKeys.includes(key)) return;
		if (record.valueKeys.size() < MAX_VALUE_KEYS) record.valueKeys.push(key);
		else record.otherValues.set(value, key);
	} else if (!record.reports) {
		record.otherValues.set(value, key);
	}
}

/** Whether this is the first warning for a level, a key and a topic. */
export function isFirstWarning(level: Table, key: unknown, topic: string): boolean {
	const warned = levelOf(level).warned;
	const id = `${key} ${topic}`;
	if (warned.has(id)) return false;
	warned.add(id);
	return true;
}

export function warnOnce(level: Table, className: string, key: unknown, message: string): void {
	if (isFirstWarning(level, key, message)) caution(className, key, message);
}

function onKeyAdded(level: Table, key: unknown, value: unknown): void {
	rawset(level, key, value);
	const record = records.get(level);
	if (record === undefined || value === undefined) return;
	noteValue(record, key, value);
	if (record.decorated.has(key)) warnOnce(level, tostring(level), key, messages.staticProperty);
	if (isTelling(record, key, value)) {
		record.version += 1;
		table.clear(unchanged);
	}
}

function search(level: Table, record: Level): void {
	let size = 0;
	for (const [key, value] of pairs(level)) {
		size += 1;
		if (!typeIs(value, "function")) noteValue(record, key, value);
	}
	record.debt = size;
	if (size === record.size) return;
	let tellingKeys = 0;
	for (const [key, value] of pairs(level)) if (isTelling(record, key, value)) tellingKeys += 1;
	if (tellingKeys !== record.tellingKeys) record.version += 1;
	record.size = size;
	record.tellingKeys = tellingKeys;
}

function isSearchDue(record: Level): boolean {
	if (record.reports) return false;
	record.debt -= SEARCH_ALLOWANCE;
	return record.debt <= 0;
}

/** A table's record. Having one is also how a table is known to be a class. */
export function levelOf(level: Table): Level {
	let record = records.get(level);
	if (record === undefined) {
		record = {
			reports: false,
			version: 0,
			awaited: new Set(),
			hasValues: false,
			valueKeys: [],
			otherValues: weakMap("kv"),
			size: 0,
			tellingKeys: 0,
			debt: 0,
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

/** Reads a level afresh, and returns its version. */
export function readLevel(level: Table): number {
	const record = levelOf(level);
	record.reports = isFrozen(level) || isReporting(level);
	search(level, record);
	record.debt = 0;
	return record.version;
}

export function currentVersion(level: Table): number {
	const record = records.get(level)!;
	if (isSearchDue(record)) {
		// Counting is several times cheaper than searching.
		let size = 0;
		for (const [_] of pairs(level)) size += 1;
		record.debt = size;
		if (size !== record.size) search(level, record);
	}
	return record.version;
}

/** Brings `holdsValue` up to date for a level that does not report. */
export function refreshValues(level: Table): void {
	const record = records.get(level)!;
	if (isSearchDue(record)) search(level, record);
}

/** Whether a level has this very table or Instance as a member. */
export function holdsValue(level: Table, record: Level, value: unknown): boolean {
	const valueKeys = record.valueKeys;
	for (const index of $range(valueKeys.size(), 1, -1)) {
		const member = rawget(level, valueKeys[index - 1]);
		if (rawequal(member, value)) return true;
		// It is noted again if it comes back.
		if (member === undefined) valueKeys.remove(index - 1);
	}
	const key = record.otherValues.get(value);
	return key !== undefined && rawequal(rawget(level, key), value);
}
