/** Plain tables on a class, of which each object gets its own deep copy. */
import {
	isFrozen,
	isFunction,
	isInstance,
	isSame,
	isTable,
	isThread,
	type Table,
	weakMap,
	withMetatable,
} from "../core/tables";
import { isClass, isCopied } from "./levels";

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
	/** By node, the keys of the entries that have an identity, and so may have been collected. */
	readonly shared: Map<number, Map<unknown, true>>;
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

/** What each class copies. From a parent's default it holds what the nodes cannot. Its own may well lead back to it. */
const classSnapshots: ByTable<{ readonly snapshot: Snapshot; readonly held?: defined[] }> = weakMap("k");

function entriesFor<O, K, T>(all: Map<O, Map<K, T>>, owner: O): Map<K, T> {
	const entries = all.get(owner) ?? weakMap<K, T>("k");
	all.set(owner, entries);
	return entries;
}

/** Whether a copy would have this very value, and not only an equal one. */
function hasIdentity(value: unknown): boolean {
	return isTable(value) || isFunction(value) || isThread(value) || isInstance(value) || typeIs(value, "buffer");
}

/** Whether each entry that has an identity is still in the snapshot, and is in the same place in `tables`. */
function isIntact({ nodes, shared }: Snapshot, tables: Array<Table | undefined>): boolean {
	for (const [index, keys] of shared) {
		for (const [key] of keys) {
			const [value, other] = [nodes[index].get(key), tables[index]];
			if (value === undefined || !other || !isSame(value, rawget(other, key))) return false;
		}
	}
	return true;
}

function takeSnapshot(root: Table): Snapshot {
	const snapshot: Snapshot = { nodes: [], links: [], userdata: [], shared: new Map() };
	const sources = [root];
	const indexes = new Map([[root, 0]]);
	while (snapshot.nodes.size() < sources.size()) {
		const from = snapshot.nodes.size();
		const node = withMetatable(table.clone(sources[from]), { __mode: "kv" });
		snapshot.nodes.push(node);
		for (const [key, value] of sources[from]) {
			if (typeIs(key, "userdata")) snapshot.userdata.push(key as defined);
			if (typeIs(value, "userdata")) snapshot.userdata.push(value as defined);
			if (!isCopied(value)) {
				if (hasIdentity(key) || hasIdentity(value)) entriesFor(snapshot.shared, from).set(key, true);
				continue;
			}
			if (!indexes.has(value)) {
				indexes.set(value, sources.size());
				sources.push(value);
			}
			snapshot.links.push({ from, key, to: indexes.get(value)! });
			node.set(key, false);
		}
	}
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

/** Whether a list still has each of these entries of its copy somewhere, so that none has been replaced. */
function hasOnlyShifted(copy: Table, keys: Map<unknown, true>, list: Table): boolean {
	for (const [key] of keys) if (!typeIs(key, "number")) return false;
	const present = new Set<unknown>();
	for (const [key, value] of pairs(list)) if (typeIs(key, "number") && hasIdentity(value)) present.add(value);
	for (const [key] of keys) if (!present.has(copy.get(key))) return false;
	return true;
}

/** The first snapshot, with what the default has now in place of each entry that has an identity. */
function refreshed(first: Snapshot, root: Table): Snapshot {
	const tables: Array<Table | undefined> = [root];
	for (const { from, key, to } of first.links) {
		const inner = tables[from] && rawget(tables[from], key);
		if (isTable(inner)) tables[to] ??= inner;
	}
	if (isIntact(first, tables)) return first;
	const copies = strongNodes(first);
	for (const [index, keys] of first.shared) {
		const [copy, now] = [copies[index], tables[index]];
		if (!now || !hasOnlyShifted(copy, keys, now)) for (const [key] of keys) copy.set(key, now && rawget(now, key));
	}
	for (const link of first.links) copies[link.from].set(link.key, copies[link.to]);
	return takeSnapshot(copies[0]);
}

/** Whether a value is a class, or a frozen table with one in it. Holding that for a subclass could keep both for ever. */
function namesClass(value: unknown, seen: Set<unknown>): boolean {
	if (!isTable(value) || seen.has(value)) return false;
	seen.add(value);
	if (isFrozen(value))
		for (const [key, inner] of pairs(value)) if (namesClass(key, seen) || namesClass(inner, seen)) return true;
	return isClass(value);
}

function hold({ nodes, shared }: Snapshot): defined[] {
	const held: defined[] = [];
	for (const [index, keys] of shared) {
		for (const [key] of keys) {
			const [value, seen] = [nodes[index].get(key), new Set<unknown>()];
			if (!namesClass(key, seen) && !namesClass(value, seen)) held.push([key, value]);
		}
	}
	return held;
}

/**
 * Adds the default that the class `owner` has from `level`, under `key`. A subclass copies it as the level's first
 * user found it, but for the values that the copies share.
 */
export function addDefault(defaults: Default[], owner: Table, level: Table, key: unknown, source: Table): void {
	const [known, firsts] = [entriesFor(classSnapshots, owner), entriesFor(firstSnapshots, level)];
	let snapshot = known.get(source)?.snapshot;
	let nodes = snapshot && strongNodes(snapshot);
	// A value that was replaced may have been collected, where nothing kept the class's Shape.
	if (!snapshot || !nodes || !isIntact(snapshot, nodes)) {
		const first = firsts.get(source) ?? takeSnapshot(source);
		firsts.set(source, first);
		snapshot = refreshed(first, source);
		nodes = strongNodes(snapshot);
		known.set(source, { snapshot, held: rawequal(owner, level) ? undefined : hold(snapshot) });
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
