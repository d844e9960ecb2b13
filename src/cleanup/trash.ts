/** An object's list of items to clean: ordered, free of repeats, and rid of finished items as it grows. */
import type { State, Trash } from "../core/model";
import { isFinished, isUrgent, type Kind } from "./kinds";

/** The place of an item that has been cleaned, and must not be again. */
export const CLEANED = -1;

const MIN_LIMIT = 16;

export function trashOf(state: State): Trash {
	return (state.trash ??= { items: table.create(4), places: new Map(), limit: MIN_LIMIT });
}

/** Takes an item off the list and out of any slot. Returns whether it was still to be cleaned. */
export function removeItem(trash: Trash, item: defined): boolean {
	const slot = trash.slots?.byItem.get(item);
	if (slot !== undefined) {
		slot.item = undefined;
		trash.slots!.byItem.delete(item);
	}
	const place = trash.places.get(item);
	if (place === undefined || place === CLEANED) return false;
	trash.items[place] = false;
	trash.places.delete(item);
	return true;
}

/** Runs each time the list has doubled, so it costs a constant for each item. New tables free the old room. */
function dropFinished(trash: Trash): void {
	const items: defined[] = [];
	const places = new Map<defined, number>();
	for (const item of trash.items) {
		if (item === false) continue;
		if (isFinished(item)) removeItem(trash, item);
		else places.set(item, items.push(item) - 1);
	}
	if (trash.slots !== undefined) {
		for (const [name, slot] of trash.slots.byName) {
			if (slot.item === undefined) trash.slots.byName.delete(name);
		}
	}
	trash.items = items;
	trash.places = places;
	trash.limit = math.max(MIN_LIMIT, items.size() * 2);
	if (trash.firstUrgent !== undefined) trash.firstUrgent = 0;
}

/** Appends an item. Returns false if the list has it already, or Destroy has cleaned it. */
export function addItem(state: State, item: defined, kind: Kind | undefined): boolean {
	const trash = state.trash ?? trashOf(state);
	if (trash.places.has(item)) return false;
	// Not during Destroy, which walks the list by index.
	if (trash.items.size() >= trash.limit && state.job === undefined) dropFinished(trash);
	const place = trash.items.size();
	trash.items[place] = item;
	trash.places.set(item, place);
	if (isUrgent(kind)) trash.firstUrgent ??= place;
	return true;
}

/** Records that an item needs no cleaning, wherever else the object holds it. */
export function countAsCleaned(trash: Trash, item: defined): void {
	removeItem(trash, item);
	trash.places.set(item, CLEANED);
}

/** The items that are still to be cleaned, in order. */
export function pendingItems(trash: Trash | undefined): defined[] {
	return trash?.items.filter((item) => item !== false) ?? [];
}
