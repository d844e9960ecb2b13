/** Plain tables on a class, of which each object gets its own deep copy. */
import type { ClassInfo, Property } from "../core/model";
import { isTable, type Table, weakMap } from "../core/tables";
import { isClass, membersOf } from "./info";

/**
 * A table as it was when first seen, so that a registry that grows on the class costs nothing to copy.
 * It is laid out for speed: clone every node, then point the clones at each other.
 */
interface Snapshot {
	/** Shallow copies, less the entries that lead to other nodes. The first is the root. */
	readonly nodes: Table[];
	readonly links: Array<{ readonly from: number; readonly key: unknown; readonly to: number }>;
	/** Whether it holds nothing that could lead back to the class. */
	pure: boolean;
}

export interface Default {
	readonly key: unknown;
	readonly source: Table;
	readonly snapshot: Snapshot;
	/** An earlier key that has the same table, and so gets the same copy. */
	readonly sameAs?: unknown;
}

const NEVER_COPIED = new Set<unknown>(["__index", "__newindex", "__metatable", "__properties"]);

/** Outlives the shapes that use it. An impure snapshot would keep its class alive from here. */
const pureSnapshots = weakMap<Table, Snapshot>("k");

/** Whether a value is data. Frozen tables, objects and classes are shared instead. */
export function isCopied(value: unknown): value is Table {
	return (
		isTable(value) &&
		getmetatable(value) === undefined &&
		!table.isfrozen(value) &&
		!typeIs(rawget(value, "Destroy"), "function") &&
		!isClass(value)
	);
}

function canReferToClass(value: unknown): boolean {
	return typeIs(value, "table") || typeIs(value, "function") || typeIs(value, "thread");
}

function takeSnapshot(root: Table): Snapshot {
	const snapshot: Snapshot = { nodes: [], links: [], pure: true };
	const sources = [root];
	const indexes = new Map([[root, 0]]);
	while (snapshot.nodes.size() < sources.size()) {
		const from = snapshot.nodes.size();
		const node = table.clone(sources[from]);
		snapshot.nodes.push(node);
		for (const [key, value] of sources[from]) {
			if (canReferToClass(key)) snapshot.pure = false;
			if (isCopied(value)) {
				if (!indexes.has(value)) indexes.set(value, sources.push(value) - 1);
				snapshot.links.push({ from, key, to: indexes.get(value)! });
				node.set(key, false);
			} else if (canReferToClass(value)) {
				snapshot.pure = false;
			}
		}
	}
	if (snapshot.pure) pureSnapshots.set(root, snapshot);
	return snapshot;
}

/** The class's defaults. Those in `earlier` whose table is still on the class keep their snapshot. */
export function findDefaults(info: ClassInfo, properties: Map<unknown, Property>, earlier: Default[]): Default[] {
	const defaults: Default[] = [];
	if (info.extendsBase) return defaults;
	for (const [key, source] of membersOf(info)) {
		if (NEVER_COPIED.has(key) || properties.has(key) || !isCopied(source)) continue;
		const hasSource = (other: Default): boolean => other.source === source;
		const snapshot = earlier.find(hasSource)?.snapshot ?? pureSnapshots.get(source) ?? takeSnapshot(source);
		defaults.push({ key, source, snapshot, sameAs: defaults.find(hasSource)?.key });
	}
	return defaults;
}

function copy({ nodes, links }: Snapshot): Table {
	if (links.size() === 0) return table.clone(nodes[0]);
	const copies = nodes.map((node) => table.clone(node));
	for (const { from, key, to } of links) copies[from].set(key, copies[to]);
	return copies[0];
}

export function copyDefaults(object: Table, defaults: Default[]): void {
	for (const { key, snapshot, sameAs } of defaults) {
		rawset(object, key, sameAs !== undefined ? rawget(object, sameAs) : copy(snapshot));
	}
}
