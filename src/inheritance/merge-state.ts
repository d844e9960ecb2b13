/** Hands the child what the super's object kept in its State: trash, protected keys, hooks and redirect. */
import { fillSlot, slotsOf } from "../cleanup/slots";
import { addItem, itemOf } from "../cleanup/trash";
import type { State } from "../core/model";
import { leadsTo } from "../access/redirected";

function append<T extends defined>(list: T[] | undefined, more: T[] | undefined): T[] | undefined {
	return list !== undefined && more !== undefined ? [...list, ...more] : (list ?? more);
}

/** An item that loses its slot's name is marked instead, so that Destroy still cleans it. */
function mergeSlot(state: State, name: unknown, item: defined, overwrite: boolean): void {
	const rival = slotsOf(state).byName.get(name)?.item;
	if (rawequal(rival, item)) return;
	if (rival !== undefined) addItem(state, overwrite ? rival : item);
	if (rival === undefined || overwrite) fillSlot(state, name, item);
}

function mergeTrash(state: State, from: State, trash: defined[], overwrite: boolean): void {
	const namesOf = new Map<defined, defined[]>();
	if (from.slots !== undefined) {
		for (const [name, slot] of from.slots.byName)
			namesOf.set(slot, [...(namesOf.get(slot) ?? []), name as defined]);
		// Under a key of its own, so that it displaces none of the child's.
		for (const [, item] of from.slots.spent) slotsOf(state).spent.set({}, item);
	}
	for (const entry of trash) {
		const item = itemOf(from, entry);
		if (item === undefined) continue;
		const names = namesOf.get(entry);
		if (names === undefined) addItem(state, item);
		else for (const name of names) mergeSlot(state, name, item, overwrite);
	}
}

export function mergeState(state: State, from: State, overwrite: boolean): void {
	if (from.trash !== undefined) mergeTrash(state, from, from.trash, overwrite);
	if (from.protectedKeys !== undefined) {
		for (const key of from.protectedKeys) (state.protectedKeys ??= new Set()).add(key);
	}
	if (from.orphans !== undefined) for (const [value] of from.orphans) (state.orphans ??= new Map()).set(value, value);
	state.superHooks = append(state.superHooks, from.superHooks);
	state.destroying = append(state.destroying, from.destroying);
	const takesRedirect = from.redirect !== undefined && (overwrite || state.redirect === undefined);
	if (takesRedirect && !leadsTo(from.redirect, state.object)) state.redirect = from.redirect;
}
