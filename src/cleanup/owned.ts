/**
 * Walks what an object owns besides its marks: the fields that are declared owned, and the tables that were marked
 * empty.
 */
import { doNothing, isInstance, type Table } from "../core/tables";
import { type Declared, declaredFor } from "../ownership/declarations";
import { isPlayerInGame } from "../ownership/instances";
import { By, type Method, type Visitor, walkContents } from "../ownership/kinds";
import { wasItem, rememberItem } from "../ownership/known-items";
import { forEachOwnedValue, isCleanable, ownedMethod } from "../ownership/owned-values";
import { type HolderState, markedItems } from "./trash";

/** Calls `visit` with an item, or with each item of a table that is not in `skipped`. */
export function forEachItem(value: unknown, method: Method | undefined, visit: Visitor, skipped?: Set<unknown>): void {
	if (method === By.Contents) {
		if (wasItem(value)) return;
		const visitItem: Visitor = (item, itemMethod, container, key) => {
			rememberItem(item);
			if (isCleanable(item) && !(isInstance(item) && isPlayerInGame(item)))
				visit(item, itemMethod, container, key);
		};
		walkContents(value as Table, visitItem, undefined, (inner) => !wasItem(inner), skipped);
	} else if (method !== undefined) {
		rememberItem(value);
		visit(value as defined, method);
	}
}

/** Whether `forEachOwned` could find anything. Asking first saves most Destroys from making a closure for it. */
export function mayOwnMore(state: HolderState, declared: Declared | undefined): boolean {
	return declared !== undefined || state.tables !== undefined;
}

/**
 * Calls `visit` with each item in the fields that are declared owned, and in the tables that were marked empty. Items
 * in tables are skipped if they have been cleaned.
 */
export function forEachOwned(state: HolderState, declared: Declared | undefined, visit: Visitor): void {
	const cleaned = state.job!.cleaned;
	if (declared) forEachOwnedValue(state, declared, (value) => forEachItem(value, ownedMethod(value), visit, cleaned));
	if (state.tables) for (const [item] of state.tables) forEachItem(item, ownedMethod(item), visit, cleaned);
}

/**
 * Remembers which tables are items, before a hook or a listener can destroy them and so make them look like plain
 * tables.
 */
export function rememberOwnedItems(state: HolderState): void {
	const declared = declaredFor(state);
	if (mayOwnMore(state, declared)) forEachOwned(state, declared, doNothing);
}

/**
 * For the checks, the values that Destroy does not have to guess about. `marked` has those that are marked or skipped,
 * and `known` has the declared ones too.
 */
export function accountedFor(state: HolderState, cleaned: Set<unknown>): [marked: Set<unknown>, known: Set<unknown>] {
	const [marked] = markedItems(state);
	for (const item of cleaned) marked.add(item);
	const known = table.clone(marked);
	forEachOwned(state, declaredFor(state), (item) => known.add(item));
	return [marked, known];
}
