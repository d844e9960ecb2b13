import { isEmpty, isString, isTable, type Table, weakMap } from "../core/tables";

/**
 * The tables that Classify has known as items, that is, as objects with a cleanup method. A hand-written Destroy often
 * removes its object's metatable, which leaves what looks like a plain table. Destroy must not look inside such a
 * table, because its fields may be borrowed.
 */
const knownItems = weakMap<unknown, "withMetatable" | "plain">("ks");

export function rememberItem(item: unknown): void {
	if (!isTable(item)) return;
	if (getmetatable(item) !== undefined) knownItems.set(item, "withMetatable");
	else if (!knownItems.has(item)) knownItems.set(item, "plain");
}

/**
 * Whether a table may be what is left of an item. An item that never had a metatable kept its method and its fields
 * under names, so one that has no names any more has been cleared and is being used for something else.
 */
export function wasItem(value: unknown): boolean {
	const kind = knownItems.get(value);
	if (kind !== "plain") return kind !== undefined;
	for (const [key] of pairs(value as Table)) if (isString(key)) return true;
	return false;
}

/**
 * Call this after an item's method has run. A pool may use the table again as a list, so it is forgotten wherever that
 * is safe: if it is now empty, or if it never had a metatable and still has the `Destroy` by which it can be
 * recognized.
 */
export function forgetIfReusable(item: Table): void {
	if (getmetatable(item) !== undefined) return;
	if (isEmpty(item) || (knownItems.get(item) === "plain" && item.has("Destroy"))) knownItems.delete(item);
}
