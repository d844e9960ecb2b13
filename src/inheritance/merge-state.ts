/** Hands the child what the super's object kept in its State: trash, protected keys, hooks and redirect. */
import { markItem } from "../cleanup/mark";
import { fillSlot, slotsOf } from "../cleanup/slots";
import { pendingItems } from "../cleanup/trash";
import type { Kind, State, Trash } from "../core/model";
import { leadsTo } from "../object/redirect";

function append<T extends defined>(list: T[] | undefined, more: T[] | undefined): T[] | undefined {
	return list !== undefined && more !== undefined ? [...list, ...more] : (list ?? more);
}

/** Returns whether the child has the item under that name now. One that loses a name stays on the list. */
function mergeSlot(state: State, name: unknown, item: defined, kind: Kind, overwrite: boolean): boolean {
	const rival = slotsOf(state).byName.get(name);
	if (rival?.item !== undefined) {
		if (rawequal(rival.item, item)) return true;
		if (!overwrite) return false;
		rival.marked = true;
	}
	fillSlot(state, name, item, kind);
	return true;
}

function mergeTrash(state: State, from: Trash, overwrite: boolean): void {
	if (state.trash === undefined) {
		state.trash = from;
		return;
	}
	const namesOf = new Map<defined, defined[]>();
	if (from.slots !== undefined) {
		for (const [name, { item }] of from.slots.byName) {
			if (item !== undefined) namesOf.set(item, [...(namesOf.get(item) ?? []), name as defined]);
		}
		// Under a key of its own, so that it displaces none of the child's.
		for (const [, item] of from.slots.spent) slotsOf(state).spent.set({}, item);
	}
	for (const item of pendingItems(from)) {
		const kind = from.kinds.get(item) as Kind;
		const names = namesOf.get(item) ?? [];
		const kept = names.filter((name) => mergeSlot(state, name, item, kind, overwrite));
		if (kept.size() < names.size() || (from.slots?.byItem.get(item)?.marked ?? true)) markItem(state, item, kind);
	}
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
