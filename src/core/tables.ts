/** Small helpers for tables that belong to the user, and may have any metatable. */

/** A Luau table with keys of any type. `get` and `set` compile to plain indexing, so metamethods apply. */
export type Table = Map<unknown, unknown>;

/** A function of the user's, about which nothing is known. */
export type UserFunction = (...args: unknown[]) => unknown;

/** `typeof` rather than `type`, so that a stand-in for an Instance is never taken for a table. */
export function isTable(value: unknown): value is Table {
	return typeOf(value) === "table";
}

/** Whether a key can be read from the value: a table, an Instance or another userdata. */
export function isIndexable(value: unknown): value is Table {
	return typeIs(value, "table") || typeIs(value, "userdata");
}

/** The table's metatable, unless it has none or hides it behind something that is not a table. */
export function metatableOf(value: object): Table | undefined {
	const metatable = getmetatable(value);
	return isTable(metatable) ? metatable : undefined;
}

/** The `__index` of a table's metatable: the table that reads fall back to, or the function that they ask. */
export function fallbackOf(value: Table): unknown {
	const metatable = metatableOf(value);
	return metatable !== undefined ? rawget(metatable, "__index") : undefined;
}

/** `setmetatable` for metatables that carry more than metamethods. */
export function withMetatable<T extends object>(value: T, metatable: object): T {
	return setmetatable(value, metatable as LuaMetatable<T>);
}

/**
 * Luau has no ephemerons: with weak keys alone, an entry whose value refers to its key never goes.
 * Such a map needs the mode "kv", and something else to keep its values alive.
 */
export function weakMap<K, V>(mode: "k" | "v" | "kv"): Map<K, V> {
	return setmetatable(new Map<K, V>(), { __mode: mode });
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

/** `tostring` that survives a broken `__tostring`. */
export function toText(value: unknown): string {
	const [ok, text] = pcall(tostring, value);
	return ok ? text : typeOf(value);
}

const NEVER = false as boolean;

/**
 * An empty table that takes four keys without a rehash, at half the cost of cloning a template. Luau sizes
 * a new table for the fields that the same function assigns, even in code that it then drops as dead.
 */
export function roomForFour<K, V>(): Map<K, V> {
	const room = {} as Record<string, true>;
	if (NEVER) {
		room.a = true;
		room.b = true;
		room.c = true;
		room.d = true;
	}
	return room as unknown as Map<K, V>;
}
