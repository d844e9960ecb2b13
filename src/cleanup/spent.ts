/** Keeps the record of what slots have cleaned small. */
import type { FieldState } from "../core/fields";
import type { Own } from "../core/state";
import { type Table, weakMap } from "../core/tables";
import { By, walkContents } from "../ownership/kinds";
import { declaredFor, ownedMethod, type OwnershipState } from "../ownership/rules";
import type { TrashState } from "./trash";

/** How many of the object's values one swap pays for. One that holds more is searched at only some of its swaps. */
const SWAP_ALLOWANCE = 32;

/** Forgets the cleaned items that the object no longer holds in any other way. */
export function forgetUnheld(state: Own<FieldState & OwnershipState & TrashState>): void {
	const spent = state.spent!;
	spent.debt -= SWAP_ALLOWANCE;
	if (spent.debt > 0) return;

	const items = spent.items;
	const declared = declaredFor(state);
	spent.items = weakMap("k");
	spent.debt = 0;
	function keep(value: unknown): void {
		spent.debt += 1;
		if (items.has(value)) spent.items.set(value, true);
	}
	function keepFields(fields: Table): void {
		for (const [key, value] of pairs(fields)) {
			keep(value);
			const isOwned = declared !== undefined && declared.get(key) === true;
			if (isOwned && ownedMethod(value) === By.Contents) walkContents(value as Table, keep);
		}
	}

	keepFields(state.object);
	if (state.hidden !== undefined) keepFields(state.hidden);
	if (state.orphans !== undefined) for (const [, value] of state.orphans) keep(value);
	for (const entry of state.trash ?? []) {
		keep(entry);
		if (state.methods !== undefined && state.methods.get(entry) === By.Contents) walkContents(entry as Table, keep);
	}
}
