/** `_setTrash` and `_takeTrash`: trash under a name. */
import { allFields } from "../core/fields";
import type { Slots, State } from "../core/model";
import { failArgument, liveObject, metaOf, receiver, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { clean } from "./clean";
import { kindOf } from "./kinds";
import { checkItem, refuseLateTrash } from "./mark";
import { addEntry, createSlot, emptySlot } from "./trash";

function checkName(object: Table, method: string, name: unknown): void {
	if (name === undefined || name !== name) failArgument(object, method, name, "a name for the slot");
}

export function slotsOf(state: State): Slots {
	return (state.slots ??= {
		byName: new Map(),
		byItem: new Map(),
		marked: new Set(state.trash ?? []),
		spent: new Map(),
	});
}

/** Puts an item under a name. Names that hold the same item share one slot. */
export function fillSlot(state: State, name: unknown, item: defined): void {
	const slots = slotsOf(state);
	let slot = slots.byItem.get(item);
	if (slot === undefined) {
		slot = createSlot(item);
		addEntry(state, slot, kindOf(item));
		slots.byItem.set(item, slot);
	}
	slot.holders += 1;
	slots.byName.set(name, slot);
}

/** Records that an item is cleaned, wherever else the object holds it. Returns false if it was already. */
function spend(state: State, slots: Slots, item: defined): boolean {
	if (state.job !== undefined) {
		if (state.job.done.has(item)) return false;
		state.job.done.add(item);
	}
	slots.marked.delete(item);
	state.orphans?.delete(item);
	for (const [key, value] of pairs(allFields(state.object))) {
		if (!rawequal(value, item)) continue;
		// The field's previous spent item has left it, and may have become an orphan.
		const previous = slots.spent.get(key);
		if (previous !== undefined) state.orphans?.delete(previous);
		slots.spent.set(key, item);
	}
	return true;
}

/** Keeps Destroy from cleaning again what a slot has cleaned and a field still holds, unless it is back in use. */
export function skipSpentItems(slots: Slots, done: Set<defined>): void {
	for (const [, item] of slots.spent) if (!slots.marked.has(item) && !slots.byItem.has(item)) done.add(item);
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
	if (old !== undefined) emptySlot(slots, slot!);
	slots.byName.delete(name);
	if (kind !== undefined) fillSlot(state, name, item as defined);
	if (old !== undefined && spend(state, slots, old)) clean(old, className, method);
	return item;
}

export function takeTrash(value: unknown, name: unknown): unknown {
	const method = "_takeTrash";
	const object = receiver(value, method);
	checkName(object, method, name);
	const slots = metaOf(object).slots;
	const slot = slots?.byName.get(name);
	if (slots === undefined || slot === undefined) return undefined;
	const item = slot.item;
	slots.byName.delete(name);
	slot.holders -= 1;
	if (slot.holders === 0 && item !== undefined) emptySlot(slots, slot);
	return item;
}
