/** An object's list of items to clean: ordered, free of repeats, and rid of finished items as it grows. */
import type { Kind, State, Trash } from "../core/model";
import { roomForFour } from "../core/tables";
import { isFinished, URGENT } from "./kinds";

const MIN_LIMIT = 16;

export function trashOf(state: State): Trash {
	return (state.trash ??= { items: table.create(4), kinds: roomForFour() });
}

/** Runs each time the list has doubled, so it costs a constant for each item. New tables free the old room. */
function dropFinished(trash: Trash): void {
	const items: defined[] = [];
	const kinds = new Map<defined, Kind>();
	const slots = trash.slots;
	for (const item of trash.items) {
		if (item === false) continue;
		const kind = trash.kinds.get(item) as Kind;
		const slot = slots?.byItem.get(item);
		if (!isFinished(item, kind)) {
			items.push(item);
			kinds.set(item, kind);
			if (slot !== undefined) slot.place = items.size() - 1;
		} else if (slot !== undefined) {
			slot.item = undefined;
			slots!.byItem.delete(item);
		}
	}
	if (slots !== undefined) {
		for (const [name, slot] of slots.byName) if (slot.item === undefined) slots.byName.delete(name);
	}
	trash.items = items;
	trash.kinds = kinds;
	trash.limit = math.max(MIN_LIMIT, items.size() * 2);
	if (trash.firstUrgent !== undefined) trash.firstUrgent = 0;
}

/** Appends an item. Returns false if the list has it already, or Destroy has cleaned it. */
export function addItem(state: State, item: defined, kind: Kind): boolean {
	const trash = trashOf(state);
	if (trash.kinds.has(item)) return false;
	// Not during Destroy, which walks the list by index.
	const size = trash.items.size();
	if (size >= MIN_LIMIT && size >= (trash.limit ?? 0) && state.job === undefined) dropFinished(trash);
	if (URGENT.has(kind)) trash.firstUrgent ??= trash.items.size();
	trash.items.push(item);
	trash.kinds.set(item, kind);
	return true;
}

/** The items that are still to be cleaned, in order. */
export function pendingItems(trash: Trash | undefined): defined[] {
	return trash?.items.filter((item) => item !== false && trash.kinds.get(item) !== false) ?? [];
}
