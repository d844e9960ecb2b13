/**
 * An object's own fields. Luau runs `__newindex` only for a key that is absent. So a field that has listeners is
 * "hidden": it is kept in the State rather than in the object's table, and every write to it can be noticed.
 */
import { findOwnState, type Own, type State, stateOf } from "./state";
import type { Table } from "./tables";

/** What is told of writes to hidden fields. An object has one only while something on it is watched. */
export interface FieldListener {
	/** The keys whose writes it must be told of. */
	readonly keys: ReadonlyMap<unknown, unknown>;
	readonly onStored: (state: Own, key: unknown) => void;
	/** The object's `__newindex`. */
	readonly write: (object: Table, key: unknown, value: unknown) => void;
	/** While set, it collects the key of each hidden or absent field that is read. */
	reads?: Set<unknown>;
}

export interface FieldState extends State {
	hidden?: Table;
	listener?: FieldListener;
}

export function ownField(object: Table, key: unknown): unknown {
	const value = rawget(object, key);
	if (value !== undefined) return value;
	const state = stateOf<FieldState>(object);
	const listener = state.listener;
	if (listener && listener.reads) listener.reads.add(key);
	return state.hidden ? state.hidden.get(key) : undefined;
}

/** `ownField` for the library's own reads, where the State is at hand. Small enough for Luau to inline. */
export function fieldIn(object: Table, state: FieldState, key: unknown): unknown {
	const value = rawget(object, key);
	return value === undefined && state.hidden ? state.hidden.get(key) : value;
}

/** The object's own field, or else the class-level value. */
export function readField(object: Table, key: unknown): unknown {
	const value = ownField(object, key);
	return value !== undefined ? value : stateOf(object).shape.members.get(key);
}

export function setHidden(state: FieldState, key: unknown, value: unknown): void {
	state.hidden ??= new Map();
	state.hidden.set(key, value);
}

export function hideField(state: Own<FieldState>, key: unknown): void {
	const value = rawget(state.object, key);
	if (value === undefined) return;
	setHidden(state, key, value);
	rawset(state.object, key, undefined);
}

/** Puts a hidden field back in the object's table, unless it would shadow a property there. */
export function revealField(state: Own<FieldState>, key: unknown): void {
	const hidden = state.hidden;
	if (!hidden || !hidden.has(key) || state.shape.properties.has(key)) return;
	if (rawget(state.object, key) === undefined) rawset(state.object, key, hidden.get(key));
	hidden.delete(key);
}

/** Sets a field, and returns the listener that must be told, if there is one. */
export function placeField(object: Table, key: unknown, value: unknown): FieldListener | undefined {
	const state = stateOf<FieldState>(object);
	const listener = state.listener;
	if (listener && listener.keys.has(key) && rawequal(state.object, object)) {
		setHidden(state, key, value);
		return listener;
	}
	rawset(object, key, value);
	return undefined;
}

export function writeField(object: Table, key: unknown, value: unknown): void {
	const listener = placeField(object, key, value);
	if (listener) listener.onStored(stateOf<Own>(object), key);
}

/** Takes a field away, and tells nobody. */
export function removeField(object: Table, key: unknown): void {
	rawset(object, key, undefined);
	const state = findOwnState<FieldState>(object);
	if (state && state.hidden) state.hidden.delete(key);
}

/** A new plain table of all the fields. */
export function copyFields(object: Table): Table {
	const hidden = stateOf<FieldState>(object).hidden;
	const fields: Table = hidden ? table.clone(hidden) : new Map();
	for (const [key, value] of pairs(object)) fields.set(key, value);
	return fields;
}

/** A table of all the fields. It is the object itself when none is hidden, so read it with `pairs`. */
export function allFields(object: Table): Table {
	return stateOf<FieldState>(object).hidden ? copyFields(object) : object;
}

export function fieldNames(object: Table): defined[] {
	const keys: defined[] = [];
	for (const [key] of pairs(allFields(object))) keys.push(key as defined);
	return keys;
}

/**
 * The `__iter` of objects. It walks a list of the keys, because the loop's body may add a field or hide
 * one, and either would make Luau's own iteration skip or repeat some.
 */
export function iterateFields(object: Table): () => LuaTuple<[unknown, unknown]> {
	const keys = fieldNames(object);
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
