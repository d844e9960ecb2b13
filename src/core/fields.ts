/** An object's own fields, whether they are in its table or hidden in its State. */
import type { State } from "./model";
import { metaOf } from "./state";
import type { Table } from "./tables";

export function ownField(object: Table, key: unknown): unknown {
	const value = rawget(object, key);
	if (value !== undefined) return value;
	const meta = metaOf(object);
	meta.watcher?.reads?.add(key);
	return meta.hidden?.get(key);
}

/** The object's own field, or else the class-level value. */
export function readField(object: Table, key: unknown): unknown {
	const value = ownField(object, key);
	return value !== undefined ? value : metaOf(object).shape.members.get(key);
}

export function hideField(state: State, key: unknown, value: unknown): void {
	(state.hidden ??= new Map()).set(key, value);
}

/** Sets a field, and tells the watcher if it has asked about this key. */
export function writeField(object: Table, key: unknown, value: unknown): void {
	const state = metaOf(object) as State;
	const watcher = state.watcher;
	if (watcher !== undefined && watcher.intercepted.has(key)) {
		hideField(state, key, value);
		watcher.onFieldWritten(state, key);
	} else {
		rawset(object, key, value);
	}
}

/** A table of all the fields. It is the object itself when none is hidden, so read it with `pairs`. */
export function allFields(object: Table): Table {
	const hidden = metaOf(object).hidden;
	if (hidden === undefined) return object;
	const fields = table.clone(hidden);
	for (const [key, value] of pairs(object)) fields.set(key, value);
	return fields;
}

/**
 * The `__iter` of objects. It walks a list of the keys, because the loop's body may add a field or hide
 * one, and either would make Luau's own iteration skip or repeat some.
 */
export function iterateFields(object: Table): () => LuaTuple<[unknown, unknown]> {
	const keys: defined[] = [];
	for (const [key] of pairs(allFields(object))) keys.push(key as defined);
	let index = 0;
	return () => {
		while (index < keys.size()) {
			const key = keys[index];
			index += 1;
			const value = ownField(object, key);
			if (value !== undefined) return $tuple(key, value);
		}
		return $tuple(undefined, undefined);
	};
}
