/** Plain tables on a class, of which each object gets its own deep copy. */
import { isFrozen, isTable, type Table, weakMap } from "../core/tables";
import { isClass, isCopied } from "./levels";
import { isComplete, nest, type Snapshot, takeSnapshot, unpackSnapshot, withPresentValues } from "./snapshots";

export interface Default {
	readonly key: unknown;
	readonly source: Table;
	readonly snapshot: Snapshot;
	/** The snapshot's tables, unpacked and ready to be cloned. */
	readonly tables: Table[];
	/** An earlier key that has the same table, and so gets the same copy. */
	readonly sameAs?: unknown;
}

/** By class or level, and then by the table on it. These must outlast a collection, so a Shape cannot hold them. */
type ByTable<T> = Map<Table, Map<Table, T>>;

/** What each level's defaults were when a class first used them. */
const firstSnapshots: ByTable<Snapshot> = weakMap("k");

/**
 * The snapshots that each class copies. For a parent's default, `held` keeps the shared values alive, so that a
 * subclass goes on using a function that the parent has since replaced. A class's own default has no `held`: a function
 * in it often refers to the class, and holding that here would keep the class alive for ever.
 */
const classSnapshots: ByTable<{ readonly snapshot: Snapshot; readonly held?: defined[] }> = weakMap("k");

function entriesFor<T>(all: ByTable<T>, owner: Table): Map<Table, T> {
	const entries = all.get(owner) ?? weakMap<Table, T>("k");
	all.set(owner, entries);
	return entries;
}

/**
 * Whether a value is a class, or a frozen table with a class in it. Such a value may be the very subclass that would
 * hold it, and then neither the subclass nor its parent could ever be collected.
 */
function namesClass(value: unknown, seen: Set<unknown>): boolean {
	if (!isTable(value) || seen.has(value)) return false;
	seen.add(value);
	if (isFrozen(value))
		for (const [key, inner] of pairs(value)) if (namesClass(key, seen) || namesClass(inner, seen)) return true;
	return isClass(value);
}

function sharedEntriesOf(snapshot: Snapshot): defined[] {
	const held: defined[] = [];
	for (const { entries, sharedKeys } of snapshot.tables) {
		for (const [key] of sharedKeys) {
			const [value, seen] = [entries.get(key), new Set<unknown>()];
			if (!namesClass(key, seen) && !namesClass(value, seen)) held.push([key, value]);
		}
	}
	return held;
}

/**
 * Adds the default that the class `owner` has from `level`, under `key`. A subclass copies the table as the level's
 * first user found it, except that it gets the present functions and other shared values.
 */
export function addDefault(defaults: Default[], owner: Table, level: Table, key: unknown, source: Table): void {
	const [known, firsts] = [entriesFor(classSnapshots, owner), entriesFor(firstSnapshots, level)];
	let snapshot = known.get(source)?.snapshot;
	let tables = snapshot && unpackSnapshot(snapshot);
	// A value that was replaced may have been collected, if nothing kept the class's Shape alive.
	if (!snapshot || !tables || !isComplete(snapshot)) {
		const first = firsts.get(source);
		snapshot = first ? withPresentValues(first, source) : takeSnapshot(source);
		if (!first) firsts.set(source, snapshot);
		tables = unpackSnapshot(snapshot);
		known.set(source, { snapshot, held: rawequal(owner, level) ? undefined : sharedEntriesOf(snapshot) });
	}
	let sameAs: unknown;
	for (const other of defaults) if (other.source === source) sameAs ??= other.key;
	defaults.push({ key, source, snapshot, tables, sameAs });
}

/** The copies that objects have, each with what it was copied from. */
const origins = weakMap<unknown, Snapshot>("k");

export function copyDefault(entry: Default): Table {
	let copy: Table;
	if (entry.snapshot.nestings.isEmpty()) {
		copy = table.clone(entry.tables[0]);
	} else {
		const copies = table.clone(entry.tables);
		for (const index of $range(1, copies.size())) copies[index - 1] = table.clone(copies[index - 1]);
		copy = nest(entry.snapshot, copies);
	}
	origins.set(copy, entry.snapshot);
	return copy;
}

/**
 * Whether two plain tables have the same contents at every depth. `partners` remembers the pairs that are already being
 * compared, so that cycles end.
 */
export function isSameData(a: unknown, b: unknown, partners: Table): boolean {
	if (rawequal(a, b) || (partners.has(a) && rawequal(partners.get(a), b))) return true;
	if (!isCopied(a) || !isCopied(b)) return false;
	partners.set(a, b);
	for (const [key, member] of a) if (!isSameData(member, b.get(key), partners)) return false;
	for (const [key] of b) if (!a.has(key)) return false;
	return true;
}

/** Whether a value is an object's copy of the default, and still as it was copied. */
export function isUntouched(value: unknown, entry: Default): boolean {
	return origins.get(value) === entry.snapshot && isSameData(copyDefault(entry), value, new Map());
}
