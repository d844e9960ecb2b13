/** `_setTrash` and `_takeTrash`: trash under a name. */
import { classNameOf, failArgument, findOwnState, ownState, receiver, usableObject } from "../core/state";
import { isEmpty, type Table, withMetatable } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { runCheck } from "../diagnostics/run-check";
import { checkSlotName } from "../diagnostics/slot-names";
import type { Method } from "../ownership/kinds";
import { forEachAlreadyCleaned, isFinalCleanup, isMarkAlreadyCleaned, noteCleaned } from "./already-cleaned";
import { clean } from "./clean";
import { checkItem, methodNameIn, refuseLateTrash } from "./mark";
import {
	addEntry,
	addItem,
	asSlot,
	emptySlot,
	type HolderState,
	noteHandedOver,
	readEntry,
	type Slot,
	SLOT,
	slotHolding,
	type TrashState,
} from "./trash";

function checkName(object: Table, caller: string, name: unknown): void {
	if (name === undefined || name !== name) failArgument(classNameOf(object), caller, name, "a name for the slot");
}

function slotNamed(state: TrashState, name: unknown): Slot | undefined {
	return state.slots && state.slots.byName.get(name);
}

/** Puts an item under a name that holds nothing. Names that hold the same item share one slot. */
function fillSlot(state: TrashState, name: unknown, item: defined, method: Method | undefined): void {
	state.slots ??= { byName: new Map(), byItem: new Map() };
	const known = slotHolding(state, item);
	const slot = known ?? withMetatable({ item, method, names: new Set() }, SLOT);
	slot.names.add(name);
	state.slots.byItem.set(item, slot);
	state.slots.byName.set(name, slot);
	noteHandedOver(item, method);
	if (!known) addEntry(state, slot);
}

/** Takes one name away from a slot. A slot that has no names left lets go of its item. */
function release(state: TrashState, name: unknown, slot: Slot): void {
	state.slots!.byName.delete(name);
	slot.names.delete(name);
	if (isEmpty(slot.names)) emptySlot(state, slot);
}

/** Takes an item out of its slot because it is being cleaned, and keeps Destroy from cleaning it again. */
export function takeOutOfUse(state: HolderState, item: defined, isFinal: boolean): void {
	const slot = slotHolding(state, item);
	if (slot) emptySlot(state, slot);
	if (state.job) state.job.cleaned.add(item);
	else noteCleaned(state, item, isFinal);
}

/** The arguments after the item, in which a method may be named. */
function methodNameAfterItem(className: string, _?: unknown, ...varargs: unknown[]): Method | undefined {
	return methodNameIn(className, "_setTrash", ...varargs);
}

/** The item is among `varargs`, so that `_setTrash(name, nil)` can be told from `_setTrash(name)`. */
export function setTrash(value: unknown, name: unknown, ...varargs: [item?: unknown]): unknown {
	const caller = "_setTrash";
	const [item] = select(1, ...varargs);
	const object = usableObject(value) ?? refuseLateTrash(value, caller, ...varargs);
	checkName(object, caller, name);
	const className = classNameOf(object);
	const named = select("#", ...varargs) > 1 ? methodNameAfterItem(className, ...varargs) : undefined;
	const isItem = item !== undefined && checkItem(className, caller, item, named);
	const state = ownState<HolderState>(object, caller);
	const slot = slotNamed(state, name);
	if (!slot) {
		if (isItem) fillSlot(state, name, item as defined, named);
		else if (checks.recording && select("#", ...varargs) === 0) runCheck(checkSlotName, state, name);
	} else if (!rawequal(slot.item, item)) {
		// The slot is updated before the old item is cleaned, because that item's code may use the slot or destroy the
		// object.
		const [old, method] = readEntry(state, slot);
		const isCleaned = state.job !== undefined && state.job.cleaned.has(old);
		takeOutOfUse(state, old, isFinalCleanup(old, method, slot.method !== undefined));
		if (isItem) fillSlot(state, name, item as defined, named);
		if (method !== undefined && !isCleaned) clean(className, caller, old, method);
	}
	return item;
}

export function takeTrash(value: unknown, name: unknown): unknown {
	const caller = "_takeTrash";
	const object = receiver(value, caller);
	checkName(object, caller, name);
	const state = findOwnState<TrashState>(object);
	const slot = state && slotNamed(state, name);
	if (!slot) return undefined;
	const item = slot.item;
	release(state!, name, slot);
	return item;
}

/**
 * Moves a super's slot to the child. If both use the same name, the item that loses it is marked instead, so that
 * Destroy still cleans it.
 */
function moveSlot(slot: Slot, to: TrashState, overwrite: boolean): void {
	for (const name of slot.names) {
		const rival = slotNamed(to, name);
		if (rival && rawequal(rival.item, slot.item)) continue;
		if (rival) {
			const loser = overwrite ? rival : slot;
			addItem(to, loser.item!, loser.method);
			if (!overwrite) continue;
			release(to, name, rival);
		}
		fillSlot(to, name, slot.item!, slot.method);
	}
}

/** Hands a super's trash and slots to the child, after the child's own. */
export function moveTrash(from: HolderState, to: HolderState, overwrite: boolean): void {
	if (!to.trash && !to.alreadyCleaned && !from.alreadyCleaned && !from.slots && !from.methods) {
		to.trash = from.trash; // Nothing can clash, so the child takes the list as it is.
	} else if (from.trash) {
		for (const entry of from.trash) {
			const slot = from.slots && asSlot(entry);
			if (slot) {
				if (slot.item !== undefined) moveSlot(slot, to, overwrite);
			} else if (!isMarkAlreadyCleaned(from, entry)) {
				addItem(to, entry, from.methods && from.methods.get(entry));
			}
		}
	}
	if (!from.alreadyCleaned) return;
	forEachAlreadyCleaned(from, (item, isFinal) => {
		if (!slotHolding(from, item)) takeOutOfUse(to, item, isFinal);
	});
}
