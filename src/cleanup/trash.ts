/**
 * An object's list of things to clean, in the order marked. An entry is an item or a slot. Marking only
 * appends: repeats and finished items are dropped as the list grows, and Destroy skips what it has done.
 */
import type { FieldState } from "../core/fields";
import { isDestroyed, type Own } from "../core/state";
import { isFunction, isTable, metaField, weakMap } from "../core/tables";
import type { OwnershipState } from "../ownership/declarations";
import {
	By,
	hasMethod,
	isConnected,
	isConnectionOrThread,
	isFinished,
	type Method,
	methodFor,
} from "../ownership/kinds";
import { rememberItem } from "../ownership/known-items";
import { ownedMethod } from "../ownership/owned-values";
import { disconnect } from "../signals/signal";
import {
	type AlreadyCleanedState,
	forEachAlreadyCleaned,
	isAlreadyCleaned,
	isMarkAlreadyCleaned,
	putBackInUse,
} from "./already-cleaned";

export interface Slot {
	item?: defined;
	method?: Method;
	/** The names that hold it. */
	readonly names: Set<unknown>;
}

export interface TrashState extends AlreadyCleanedState {
	trash?: defined[];
	/** The length at which the list is next tidied. */
	trashLimit?: number;
	/** The marked items that are not cleaned in their usual way. */
	methods?: Map<defined, Method>;
	slots?: { readonly byName: Map<unknown, Slot>; readonly byItem: Map<defined, Slot> };
	/** Present once Destroy has begun. */
	job?: { readonly cleaned: Set<unknown> };
	/**
	 * Set once an object that stays usable has been destroyed. It cleans whatever is marked on the object afterwards.
	 */
	cleanLate?: (state: never, trash: defined[]) => void;
}

export type HolderState = Own<OwnershipState & FieldState & TrashState>;

const MIN_TRASH_LIMIT = 16;

/**
 * The tables that were not connected when they were marked. Such a table may be a client that connects later, so it is
 * never dropped as finished.
 */
const unconnected = weakMap<defined, true>("k");

/** The metatable that tells a slot from an item. */
export const SLOT = {};

export function asSlot(entry: defined): Slot | undefined {
	return rawequal(getmetatable(entry as object), SLOT) ? (entry as Slot) : undefined;
}

export function slotHolding(state: TrashState, item: defined): Slot | undefined {
	return state.slots && state.slots.byItem.get(item);
}

export function emptySlot(state: TrashState, slot: Slot): void {
	for (const name of slot.names) state.slots!.byName.delete(name);
	const item = slot.item!;
	state.slots!.byItem.delete(item);
	slot.item = undefined;
}

/**
 * How to clean an item, given the method that was named for it, if any. Nil if the item has lost that method, as a
 * destroyed Janitor does.
 */
export function usableMethod(item: defined, named: Method | undefined): Method | undefined {
	if (named === undefined) return methodFor(item);
	if (named !== By.Contents) return hasMethod(item, named) && !isDestroyed(item) ? named : undefined;
	// A table that was empty when it was marked may have gained a cleanup method since.
	const gained = methodFor(item);
	return gained !== undefined ? gained : named;
}

/** The item that an entry stands for, and how to clean it. The method is nil if there is nothing to do. */
export function readEntry(state: TrashState, entry: defined): LuaTuple<[defined, Method | undefined]> {
	const slot = state.slots && asSlot(entry);
	if (slot) return $tuple(slot.item!, slot.item !== undefined ? usableMethod(slot.item, slot.method) : undefined);
	if (isMarkAlreadyCleaned(state, entry)) return $tuple(entry, undefined);
	return $tuple(entry, usableMethod(entry, state.methods && state.methods.get(entry)));
}

/**
 * Drops the finished and repeated entries. It runs only when the list has doubled, so each mark costs a constant. It
 * builds a new list, because Luau does not shrink a table that has been emptied.
 */
