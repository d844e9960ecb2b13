/** Hands the child what the super's object kept in its State: trash, protected keys, hooks and redirect. */
import { kindOf } from "../cleanup/kinds";
import { markItem } from "../cleanup/mark";
import { fillSlot, slotsOf } from "../cleanup/slots";
import { addItem, pendingItems } from "../cleanup/trash";
import type { Slots, State, Trash } from "../core/model";
import { leadsTo } from "../object/redirect";

function append<T extends defined>(list: T[] | undefined, more: T[] | undefined): T[] | undefined {
	return list !== undefined && more !== undefined ? [...list, ...more] : (list ?? more);
}

/** An item whose slot lost its name stays on the list, and so is cleaned by Destroy. */
function mergeSlots(state: State, from: Slots, alreadyHeld: Set<defined>, overwrite: boolean): void {
	const slots = slotsOf(state);
	for (const [name, { item, marked }] of from.byName) {
		if (item === undefined) continue;
		const rival = slots.byName.get(name);
		if (rival?.item === item) continue;
		if (rival?.item !== undefined) {
			markItem(state, overwrite ? rival.item : item, undefined);
			if (!overwrite) continue;
		}
		const isNew = !slots.byItem.has(item);
		fillSlot(state, name, item, kindOf(item));
		const slot = slots.byItem.get(item)!;
		slot.marked = marked || (isNew ? alreadyHeld.has(item) : slot.marked);
	}
	for (const [key, item] of from.spent) slots.spent.set([key], item);
}

function mergeTrash(state: State, from: Trash, overwrite: boolean): void {
	if (state.trash === undefined) {
		state.trash = from;
		return;
	}
	const alreadyHeld = new Set<defined>();
	for (const item of pendingItems(from)) {
		if (!from.slots?.byItem.has(item)) markItem(state, item, kindOf(item));
		else if (!addItem(state, item, kindOf(item))) alreadyHeld.add(item);
	}
	if (from.slots !== undefined) mergeSlots(state, from.slots, alreadyHeld, overwrite);
}

export function mergeState(state: State, from: State, overwrite: boolean): void {
	if (from.trash !== undefined) mergeTrash(state, from.trash, overwrite);
	if (from.protectedKeys !== undefined) {
		for (const key of from.protectedKeys) (state.protectedKeys ??= new Set()).add(key);
	}
	state.orphans = append(state.orphans, from.orphans);
	state.superHooks = append(state.superHooks, from.superHooks);
	state.destroying = append(state.destroying, from.destroying);
	const takesRedirect = from.redirect !== undefined && (overwrite || state.redirect === undefined);
	if (takesRedirect && !leadsTo(from.redirect, state.object)) state.redirect = from.redirect;
}
