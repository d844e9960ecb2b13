/**
 * A level is one table of a class: the class itself, or a parent that its metatable leads to. This keeps
 * track of the keys that each level gains, so that a class is read again only when it has to be.
 *
 * Luau tells of a new key only through `__newindex` on the table's metatable. A level whose metatable is
 * ours to change reports its keys that way. Any other is searched at each construction.
 */
import { builtins } from "../core/builtins";
import { warnAtCaller } from "../core/errors";
import { messages } from "../core/messages";
import { isEmptied, usableObject } from "../core/state";
import { isFrozen, isFunction, isPlain, metaField, type Table, weakMap } from "../core/tables";

/** What is known of one level. It has only names and weak references, so it never keeps a class alive. */
export interface LevelInfo {
	/**
	 * The keys that the level had when it was last searched. False if it needs no searching, because it is frozen or
	 * reports its new keys.
	 */
	keys: Map<unknown, true> | false;
	/** Goes up when the level gains a key that means its class must be read again. */
	version: number;
	/** More keys that would mean that: the names of the class's properties, its supers' included. */
	readonly awaited: Set<unknown>;
	/**
	 * The members tables in which methods of this class are cached. They are cleared when the class makes another
	 * object with a super.
	 */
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

const levelInfos = weakMap<Table, LevelInfo>("k");

/**
 * By class, the shapes that construction may use without searching the class for changes. Any change to any class
 * empties it.
 */
export const unchanged = weakMap<unknown, unknown>("kv");

function hasKeysOfClass(value: Table): boolean {
	const [create, construct] = [rawget(value, "new"), rawget(value, "constructor")];
	const looksLikeOne =
		rawget(value, "__index") !== undefined ||
		rawget(value, "__classname") !== undefined ||
		rawget(value, "__properties") !== undefined ||
		isFunction(create) ||
		isFunction(construct);
	if (!looksLikeOne) return levelInfos.has(value);
	// Objects of the original Classify carry a copy of their class, along with this key.
	return rawget(value, "__classify") === undefined && usableObject(value) === undefined && !isEmptied(value);
}

/** Whether a table is a class rather than data or an object, going by the keys that only classes have. */
export function isClass(value: Table): boolean {
	// A class that has a metatable nearly always has `__index` or `new` too, so most objects can be ruled out at once.
	const isBare = rawget(value, "__index") === undefined && rawget(value, "new") === undefined;
	return isBare && getmetatable(value) !== undefined ? levelInfos.has(value) : hasKeysOfClass(value);
}

/**
 * Whether a table is an object that is its own `__index`, as some class libraries make. It looks too much like a class
 * for the sweep to take, but it may be marked or declared owned.
 */
export function isOwnIndex(value: Table): boolean {
	const isConstructible = rawget(value, "new") !== undefined || rawget(value, "constructor") !== undefined;
	return rawequal(rawget(value, "__index"), value) && !isConstructible && !levelInfos.get(value);
}

/**
 * Whether a value on a class is data that each object gets a copy of. Frozen tables, objects and classes are shared.
 */
export function isCopied(value: unknown): value is Table {
	if (!isPlain(value) || isFrozen(value)) return false;
	const destroy = rawget(value, "Destroy");
	return !isFunction(destroy) && !isClass(value);
}

/**
 * Whether a class must be read again for gaining this entry. An ordinary method or value is simply found by the next
 * lookup.
 */
function affectsObjects(levelInfo: LevelInfo, key: unknown, value: unknown): boolean {
	if (DESCRIPTIVE_KEYS.has(key) || builtins.has(key) || levelInfo.awaited.has(key)) return true;
	return isFunction(value) ? key === "destroy" || METAMETHODS.includes(key as string) : isCopied(value);
}

export function hasWarned(level: Table, key: unknown, topic: string): boolean {
	const warned = levelInfoOf(level).warned;
	return warned.has(`${key} ${topic}`);
}

/** Whether this is the first warning for a level, a key and a topic. */
export function isFirstWarning(level: Table, key: unknown, topic: string): boolean {
	if (hasWarned(level, key, topic)) return false;
	const warned = levelInfoOf(level).warned;
	warned.add(`${key} ${topic}`);
	return true;
}

export function warnOnce(level: Table, className: string, key: unknown, message: string): void {
	if (isFirstWarning(level, key, message)) warnAtCaller(className, key, "%s", message);
}

/** Lets all the objects of a class see the present methods of the class and its supers. */
export function forgetMethods(levelInfo: LevelInfo): void {
	if (levelInfo.remembered) for (const [members] of levelInfo.remembered) table.clear(members);
	levelInfo.remembered = false;
}

function noteKey(levelInfo: LevelInfo, key: unknown, value: unknown): void {
	if (isFunction(value)) forgetMethods(levelInfo);
	if (affectsObjects(levelInfo, key, value)) {
		levelInfo.version += 1;
		table.clear(unchanged);
	}
}

function onKeyAdded(level: Table, key: unknown, value: unknown): void {
	rawset(level, key, value);
	const levelInfo = levelInfos.get(level);
	if (!levelInfo || value === undefined) return;
	if (levelInfo.decorated.has(key)) warnOnce(level, tostring(level), key, messages.staticProperty);
	noteKey(levelInfo, key, value);
}

/** What is known of a level. Classify also takes any table that has such an entry for a class. */
export function levelInfoOf(level: Table): LevelInfo {
	let levelInfo = levelInfos.get(level);
	if (!levelInfo) {
		levelInfo = {
			keys: false,
			version: 0,
			awaited: new Set(),
			remembered: false,
			decorated: new Set(),
			warned: new Set(),
		};
		levelInfos.set(level, levelInfo);
	}
	return levelInfo;
}

export function isReporting(level: Table): boolean {
	return metaField(level, "__newindex") === onKeyAdded;
}

/** Makes a level tell us of each new key, through `__newindex`. The metatable must belong to that level alone. */
export function startReporting(metatable: Table): void {
	if (!isFrozen(metatable) && !metatable.has("__newindex")) metatable.set("__newindex", onKeyAdded);
}

/** Notes the keys that a level has gained since it was last searched, and returns its version. */
export function readLevel(level: Table): number {
	const levelInfo = levelInfoOf(level);
	const keys = weakMap<unknown, true>("k");
	for (const [key, value] of pairs(level)) {
		keys.set(key, true);
		if (levelInfo.keys && !levelInfo.keys.get(key)) noteKey(levelInfo, key, value);
	}
	levelInfo.keys = !isFrozen(level) && !isReporting(level) && keys;
	return levelInfo.version;
}

export function currentVersion(level: Table): number {
	const levelInfo = levelInfos.get(level)!;
	const keys = levelInfo.keys;
	if (keys) for (const [key] of pairs(level)) if (!keys.get(key)) return readLevel(level);
	return levelInfo.version;
}
