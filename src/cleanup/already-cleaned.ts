/**
 * Remembers the items that a slot has cleaned, so that Destroy does not clean them a second time.
 *
 * Some cleanups are final, such as cancelling a thread. Destroy always skips those items. Others can be used again,
 * such as a Maid or a stopped Sound. Destroy skips such an item only if the object has held it, in a field or an owned
 * table, at every slot swap since. If the object let go of it and took it back, or marked it again, it counts as new.
 */
import { builtins } from "../core/builtins";
import { allFields, type FieldState } from "../core/fields";
import { isDestroyed, type Own, type State, usableObject } from "../core/state";
import { isFunction, isTable, lookUp, type Table, weakened, weakMap, withMetatable } from "../core/tables";
import { declaredFor, type OwnershipState } from "../ownership/declarations";
import {
	By,
	entryOf,
	isConnected,
	isConnectionOrThread,
	type Method,
	methodFor,
	walkEntries,
} from "../ownership/kinds";
import { forEachOwnedValue, heldIn, ownedMethod } from "../ownership/owned-values";
import { originalKey } from "../ownership/paths";
import { isEvent } from "../signals/signal";

// roblox-ts does not declare `rawlen`.
declare const rawlen: (list: Table) => number;

/**
 * Where a value was found: under a key of a table, or with `container` false, in a field. It is weak, because the
 * object may drop that table.
 */
interface Place {
	key: unknown;
	readonly container: Table | false | undefined;
}

export interface AlreadyCleanedState extends State {
	/** Each item that a slot has cleaned, with whether that cleanup was final. */
	alreadyCleaned?: Map<unknown, boolean>;
	/**
	 * The items whose cleanup was not final and which the object has held at every swap since, with where it holds
	 * them.
	 */
	stillHeld?: WantedItems;
	/** The tables that were empty when marked. */
	tables?: Map<defined, true>;
}

type SearchedState = Own<OwnershipState & FieldState & AlreadyCleanedState>;

/**
 * Whether an item can never be used again after it is cleaned in this way. A function, a Maid or a stopped Sound can.
 */
export function isFinalCleanup(item: unknown, method: Method | undefined, isNamed: boolean): boolean {
	if (method === By.CancellingThread || method === By.CancellingPromise) return true;
	if (!isTable(item)) return method === "Destroy" || method === "Disconnect";
	// A table that has a `Destroy` as well as a `Disconnect` is an object, and disconnecting only pauses it.
	if (isConnectionOrThread(method))
		return isConnected(item) !== undefined && (!isNamed || isConnectionOrThread(methodFor(item)));
	const isOurs = usableObject(item) !== undefined && lookUp(item, "Destroy") === builtins.get("Destroy");
	return isDestroyed(item) || (method === "Destroy" && (isOurs || isEvent(item)));
}

/**
 * The items that a search looks for. Each maps to false until it is found, and then to its place, followed by the
 * places of the tables around it.
 */
type WantedItems = Map<unknown, Place[] | false>;

/**
 * Finds the wanted items in one owned table. `originals` maps each table that `selectParts` made to the user's table,
 * since places must refer to the user's.
 */
function searchTable(wanted: WantedItems, root: Table, rootPlace?: Place, originals?: Map<unknown, Table>): void {
	const originalOf = (container: Table): Table => originals?.get(container) ?? container;
	function placeIn(container: Table, key: unknown): Place {
		return { key: originals?.has(container) ? originalKey(key) : key, container: originalOf(container) };
	}
	const places = new Map<unknown, Place | undefined>([[originalOf(root), rootPlace]]);
	function visit(entry: defined, container: Table, key: unknown): void {
		if (!wanted.has(entry)) return;
		const path: Place[] = [];
		let place: Place | undefined = placeIn(container, key);
		while (place) {
			path.push(weakened(place));
			place = places.get(place.container);
		}
		wanted.set(entry, path);
	}
	walkEntries(root, visit, undefined, (inner, container, key) => {
		const original = originalOf(inner as Table);
		if (!places.has(original) && !rawequal(original, originalOf(root)))
			places.set(original, placeIn(container, key));
		return true;
	});
}

