/** A hand-written Destroy often removes or replaces the object's metatable, and the rest of Destroy needs it. */
import type { Own, State } from "../core/state";
import { canSetMetatable, type Table, withMetatable } from "../core/tables";
import { onLoan } from "../ownership/sweep";

export interface ReclaimState extends State {
	/** The user's table, where it would not take its State back. `object` is then a copy that only Destroy has. */
	original?: Table;
}

/** The table that the user knows as the object. */
export function identityOf(state: Own<ReclaimState>): Table {
	return state.original ?? state.object;
}

function takeBack(state: Own<ReclaimState>): void {
	const object = state.object;
	if (!canSetMetatable(object)) {
		const copy: Table = new Map();
		for (const [key, value] of pairs(object)) copy.set(key, value);
		onLoan.set(copy, onLoan.get(object)!);
		state.original = object;
		state.object = copy;
	}
	withMetatable(state.object, state);
}

/** Call this after the user's code has run. */
export function reclaim(state: Own<ReclaimState>): void {
	if (getmetatable(state.object) !== state) takeBack(state);
}
