/** Small helpers for tables that belong to the user, and may have any metatable. */

/** A Luau table with keys of any type. `get` and `set` compile to plain indexing, so metamethods apply. */
export type Table = Map<unknown, unknown>;

/** A function of the user's, about which nothing is known. */
export type UserFunction = (...args: unknown[]) => unknown;

/** This uses `typeof` rather than `type`, so that a test's imitation of an Instance is never taken for a table. */
export function isTable(value: unknown): value is Table {
	return typeOf(value) === "table";
}

// Luau inlines the functions below. They are used in place of `typeIs`, for which roblox-ts emits a temporary variable.

export function isFunction(value: unknown): value is Callback {
	return type(value) === "function";
}

export function isString(value: unknown): value is string {
	return type(value) === "string";
}

export function isThread(value: unknown): value is thread {
	return type(value) === "thread";
}

export function isInstance(value: unknown): value is Instance {
	return typeOf(value) === "Instance";
}

/** Whether a value could be something to clean without being declared: a table, an Instance or a connection. */
export function isReference(value: unknown): value is Table {
	const valueType = type(value);
	return valueType === "table" || valueType === "userdata";
}

/**
 * Whether a value is of a type that can be cleaned once it is marked or declared. Such a value can always be a table's
 * key, which is not true of NaN or of a vector with NaN in it.
 */
export function couldBeItem(value: unknown): value is defined {
	return isReference(value) || isFunction(value) || isThread(value);
}

/** Whether a key can be read from the value. Roblox gives a Vector3 the type "vector". */
export function isIndexable(value: unknown): value is Table {
	return isReference(value) || type(value) === "vector";
}

/** Whether a value is a table with no metatable. */
export function isPlain(value: unknown): value is Table {
	return isTable(value) && getmetatable(value) === undefined;
}

/**
 * Whether a value is unchanged. Tables are compared by identity and datatypes by value, and NaN counts as the same as
 * NaN.
 */
export function isSame(a: unknown, b: unknown): boolean {
	if (isTable(a)) return rawequal(a, b);
	return a === b || (a !== a && b !== b);
}

export const isFrozen: (value: object) => boolean = table.isfrozen;

export function isEmpty(value: object): boolean {
	const [key] = next(value);
	return key === undefined;
}

/** A key of a table's metatable, unless it has none or hides it behind something that is not a table. */
export function metaField(value: unknown, key: string): unknown {
	const metatable = getmetatable(value as object);
	return typeIs(metatable, "table") ? rawget(metatable, key) : undefined;
}

/** `setmetatable` for metatables that carry more than metamethods. */
export function withMetatable<T extends object>(value: T, metatable: object | undefined): T {
	return setmetatable(value, metatable as LuaMetatable<T>);
}

/** Whether a table lets its metatable be replaced: it is not frozen, and does not protect the one it has. */
export function canSetMetatable(value: Table): boolean {
	const [accepted] = pcall(withMetatable, value, getmetatable(value) as object);
	return accepted;
}

const WEAK = { k: { __mode: "k" }, v: { __mode: "v" }, kv: { __mode: "kv" }, ks: { __mode: "ks" } };

/**
 * A map with weak keys, weak values or both.
 *
 * In Luau, an entry with a weak key is never collected if its value refers to that key. Such a map needs the mode "kv",
 * and something else to keep its values alive. The mode "ks" also lets the table shrink as its keys are collected.
 */
export function weakMap<K, V>(mode: keyof typeof WEAK): Map<K, V> {
	return withMetatable(new Map<K, V>(), WEAK[mode]);
}

/** A reference that does not keep its value alive. */
export interface Weak<T> {
	readonly value?: T;
}

/** Makes a table's values weak. */
export function weakened<T extends object>(holder: T): T {
	return withMetatable(holder, WEAK.v);
}

export function weakly<T>(value: T): Weak<T> {
	return weakened({ value });
}

export function readKey(value: Table, key: unknown): unknown {
	return value.get(key);
}

export function writeKey(value: Table, key: unknown, member: unknown): void {
	value.set(key, member);
}

/** Reads a key, and gives nil where the read throws. */
export function tryRead(value: Table, key: unknown): unknown {
	const [ok, member] = pcall(readKey, value, key);
	return ok ? member : undefined;
}

/** `tryRead` for a table. It looks in the table and in its `__index` first, because a `pcall` is slow. */
export function lookUp(value: Table, key: unknown): unknown {
	let member = rawget(value, key);
	const metatable = getmetatable(value);
	if (member !== undefined || metatable === undefined) return member;
	const index = typeIs(metatable, "table") && rawget(metatable, "__index");
	if (typeIs(index, "table")) {
		member = rawget(index, key);
		if (member !== undefined || getmetatable(index) === undefined) return member;
	}
	return tryRead(value, key);
}

/** `tostring` that survives a broken `__tostring`. */
export function toText(value: unknown): string {
	const [ok, text] = pcall(tostring, value);
	return ok ? text : typeOf(value);
}

/** A new list of the entries of both. */
export function joined<T extends defined>(first: ReadonlyArray<T> | undefined, second: ReadonlyArray<T>): T[] {
	const list = first ? (table.clone(first) as T[]) : [];
	for (const entry of second) list.push(entry);
	return list;
}

/**
 * Inserts entries into a list that is being worked through, just after the first `done`, and returns how many entries
 * are before them. Where they fit, they overwrite finished entries, because shifting the rest of the list each time
 * would be quadratic.
 */
export function insertNext(list: defined[], done: number, entries: defined[]): number {
	const count = entries.size();
	if (count > done) list.move(done, list.size() - 1, done + count);
	const place = count > done ? done : done - count;
	entries.move(0, count - 1, place, list);
	return place;
}

const NEVER = false as boolean;

/**
 * An empty table that takes four keys without a rehash, at half the cost of cloning a template. Luau sizes
 * a new table for the fields that the same function assigns, even in code that it then drops as dead.
 */
export function roomForFour<T = Table>(): T {
	const room = {} as Record<string, true>;
	if (NEVER) {
		room.a = true;
		room.b = true;
		room.c = true;
		room.d = true;
	}
	return room as T;
}

export function doNothing(): void {}

/** The exact arguments of a call, trailing nils included. */
export interface Arguments {
	readonly n: number;
}

interface Packing {
	readonly pack: (...values: unknown[]) => Arguments;
	readonly unpack: (values: Arguments, first: number, last: number) => LuaTuple<unknown[]>;
}

// roblox-ts declares neither `table.pack` nor `table.unpack`.
export const pack = (table as unknown as Packing).pack;
export const spread = (table as unknown as Packing).unpack;