/**
 * Finds the wanted items in the fields and owned tables. Luau gives no notice when a table changes, so searching is the
 * only way to know.
 */
function search(state: SearchedState, wanted: WantedItems): void {
	if (state.tables) for (const [root] of state.tables) searchTable(wanted, root as Table);
	const declared = declaredFor(state);
	if (declared) {
		const originals = new Map<unknown, Table>();
		function searchValue(root: unknown, key: unknown): void {
			const place: Place | undefined = key !== undefined ? { key, container: false } : undefined;
			if (ownedMethod(root) === By.Contents) searchTable(wanted, root as Table, place, originals);
		}
		forEachOwnedValue(state, declared, searchValue, originals);
	}
	if (state.unnamedValues) searchTable(wanted, state.unnamedValues);
	for (const [key, value] of pairs(allFields(state.object)))
		if (wanted.has(value)) wanted.set(value, [{ key, container: false }]);
}

/**
 * Whether a value is still in its place. An item of a list may have shifted, so the nearby positions are tried too, and
 * `place` is updated.
 */
function isAt(state: SearchedState, value: unknown, place: Place): boolean {
	const { key, container } = place;
	if (!container) return container === false && rawequal(heldIn(state.object, state.shape, key), value);
	if (rawequal(entryOf(key, rawget(container, key)), value)) return true;
	if (!typeIs(key, "number")) return false;
	for (const distance of $range(1, rawlen(container))) {
		place.key = rawequal(rawget(container, key - distance), value) ? key - distance : key + distance;
		if (rawequal(rawget(container, place.key), value)) return true;
	}
	return false;
}

function hasAnyMoved(state: SearchedState, held: WantedItems): boolean {
	for (const [item, path] of held) {
		let value = item;
		for (const place of path as Place[]) {
			if (!isAt(state, value, place)) return true;
			value = place.container;
		}
	}
	return false;
}

/**
 * Notes that a slot has cleaned an item, and forgets the earlier items that the object no longer holds. That needs a
 * search of the object, unless this cleanup was final and all the earlier items are still where they were.
 */
export function noteCleaned(state: SearchedState, item: defined, isFinal: boolean): void {
	state.alreadyCleaned ??= weakMap("ks");
	state.alreadyCleaned.set(item, isFinal);
	if (isFinal && (!state.stillHeld || !hasAnyMoved(state, state.stillHeld))) return;
	state.stillHeld ??= weakMap("k");
	const held = state.stillHeld;
	for (const [other] of held) held.set(other, false);
	if (!isFinal) held.set(item, false);
	search(state, held);
	for (const [other, place] of held) if (!place) held.delete(other);
}

export function putBackInUse(state: AlreadyCleanedState, item: defined): void {
	if (!state.alreadyCleaned) return;
	state.alreadyCleaned.delete(item);
	if (state.stillHeld) state.stillHeld.delete(item);
}

/**
 * Whether Destroy should skip the marks that were made of an item before a slot cleaned it. A function always runs once
 * for each mark.
 */
export function isMarkAlreadyCleaned(state: AlreadyCleanedState, item: defined): boolean {
	return state.alreadyCleaned !== undefined && state.alreadyCleaned.has(item) && !isFunction(item);
}

/** Whether Destroy should skip an item that it finds in a field or an owned table. */
export function isAlreadyCleaned(state: AlreadyCleanedState, item: unknown): boolean {
	const isFinal = state.alreadyCleaned && state.alreadyCleaned.get(item);
	// Some libraries' connections can be connected again.
	if (isFinal) return !isTable(item) || isDestroyed(item) || isConnected(item) !== true;
	return isFinal === false && state.stillHeld !== undefined && state.stillHeld.has(item);
}

/** Calls `visit` with each item that Destroy should skip, and whether its cleanup was final. */
export function forEachAlreadyCleaned(
	state: AlreadyCleanedState,
	visit: (item: defined, isFinal: boolean) => void,
): void {
	// A copy, since the collector may shrink the table during a loop.
	for (const [item, isFinal] of withMetatable(table.clone(state.alreadyCleaned!), undefined))
		if (isAlreadyCleaned(state, item)) visit(item as defined, isFinal);
}
