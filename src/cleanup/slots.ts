/** `_setTrash` and `_takeTrash`: trash under a name. A slot's item is on the trash list like any other. */
import { allFields } from "../core/fields";
import type { Kind, Slot, Slots, State, Trash } from "../core/model";
import { failArgument, liveObject, metaOf, receiver, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { clean } from "./clean";
import { checkItem, refuseLateTrash } from "./mark";
import { addItem, trashOf } from "./trash";

function checkName(object: Table, method: string, name: unknown): void {
	if (name === undefined || name !== name) failArgument(object, method, name, "a name for the slot");
}

export function slotsOf(state: State): Slots {
	return (trashOf(state).slots ??= { byName: new Map(), byItem: new Map(), spent: new Map() });
}

/** Puts an item under a name. Names that hold the same item share one record. */
export function fillSlot(state: State, name: unknown, item: defined, kind: Kind): Slot {
	const slots = slotsOf(state);
	const added = addItem(state, item, kind);
	const place = added ? state.trash!.items.size() - 1 : undefined;
	const slot = slots.byItem.get(item) ?? { item, holders: 0, marked: !added, place };
	slot.holders += 1;
	slots.byItem.set(item, slot);
	slots.byName.set(name, slot);
	return slot;
}

/** Takes a slot's item off the list, unless Destroy has cleaned it. Returns whether it did. */
function unlist(trash: Trash, slot: Slot, item: defined): boolean {
	if (trash.kinds.get(item) === false) return false;
	const place = slot.place ?? trash.items.findIndex((other) => rawequal(other, item));
	trash.items[place] = false;
	trash.kinds.delete(item);
	return true;
}

/** Empties every slot that has the item, which is about to be cleaned. Returns false if it has been already. */
function release(state: State, slot: Slot, item: defined): boolean {
	const [trash, slots] = [trashOf(state), slotsOf(state)];
	slot.item = undefined;
	slots.byItem.delete(item);
	if (!unlist(trash, slot, item)) return false;
	if (state.job !== undefined) trash.kinds.set(item, false);
	for (const [key, value] of pairs(allFields(state.object))) {
		if (rawequal(value, item)) slots.spent.set(key, item);
	}
	return true;
}

/** Keeps Destroy from cleaning again what a slot has cleaned, where a field still holds it. */
export function skipSpentItems(trash: Trash, slots: Slots): void {
	for (const [, item] of slots.spent) if (!trash.kinds.has(item)) trash.kinds.set(item, false);
}

export function setTrash(value: unknown, name: unknown, item: unknown): unknown {
	const method = "_setTrash";
	const object = liveObject(value) ?? refuseLateTrash(value, method, item);
	checkName(object, method, name);
	const className = metaOf(object).shape.name;
	const kind = item !== undefined ? checkItem(className, method, item) : undefined;
	const state = stateOf(object, method);
	const slots = slotsOf(state);
	const slot = slots.byName.get(name);
	const old = slot?.item;
	if (rawequal(old, item)) return item;

	// The slot is settled before the old item's code runs, which may use the slot or destroy the object.
	const mustClean = old !== undefined && release(state, slot!, old);
	slots.byName.delete(name);
	if (kind !== undefined) fillSlot(state, name, item as defined, kind);
	if (mustClean) clean(old, className, method);
	return item;
}

export function takeTrash(value: unknown, name: unknown): unknown {
	const method = "_takeTrash";
	const object = receiver(value, method);
	checkName(object, method, name);
	const trash = metaOf(object).trash;
	if (trash?.slots === undefined) return undefined;
	const slot = trash.slots.byName.get(name);
	trash.slots.byName.delete(name);
	if (slot?.item === undefined) return undefined;
	slot.holders -= 1;
	if (slot.holders === 0) {
		trash.slots.byItem.delete(slot.item);
		if (!slot.marked) unlist(trash, slot, slot.item);
	}
	return slot.item;
}
