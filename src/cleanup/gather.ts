/** Finds what an object has to clean, and lines it up. Nothing here cleans. */
import type { FieldState } from "../core/fields";
import type { Own } from "../core/state";
import { isReference, type Table } from "../core/tables";
import { CALL, CONTENTS, isUrgent, type Method, walkContents } from "../ownership/kinds";
import {
	type Declared,
	declaredFor,
	isCleanable,
	isSweepOn,
	ownedMethod,
	type OwnershipState,
	sweptMethod,
} from "../ownership/rules";
import { readEntry, type TrashState } from "./trash";

export type HolderState = Own<OwnershipState & FieldState & TrashState>;

/** Items that wait to be cleaned. */
export interface Queue {
	/** Each item is followed by its method. */
	readonly queue: defined[];
	/** What has been cleaned or lined up, or must be passed over. */
	readonly cleaned: Set<unknown>;
}

/**
 * A function is lined up once for each place that holds it, since Luau may give the same closure for two
 * evaluations of one function expression. It counts as cleaned once it has run.
 */
function lineUp(into: Queue, item: defined, method: Method): void {
	if (method !== CALL) into.cleaned.add(item);
	into.queue.push(item);
	into.queue.push(method);
}

/** Lines up what is in a plain table. `wasMarked` says that its functions have not run in this role. */
export function gatherContents(into: Queue, container: Table, onlyUrgent: boolean, wasMarked: boolean): void {
	walkContents(container, new Set(), (item, method) => {
		if (onlyUrgent && !isUrgent(method)) return;
		const isDue = !into.cleaned.has(item) || (wasMarked && method === CALL);
		if (isDue && isCleanable(item)) lineUp(into, item, method);
	});
}

function gatherValue(into: Queue, value: defined, method: Method | undefined, onlyUrgent: boolean): void {
	if (method === CONTENTS) gatherContents(into, value as Table, onlyUrgent, false);
	else if (method === undefined || into.cleaned.has(value)) return;
	else if (!onlyUrgent || isUrgent(method)) lineUp(into, value, method);
}

function sweep(into: Queue, state: HolderState, value: unknown, onlyUrgent: boolean): void {
	const method = sweptMethod(state.shape, value);
	if (method === undefined || (onlyUrgent && !isUrgent(method))) return;
	if (isSweepOn(state.object)) lineUp(into, value as defined, method);
}

function gatherFrom(
	into: Queue,
	state: HolderState,
	fields: Table,
	declared: Declared | undefined,
	onlyUrgent: boolean,
): void {
	for (const [key, value] of pairs(fields)) {
		const isOwned = declared !== undefined ? declared.get(key) : undefined;
		if (isOwned === true) gatherValue(into, value as defined, ownedMethod(value), onlyUrgent);
		else if (isOwned === undefined && isReference(value) && !into.cleaned.has(value))
			sweep(into, state, value, onlyUrgent);
	}
}

/** A declared property that no field stores stands for the value that it gives. */
function gatherProperties(into: Queue, state: HolderState, declared: Declared, onlyUrgent: boolean): void {
	for (const [name, isOwned] of declared) {
		const property = state.shape.properties.get(name);
		if (property === undefined || property.peek === undefined || property.field === name) continue;
		const [ok, value] = pcall(property.peek, state.object);
		if (!ok || value === undefined) continue;
		if (isOwned) gatherValue(into, value as defined, ownedMethod(value), onlyUrgent);
		else into.cleaned.add(value);
	}
}

/** Lines up what the object owns through its fields, or only the connections and threads among that. */
export function gatherFields(into: Queue, state: HolderState, onlyUrgent: boolean): void {
	const declared = declaredFor(state);
	if (declared !== undefined) gatherProperties(into, state, declared, onlyUrgent);
	gatherFrom(into, state, state.object, declared, onlyUrgent);
	if (state.hidden !== undefined) gatherFrom(into, state, state.hidden, declared, onlyUrgent);
	if (state.orphans !== undefined) {
		for (const [value] of state.orphans) if (!into.cleaned.has(value)) sweep(into, state, value, onlyUrgent);
	}
	// What was marked empty may have gained more since its turn.
	if (state.methods !== undefined && !onlyUrgent) {
		for (const [item, method] of state.methods)
			if (method === CONTENTS) gatherValue(into, item, ownedMethod(item), false);
	}
}

/** Lines up every connection and thread, marked or owned. It also has Destroy pass over what slots have cleaned. */
export function gatherUrgent(into: Queue, state: HolderState): void {
	if (state.spent !== undefined) {
		for (const [item] of state.spent.items) {
			if (state.slots === undefined || !state.slots.byItem.has(item as defined)) into.cleaned.add(item);
		}
	}
	if (state.trash !== undefined) {
		for (const entry of state.trash) {
			if (typeIs(entry, "function")) continue;
			const [item, method] = readEntry(state, entry);
			gatherValue(into, item, method, true);
		}
	}
	gatherFields(into, state, true);
}
