/**
 * A snapshot remembers a table on a class as it was at one moment. Objects are given copies of the snapshot, not of the
 * table, so a registry that goes on growing in that table does not make construction slower.
 *
 * Plain tables are copied at every depth. Anything else that has an identity, such as a function or an Instance, is
 * called a shared value here, because every copy refers to the same one.
 */
import {
	isEmpty,
	isFunction,
	isInstance,
	isTable,
	isThread,
	type Table,
	type Weak,
	weakly,
	weakMap,
	withMetatable,
} from "../core/tables";
import { isCopied } from "./levels";

/** One plain table in a snapshot. */
interface SnapshotTable {
	/**
	 * A shallow copy, with `false` in the place of each nested plain table. It is weak, because a function in it could
	 * refer to the class, and the class would then never be collected.
	 */
	readonly entries: Table;
	/** The keys of the entries whose key or value is shared, and how many there were before any could be collected. */
	readonly sharedKeys: Map<unknown, true>;
	sharedCount: number;
	/** The class's own table, which this was copied from. */
	readonly source: Weak<Table>;
	readonly isList: boolean;
}

/** Says that the table numbered `outer` holds the table numbered `inner` under `key`. */
interface Nesting {
	readonly outer: number;
	readonly key: unknown;
	readonly inner: number;
}

export interface Snapshot {
	/** The first is the outermost table. */
	readonly tables: SnapshotTable[];
	readonly nestings: Nesting[];
	/** Keeps the Instances and datatypes in the tables alive. They cannot refer to the class. */
	readonly userdata: defined[];
}

function isShared(value: unknown): boolean {
	if (isTable(value)) return !isCopied(value);
	return isFunction(value) || isThread(value) || isInstance(value) || typeIs(value, "buffer");
}

export function takeSnapshot(root: Table): Snapshot {
	const snapshot: Snapshot = { tables: [], nestings: [], userdata: [] };
	const sources = [root];
	const numbers = new Map([[root, 0]]);
	while (snapshot.tables.size() < sources.size()) {
		const outer = snapshot.tables.size();
		const source = sources[outer];
		const copy: SnapshotTable = {
			entries: withMetatable(table.clone(source), { __mode: "kv" }),
			sharedKeys: weakMap("k"),
			sharedCount: 0,
			source: weakly(source),
			isList: source.has(1),
		};
		snapshot.tables.push(copy);
		for (const [key, value] of source) {
			if (typeIs(key, "userdata")) snapshot.userdata.push(key as defined);
			if (typeIs(value, "userdata")) snapshot.userdata.push(value as defined);
			if (isCopied(value)) {
				if (!numbers.has(value)) {
					numbers.set(value, sources.size());
					sources.push(value);
				}
				snapshot.nestings.push({ outer, key, inner: numbers.get(value)! });
				copy.entries.set(key, false);
			} else if (isTable(key) || isShared(key) || isShared(value)) {
				copy.sharedKeys.set(key, true);
				copy.sharedCount += 1;
			}
		}
	}
	return snapshot;
}

/** Ordinary copies of the snapshot's tables, not yet put inside each other. They keep the shared values alive. */
export function unpackSnapshot(snapshot: Snapshot): Table[] {
	const copies: Table[] = [];
	for (const { entries } of snapshot.tables) {
		const copy = withMetatable(table.clone(entries), undefined);
		copies.push(copy);
	}
	return copies;
}

/** Puts copies of the snapshot's tables inside each other, and returns the outermost. */
export function nest(snapshot: Snapshot, copies: Table[]): Table {
	for (const { outer, key, inner } of snapshot.nestings) copies[outer].set(key, copies[inner]);
	return copies[0];
}

function hasLostEntry({ entries, sharedKeys, sharedCount }: SnapshotTable): boolean {
	let count = 0;
	for (const [key] of sharedKeys) if (entries.has(key)) count += 1;
	return count < sharedCount;
}

/** Whether the garbage collector has taken none of the snapshot's shared values. */
export function isComplete(snapshot: Snapshot): boolean {
	for (const part of snapshot.tables) if (hasLostEntry(part)) return false;
	return true;
}

/** Counts how often each shared value is in a table, at any depth. Also returns the plain tables that it met. */
function countSharedValues(root: unknown): [counts: Map<unknown, number>, tables: Set<Table>] {
	const [counts, tables] = [new Map<unknown, number>(), new Set<Table>()];
	const pending = isCopied(root) ? [root] : [];
	function count(value: unknown): void {
		counts.set(value, (counts.get(value) ?? 0) + 1);
	}
	while (!pending.isEmpty()) {
		const current = pending.pop()!;
		if (tables.has(current)) continue;
		tables.add(current);
		for (const [key, value] of current) {
			if (isCopied(value)) pending.push(value);
			else if (isTable(key) || isShared(key)) count(key);
			if (isShared(value)) count(value);
		}
	}
	return [counts, tables];
}

/**
 * A snapshot like `first`, in which the shared values are those that `root` has now. That is needed because a value
 * which the class has dropped may have been collected. There are two rules:
 *
 * - Under a name, in a table that is still in its place, a shared value is replaced by whatever is there now.
 * - A list, or a table that has been swapped for another, is never edited. It stays as it first was if all its shared
 *   values are still in it, and is otherwise taken as it is now.
 */
export function withPresentValues(first: Snapshot, root: Table): Snapshot {
	const copies = unpackSnapshot(first);
	const parts = new Map<unknown, SnapshotTable>();
	for (const index of $range(0, copies.size() - 1)) parts.set(copies[index], first.tables[index]);

	function canStay(copy: Table, present: unknown): boolean {
		const [wanted, tables] = countSharedValues(copy);
		for (const inner of tables) if (parts.has(inner) && hasLostEntry(parts.get(inner)!)) return false;
		if (isEmpty(wanted)) return true;
		const [found] = countSharedValues(present);
		for (const [value, count] of wanted) if ((found.get(value) ?? 0) < count) return false;
		return true;
	}

	// A queue, not recursion, so that tables can be nested to any depth.
	const queue: Array<[copy: Table, present: Table]> = [];
	const queued = new Set<Table>();
	function update(copy: Table, present: unknown): unknown {
		const part = parts.get(copy)!;
		if (part.isList || present === undefined || !rawequal(part.source.value, present))
			return canStay(copy, present) ? copy : present;
		if (!queued.has(copy)) queue.push([copy, present as Table]);
		queued.add(copy);
		return copy;
	}

	const result = update(nest(first, copies), root) as Table;
	while (!queue.isEmpty()) {
		const [copy, present] = queue.pop()!;
		for (const [key, value] of table.clone(copy))
			if (parts.has(value)) copy.set(key, update(value as Table, rawget(present, key)));
		for (const [key] of parts.get(copy)!.sharedKeys) copy.set(key, rawget(present, key));
	}
	return takeSnapshot(result);
}
