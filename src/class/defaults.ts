/** Plain tables on a class, of which each object gets its own deep copy. */
import { isFunction, isInstance, isSame, isTable, isThread, type Table, weakMap, withMetatable } from "../core/tables";
import { isCopied } from "./levels";

/**
 * A table as it was when its class first used it, so that a registry that grows on the class costs nothing
 * to copy. It is laid out for speed: clone every node, then point the clones at each other.
 */
interface Snapshot {
	/**
	 * Shallow copies, less the entries that lead to other nodes. The first is the root. They are weak, or a closure
	 * in one could keep its class alive.
	 */
	readonly nodes: Table[];
	readonly links: Array<{ readonly from: number; readonly key: unknown; readonly to: number }>;
	/** The Instances and datatypes in the nodes, which cannot lead back to the class. */
	readonly userdata: defined[];
	/** How many entries of the nodes have an identity. */
	shared: number;
}

export interface Default {
	readonly key: unknown;
	readonly source: Table;
	readonly snapshot: Snapshot;
	/** Strong copies of the snapshot's nodes. */
	readonly nodes: Table[];
	/** An earlier key that has the same table, and so gets the same copy. */
	readonly sameAs?: unknown;
}

/** By class or level, and then by table. These must outlast a collection, so they cannot hang from a Shape. */
type ByTable<T> = Map<Table, Map<Table, T>>;

/** What each level's defaults were when a class first used them. */
const firstSnapshots: ByTable<Snapshot> = weakMap("k");

/** What each class copies. It keeps the strong nodes only of a parent's default, as its own may lead back to it. */
const classSnapshots: ByTable<{ readonly snapshot: Snapshot; readonly nodes?: Table[] }> = weakMap("k");

function entriesFor<T>(all: ByTable<T>, owner: Table): Map<Table, T> {
	const entries = all.get(owner) ?? weakMap<Table, T>("k");
	all.set(owner, entries);
	return entries;
}

/** Whether a copy would have this very value, and not only an equal one. */
function hasIdentity(value: unknown): boolean {
	return isTable(value) || isFunction(value) || isThread(value) || isInstance(value) || typeIs(value, "buffer");
}

/** How many of the entries of `nodes` that have an identity are in `tables` too, each in the same place. */
function countShared(nodes: Table[], tables: Array<Table | undefined>): number {
	let count = 0;
	for (const index of $range(0, nodes.size() - 1)) {
		const other = tables[index];
		if (!other) continue;
		for (const [key, value] of nodes[index])
			if ((hasIdentity(key) || hasIdentity(value)) && isSame(value, rawget(other, key))) count += 1;
	}
	return count;
}

/** Whether the default still has each function, object and frozen table that the snapshot found in it. */
function isIntact(snapshot: Snapshot, root: Table): boolean {
	const tables: Array<Table | undefined> = [root];
	for (const { from, key, to } of snapshot.links) {
		const inner = tables[from] && rawget(tables[from], key);
		if (isTable(inner)) tables[to] ??= inner;
	}
	return countShared(snapshot.nodes, tables) === snapshot.shared;
}

function takeSnapshot(root: Table): Snapshot {
	const snapshot: Snapshot = { nodes: [], links: [], userdata: [], shared: 0 };
	const sources = [root];
	const indexes = new Map([[root, 0]]);
	while (snapshot.nodes.size() < sources.size()) {
		const from = snapshot.nodes.size();
		const node = withMetatable(table.clone(sources[from]), { __mode: "kv" });
		snapshot.nodes.push(node);
		for (const [key, value] of sources[from]) {
			if (typeIs(key, "userdata")) snapshot.userdata.push(key as defined);
			if (typeIs(value, "userdata")) snapshot.userdata.push(value as defined);
			if (!isCopied(value)) continue;
			if (!indexes.has(value)) {
				indexes.set(value, sources.size());
				sources.push(value);
			}
			snapshot.links.push({ from, key, to: indexes.get(value)! });
			node.set(key, false);
		}
	}
	snapshot.shared = countShared(snapshot.nodes, snapshot.nodes);
	return snapshot;
}

function strongNodes(snapshot: Snapshot): Table[] {
	const nodes: Table[] = [];
	for (const node of snapshot.nodes) {
		const strong = withMetatable(table.clone(node), undefined);
		nodes.push(strong);
	}
	return nodes;
}

/**
 * Adds the default that the class `owner` has from `level`, under `key`. A subclass copies it as the level's first
 * user found it, unless something that the copies share has been replaced since.
 */
export function addDefault(defaults: Default[], owner: Table, level: Table, key: unknown, source: Table): void {
	const [known, firsts] = [entriesFor(classSnapshots, owner), entriesFor(firstSnapshots, level)];
	let snapshot = known.get(source)?.snapshot;
	let nodes = snapshot && strongNodes(snapshot);
	// A value that was replaced may have been collected, where nothing kept the class's Shape.
	if (!snapshot || !nodes || countShared(nodes, nodes) !== snapshot.shared) {
		snapshot = firsts.get(source);
		if (!snapshot || !isIntact(snapshot, source)) snapshot = takeSnapshot(source);
		nodes = strongNodes(snapshot);
		firsts.set(source, snapshot);
		known.set(source, { snapshot, nodes: rawequal(owner, level) ? undefined : nodes });
	}
	let sameAs: unknown;
	for (const other of defaults) if (other.source === source) sameAs ??= other.key;
	defaults.push({ key, source, snapshot, nodes, sameAs });
}

/** The copies that objects have, each with what it was copied from. */
const origins = weakMap<unknown, Snapshot>("k");

export function copyDefault(entry: Default): Table {
	const links = entry.snapshot.links;
	let copy: Table;
	if (links.isEmpty()) {
		copy = table.clone(entry.nodes[0]);
	} else {
		const copies = table.clone(entry.nodes);
		for (const index of $range(1, copies.size())) copies[index - 1] = table.clone(copies[index - 1]);
		for (const link of links) copies[link.from].set(link.key, copies[link.to]);
		copy = copies[0];
	}
	origins.set(copy, entry.snapshot);
	return copy;
}

/** Whether two plain tables have the same at every depth. `partners` has those that are being compared already. */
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
