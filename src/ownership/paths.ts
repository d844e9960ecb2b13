/** Paths in `__owned`, such as "_orders.*.plate", which own some parts of the tables in a field and leave the rest. */
import { isFunction, isString, type Table } from "../core/tables";
import { entryOf, isContainer } from "./kinds";
import { wasItem } from "./known-items";

/** All the paths that start in one field. Paths that begin alike share their first steps. */
export interface PathTree {
	/** Whether a path ends here. */
	isEnd?: true;
	readonly steps: Map<string, PathTree>;
}

export function addPath(tree: PathTree, steps: string[]): void {
	for (const step of steps) {
		const rest = tree.steps.get(step) ?? { steps: new Map() };
		tree.steps.set(step, rest);
		tree = rest;
	}
	tree.isEnd = true;
}

/** A path goes through plain tables only. One with its own `Destroy` is an object, and cleans its parts itself. */
function canPassThrough(value: unknown): value is Table {
	return isContainer(value) && !isFunction(rawget(value, "Destroy")) && !wasItem(value);
}

/** The key in the user's table that a key of a `selectParts` table stands for. */
export function originalKey(key: unknown): unknown {
	return isString(key) ? key.sub(2) : key;
}

/**
 * A new table with the same layout as `root`, and nothing in it but what the paths lead to. Destroy treats it as any
 * other owned table, so paths need no rules of their own. Each name in it has a dot in front, so that a part which is
 * called `disconnect` is not taken for a method. If `originals` is given, it gets the user's table for each new one.
 */
export function selectParts(root: unknown, paths: PathTree, originals?: Map<unknown, Table>): Table {
	const copies = new Map<Table, Table>();

	function take(copy: Table, key: unknown, value: unknown, rest: PathTree): void {
		const [label, entry] = [isString(key) ? `.${key}` : key, entryOf(key, value)];
		if (rest.isEnd) {
			copy.set(label, entry);
		} else if (canPassThrough(entry)) {
			const inner = follow(entry, rest);
			if (!copy.has(label)) copy.set(label, inner);
		}
	}

	function follow(source: Table, tree: PathTree): Table {
		// A table that is reached twice has one copy, so that a function in it is called once.
		const copy = copies.get(source) ?? new Map();
		copies.set(source, copy);
		if (originals) originals.set(copy, source);
		for (const [step, rest] of tree.steps) {
			if (step === "*") {
				for (const [key, value] of pairs(source)) take(copy, key, value, rest);
			} else {
				const key = source.has(step) ? step : (tonumber(step) ?? step);
				if (source.has(key)) take(copy, key, source.get(key), rest);
			}
		}
		return copy;
	}
	return canPassThrough(root) ? follow(root, paths) : new Map();
}
