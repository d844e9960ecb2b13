/**
 * An object's list of things to clean, in the order marked. An entry is an item or a slot. Marking only
 * appends: repeats and finished items are dropped as the list grows, and Destroy skips what it has done.
 */
import type { Kind, Slot, Slots, State } from "../core/model";
import { isFinished, kindOf, URGENT } from "./kinds";

/** The length at which a list is first tidied. */
export const MIN_LIMIT = 16;

const SLOT = {};

export function createSlot(item: defined): Slot {
	return setmetatable({ item, holders: 0 }, SLOT);
}

export function emptySlot(slots: Slots, slot: Slot): void {
	slots.byItem.delete(slot.item!);
	slot.item = undefined;
}

/** The item that an entry stands for, unless a slot has let go of it or cleaned it. */
export function itemOf(state: State, entry: defined): defined | undefined {
	const slots = state.slots;
	if (slots === undefined) return entry;
	if (getmetatable(entry as object) === SLOT) return (entry as Slot).item;
	return slots.marked.has(entry) ? entry : undefined;
}

/** Runs each time the list has doubled, so it costs a constant for each item. New tables free the old room. */
function tidy(state: State, trash: defined[]): defined[] {
	const kept: defined[] = [];
	const marked = new Set<defined>();
	const slots = state.slots;
	for (const entry of trash) {
		const item = itemOf(state, entry);
		if (item === undefined || marked.has(entry)) continue;
		const isSlot = !rawequal(item, entry);
		if (!isFinished(item)) {
			kept.push(entry);
			if (!isSlot) marked.add(item);
		} else if (isSlot) {
			emptySlot(slots!, entry as Slot);
		}
	}
	if (slots !== undefined) {
		slots.marked = marked;
		for (const [name, slot] of slots.byName) if (slot.item === undefined) slots.byName.delete(name);
	}
	state.trash = kept;
	state.trashLimit = math.max(MIN_LIMIT, kept.size() * 2);
	if (state.firstUrgent !== undefined) state.firstUrgent = 0;
	return kept;
}

export function addEntry(state: State, entry: defined, kind: Kind | undefined): void {
	let trash = (state.trash ??= table.create(4));
	// Not during Destroy, which walks the list by index.
	if (trash.size() >= (state.trashLimit ?? MIN_LIMIT) && state.job === undefined) trash = tidy(state, trash);
	if (URGENT.has(kind)) state.firstUrgent ??= trash.size();
	trash.push(entry);
}

export function addItem(state: State, item: defined, kind = kindOf(item)): void {
	addEntry(state, item, kind);
	if (state.slots !== undefined) state.slots.marked.add(item);
}

/** How many different items are still to be cleaned. */
export function countItems(state: State): number {
	const items = new Set<defined>();
	for (const entry of state.trash ?? []) {
		const item = itemOf(state, entry);
		if (item !== undefined && !state.job?.done.has(item)) items.add(item);
	}
	return items.size();
}