function tidy(state: TrashState, trash: defined[]): defined[] {
	const kept: defined[] = [];
	const seen = new Set<defined>();
	for (const entry of trash) {
		// A function runs once for each time that it was marked.
		if (!isFunction(entry)) {
			if (seen.has(entry)) continue;
			seen.add(entry);
			const [item, method] = readEntry(state, entry);
			if (isFinished(item, method) && (method === undefined || !unconnected.get(item))) {
				const slot = asSlot(entry);
				if (slot && slot.item !== undefined) emptySlot(state, slot);
				continue;
			}
		}
		kept.push(entry);
	}
	state.trash = kept;
	state.trashLimit = kept.size() * 2;
	return kept;
}

export function addEntry(state: TrashState, entry: defined): void {
	let trash = state.trash;
	if (!trash) {
		trash = table.create(4);
		state.trash = trash;
	} else if (trash.size() >= MIN_TRASH_LIMIT && !state.job && !state.cleanLate) {
		// The list is not tidied during Destroy, which remembers its position in it, nor afterwards, when it is about
		// to be cleaned anyway.
		if (state.trashLimit === undefined || trash.size() >= state.trashLimit) trash = tidy(state, trash);
	}
	trash.push(entry);
	// Every late mark schedules the cleaning, because the script that made an earlier mark may end before its
	// `task.defer` runs.
	if (state.cleanLate) task.defer(state.cleanLate, state as never, trash);
}

/**
 * Notes that a marked table is an item, and whether it is connected. Neither can be asked later, once it has been
 * destroyed.
 */
export function noteHandedOver(item: defined, named: Method | undefined): void {
	if (!isTable(item) || metaField(item, "Disconnect") === disconnect) return;
	if (named !== By.Contents && getmetatable(item) !== undefined) rememberItem(item);
	if (isConnectionOrThread(usableMethod(item, named)) && isConnected(item) === false) unconnected.set(item, true);
}

/** Marks an item. If a slot cleaned it earlier, it now counts as new, and will be cleaned again. */
export function addItem(state: TrashState, item: defined, method?: Method): void {
	putBackInUse(state, item);
	if (method !== undefined) {
		state.methods ??= weakMap("k");
		state.methods.set(item, method);
	}
	if (method === By.Contents) {
		state.tables ??= weakMap("k");
		state.tables.set(item, true);
	}
	noteHandedOver(item, method);
	addEntry(state, item);
}

/** Marks a value that is declared owned, but has no field to be found in. */
export function markAsOwned(state: TrashState, value: unknown): void {
	const method = ownedMethod(value);
	if (method !== undefined && !isAlreadyCleaned(state, value))
		addItem(state, value as defined, method === By.Contents ? method : undefined);
}

/**
 * Prepares for Destroy to skip what slots have cleaned: it drops those items' marks, and adds them to `cleaned` unless
 * they are back in a slot.
 */
export function skipAlreadyCleaned(state: TrashState, cleaned: Set<unknown>): void {
	const kept: defined[] = [];
	for (const entry of state.trash ?? []) if (!isMarkAlreadyCleaned(state, entry)) kept.push(entry);
	forEachAlreadyCleaned(state, (item) => {
		if (!slotHolding(state, item)) cleaned.add(item);
		rememberItem(item);
	});
	state.trash = kept;
	state.alreadyCleaned = undefined;
}

export function forgetTrash(state: TrashState): void {
	state.trash = undefined;
	state.trashLimit = undefined;
	state.methods = undefined;
	state.slots = undefined;
	state.alreadyCleaned = undefined;
	state.stillHeld = undefined;
	state.tables = undefined;
}

/**
 * The marked items that have still to be cleaned, and how many cleanups that is. A function counts once for each mark.
 */
export function markedItems(state: TrashState): LuaTuple<[Set<unknown>, number]> {
	const items = new Set<unknown>();
	let count = 0;
	for (const entry of state.trash ?? []) {
		const [item, method] = readEntry(state, entry);
		if (method === undefined) continue;
		if (!items.has(item) || isFunction(item)) count += 1;
		items.add(item);
	}
	return $tuple(items, count);
}
