/** `_setTrash` and `_takeTrash`: trash under a name. */
import { allFields } from "../core/fields";
import type { Slots, State } from "../core/model";
import { failArgument, liveObject, metaOf, receiver, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { clean } from "./clean";
import type { Kind } from "./kinds";
import { checkItem, refuseLateTrash } from "./mark";
import { addItem, countAsCleaned, removeItem, trashOf } from "./trash";

function checkName(object: Table, method: string, name: unknown): void {
	if (name === undefined || name !== name) failArgument(object, method, name, "a name for the slot");
}

export function slotsOf(state: State): Slots {
	return (trashOf(state).slots ??= { byName: new Map(), byItem: new Map(), spent: new Map() });
}

/** Puts an item in a slot that is empty. Names that hold the same item share one record. */
export function fillSlot(state: State, name: unknown, item: defined, kind: Kind | undefined): void {
	const slots = slotsOf(state);
	const added = addItem(state, item, kind);
	const slot = slots.byItem.get(item) ?? { item, holders: 0, marked: !added };
	slot.holders += 1;
	slots.byItem.set(item, slot);
	slots.byName.set(name, slot);
}

/** Lets go of an item that is about to be cleaned. Returns false if it has been cleaned already. */
function release(state: State, item: defined): boolean {
	const trash = trashOf(state);
	if (!removeItem(trash, item)) return false;
	if (state.job !== undefined) countAsCleaned(trash, item);
	for (const [key, value] of pairs(allFields(state.object))) {
		if (rawequal(value, item)) slotsOf(state).spent.set(key, item);
	}
	return true;
}

export function setTrash(value: unknown, name: unknown, item: unknown): unknown {
	const method = "_setTrash";
	const object = liveObject(value) ?? refuseLateTrash(value, method, item);
	checkName(object, method, name);
	const className = metaOf(object).shape.name;
	const kind = item !== undefined ? checkItem(className, method, item) : undefined;
	const state = stateOf(object, method);
	const slots = slotsOf(state);
	const old = slots.byName.get(name)?.item;
	if (rawequal(old, item)) return item;

	// The slot is settled before the old item's code runs, which may use the slot or destroy the object.
	const mustClean = old !== undefined && release(state, old);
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
	const slot = trash?.slots?.byName.get(name);
	const item = slot?.item;
	trash?.slots?.byName.delete(name);
	if (trash === undefined || slot === undefined || item === undefined) return undefined;
	slot.holders -= 1;
	if (slot.holders === 0) {
		trash.slots!.byItem.delete(item);
		if (!slot.marked) removeItem(trash, item);
	}
	return item;
}
