/**
 * An item that a slot has cleaned is spent. Its marks so far lapse, and Destroy passes it over in the fields and
 * owned tables for as long as one of them has had it ever since. Marking it again puts it back in use.
 */
import { builtins } from "../core/builtins";
import { allFields, type FieldState, ownField } from "../core/fields";
import { isDestroyed, liveObject, type Own, type State } from "../core/state";
import { isFunction, isTable, lookUp, type Table, weakMap, withMetatable } from "../core/tables";
import { By, isConnected, isUrgent, type Method, walkEntries } from "../ownership/kinds";
import { declaredFor, ownedMethod, type OwnershipState } from "../ownership/rules";
import { isEvent } from "../signals/signal";

export interface SpentState extends State {
	/** For each spent item, the number of the last search that found it, or FOR_GOOD. */
	spent?: Map<unknown, number>;
	searches?: number;
	/** The tables that were empty when marked. */
	tables?: Map<defined, true>;
}

type SearchedState = Own<OwnershipState & FieldState & SpentState>;

/** For an item that cannot be used again, so that it does not matter what holds it. */
const FOR_GOOD = math.huge;

/** Whether cleaning an item in this way is the end of it. A function, a Maid or a stopped Sound may serve again. */
export function endsItem(item: unknown, method: Method | undefined): boolean {
	if (method === By.CancellingThread || method === By.CancellingPromise) return true;
	if (!isTable(item)) return method === "Destroy" || method === "Disconnect";
	if (isUrgent(method)) return isConnected(item) !== undefined;
	const isOurs = liveObject(item) !== undefined && lookUp(item, "Destroy") === builtins.get("Destroy");
	return isDestroyed(item) || (method === "Destroy" && (isOurs || isEvent(item)));
}

/** Renews the spent items that a field or an owned table has. Luau gives no notice of what those gain, so only this can tell. */
function search(state: SearchedState, spent: Map<unknown, number>, last: number): void {
	function visit(value: unknown): void {
		if (spent.get(value) === last) spent.set(value, last + 1);
	}
	for (const [, value] of pairs(allFields(state.object))) visit(value);
	if (state.orphans) for (const [, value] of state.orphans) visit(value);
	if (state.tables) for (const [root] of state.tables) walkEntries(root as Table, visit);
	const declared = declaredFor(state);
	if (!declared) return;
	for (const [key, isOwned] of declared) {
		const root = isOwned && ownField(state.object, key);
		if (ownedMethod(root) === By.Contents) walkEntries(root as Table, visit);
	}
}

/** Records that an item has been cleaned. Unless that has ended it, this searches the object. */
export function spend(state: SearchedState, item: defined, isEnded: boolean): void {
	state.spent ??= weakMap("ks");
	const { spent, searches = 0 } = state;
	spent.set(item, isEnded ? FOR_GOOD : searches);
	if (isEnded) return;
	state.searches = searches + 1;
	search(state, spent, searches);
}

export function putBackInUse(state: SpentState, item: defined): void {
	if (state.spent) state.spent.delete(item);
}

/** Whether an item's marks no longer count. A function runs for each of its marks regardless. */
export function hasLapsed(state: SpentState, item: defined): boolean {
	return state.spent !== undefined && state.spent.has(item) && !isFunction(item);
}

/** Whether a field or an owned table that has the item does not count either. */
export function isSpent(state: SpentState, item: unknown): boolean {
	const found = state.spent && state.spent.get(item);
	// Some libraries' connections can be connected again.
	if (found === FOR_GOOD) return !isTable(item) || isDestroyed(item) || isConnected(item) !== true;
	return found !== undefined && found === state.searches;
}

/** Calls `visit` with each item that `isSpent`, and whether it has been ended. */
export function forEachSpent(state: SpentState, visit: (item: defined, isEnded: boolean) => void): void {
	// A copy, since the collector may shrink the table during a loop.
	for (const [item, found] of withMetatable(table.clone(state.spent!), undefined))
		if (isSpent(state, item)) visit(item as defined, found === FOR_GOOD);
}
