/** Plain tables on a class, of which each object gets its own deep copy. */
import { type Table, weakMap, withMetatable } from "../core/tables";
import { isCopied } from "./levels";

/**
 * A table as it was when its class first used it, so that a registry that grows on the class costs nothing
 * to copy. It is laid out for speed: clone every node, then point the clones at each other.
 */
interface Snapshot {
	/** Shallow copies, less the entries that lead to other nodes. The first is the root. */
	readonly nodes: Table[];
	readonly links: Array<{ readonly from: number; readonly key: unknown; readonly to: number }>;
	/** The Instances and datatypes in the nodes, which cannot lead back to the class. */
	readonly userdata: defined[];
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

/**
 * By level, then by table. They must outlast a collection, so they cannot hang from the class's Shape; and
 * must not keep the class alive through a closure, so their nodes are weak.
 */
const snapshots = weakMap<Table, Map<Table, Snapshot>>("k");

function takeSnapshot(root: Table): Snapshot {
	const snapshot: Snapshot = { nodes: [], links: [], userdata: [] };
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
	return snapshot;
}

/** Adds the default that `level` has under `key`. A subclass copies it as the level's first user found it. */
export function addDefault(defaults: Default[], level: Table, key: unknown, source: Table): void {
	const known = snapshots.get(level) ?? weakMap<Table, Snapshot>("k");
	const snapshot = known.get(source) ?? takeSnapshot(source);
	known.set(source, snapshot);
	snapshots.set(level, known);

	const nodes: Table[] = [];
	for (const node of snapshot.nodes) {
		const strong = withMetatable(table.clone(node), undefined);
		nodes.push(strong);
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
