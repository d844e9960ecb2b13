/**
 * A hand-written Destroy often removes or replaces the object's metatable. The rest of Destroy needs it, so it is put
 * back.
 */
import type { Own, State } from "../core/state";
import { canSetMetatable, type Table, withMetatable } from "../core/tables";
import { borrowedArguments } from "../ownership/sweep";

export interface RestoringState extends State {
	/**
	 * The user's table, if a hook froze it after removing its metatable. Destroy then finishes on a private copy, which
	 * is `object`.
	 */
	original?: Table;
}

/** The table that the user knows as the object. */
export function userTableOf(state: Own<RestoringState>): Table {
	return state.original ?? state.object;
}

function putStateBack(state: Own<RestoringState>): void {
	const object = state.object;
	if (!canSetMetatable(object)) {
		const copy: Table = new Map();
		for (const [key, value] of pairs(object)) copy.set(key, value);
		borrowedArguments.set(copy, borrowedArguments.get(object)!);
		state.original = object;
		state.object = copy;
	}
	withMetatable(state.object, state);
}

/** Call this after the user's code has run, in case it has removed the object's metatable. */
export function restoreMetatable(state: Own<RestoringState>): void {
	if (getmetatable(state.object) !== state) putStateBack(state);
}
