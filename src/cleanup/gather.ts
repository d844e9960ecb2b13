/** Finds the items that Destroy must add to an object's trash. Nothing here cleans. */
import { type FieldState, ownField } from "../core/fields";
import type { Own } from "../core/state";
import { lookUp, type Table } from "../core/tables";
import { By, isUrgent, type Method, walkContents } from "../ownership/kinds";
import {
	type Declared,
	isCleanable,
	isSweepOn,
	ownedMethod,
	type OwnershipState,
	sweptMethod,
} from "../ownership/rules";
import { markAsOwned, markedItems, readEntry, type TrashState } from "./trash";

export type HolderState = Own<OwnershipState & FieldState & TrashState>;

/** Calls `visit` with an item, or with each item of a table. */
function forEachItem(value: unknown, method: Method | undefined, visit: (item: defined, method: Method) => void): void {
	if (method === By.Contents) {
		walkContents(value as Table, (item, itemMethod) => {
			if (isCleanable(item)) visit(item, itemMethod);
		});
	} else if (method !== undefined) {
		visit(value as defined, method);
	}
}

/** The items of a table, once for each place that they have in it. */
export function contentsOf(container: Table): defined[] {
	const items: defined[] = [];
	forEachItem(container, By.Contents, (item) => {
		items.push(item);
	});
	return items;
}

/** Calls `visit` with each item in the fields that are declared owned, and in the tables that were marked empty. */
export function forEachOwned(
	state: HolderState,
	declared: Declared | undefined,
	visit: (item: defined, method: Method) => void,
): void {
	if (declared !== undefined) {
		for (const [key, isOwned] of declared) {
			const value = isOwned ? ownField(state.object, key) : undefined;
			if (value !== undefined) forEachItem(value, ownedMethod(value), visit);
		}
	}
	if (state.methods !== undefined) {
		for (const [item, method] of state.methods)
			if (method === By.Contents) forEachItem(item, ownedMethod(item), visit);
	}
}

function addConnections(urgent: defined[], state: HolderState, fields: Table, declared: Declared | undefined): void {
	for (const [key, value] of pairs(fields)) {
		const valueType = typeOf(value);
		// This rules out most values for less than it costs to ask how to clean them.
		if (
			valueType === "table"
				? lookUp(value as Table, "Disconnect") === undefined
				: valueType !== "RBXScriptConnection"
		)
			continue;
		if (declared !== undefined && declared.has(key)) continue;
		if (isUrgent(sweptMethod(state.shape, value)) && isSweepOn(state.object, state)) urgent.push(value as defined);
	}
}

function addOwnedUrgent(urgent: defined[], state: HolderState, declared: Declared | undefined): void {
	forEachOwned(state, declared, (item, method) => {
		if (isUrgent(method)) urgent.push(item);
	});
}

/** Every connection and thread, marked or owned. */
export function gatherUrgent(state: HolderState, declared: Declared | undefined): defined[] {
	const urgent: defined[] = [];
	if (state.trash !== undefined) {
		for (const entry of state.trash) {
			if (typeIs(entry, "function")) continue;
			const [, method] = readEntry(state, entry);
			if (isUrgent(method)) urgent.push(entry);
		}
	}
	addConnections(urgent, state, state.object, declared);
	if (state.hidden !== undefined) addConnections(urgent, state, state.hidden, declared);
	if (state.orphans !== undefined) addConnections(urgent, state, state.orphans, undefined);
	if (declared !== undefined || state.methods !== undefined) addOwnedUrgent(urgent, state, declared);
	return urgent;
}

/** A declared property that no field stores stands for the value that it gives. This marks that, or has it passed over. */
export function readDeclaredProperties(state: HolderState, declared: Declared, cleaned: Set<unknown>): void {
	for (const [name, isOwned] of declared) {
		const property = state.shape.properties.get(name);
		if (property === undefined || property.peek === undefined || property.field === name) continue;
		const [ok, value] = pcall(property.peek, state.object);
		if (!ok || value === undefined) continue;
		const [marked] = markedItems(state);
		if (marked.has(value)) continue;
		if (isOwned) markAsOwned(state, value);
		else cleaned.add(value);
	}
}
