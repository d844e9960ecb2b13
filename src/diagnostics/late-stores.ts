/**
 * The checks of an object that has `UsableAfterDestroy`, once it has been destroyed. Nothing cleans what is stored in
 * its fields from then on, and a second Destroy does nothing.
 */
import { hasWarned } from "../class/levels";
import type { FieldState } from "../core/fields";
import { messages } from "../core/messages";
import { findOwnState, type Own, usableObject } from "../core/state";
import { doNothing, isInstance, isTable, type Table, weakMap } from "../core/tables";
import { declaredFor, type OwnershipState } from "../ownership/declarations";
import { belongsToEngine } from "../ownership/instances";
import { By, isContainer, isFinished, type Method, walkContents, walkEntries } from "../ownership/kinds";
import { copiesOfDefaults, ownedMethod, ownedPartOf } from "../ownership/owned-values";
import { sharedValues, sweptMethod } from "../ownership/sweep";
import { isSweepOn } from "../ownership/switches";
import { instanceAge, objectAge } from "./ages";
import { isCharacter, isMadeByClass } from "./borrowed";
import { FIELDS_PER_FRAME } from "./field-scans";
import { nounFor } from "./names";
import { cure, report } from "./report";

interface AfterDestroy {
	/** What the object held as its Destroy ended, and what has been marked on it since. */
	readonly known: Map<unknown, true>;
	/** Whether the object had a destroy hook, which may well have cleaned its fields by hand. */
	readonly hadHooks: boolean;
	/** Whether Destroy has been called again: ever, and since the fields were last read. */
	wasDestroyedAgain?: true;
	isRefillCheckDue?: boolean;
	/** The items that a second Destroy has been blamed for, so that they get no other warning. */
	readonly blamed: Map<unknown, true>;
}

/** `trash` is there while something that was marked after Destroy waits to be cleaned. */
type DestroyedState = Own<OwnershipState & FieldState & { trash?: defined[] }>;

type HeldVisitor = (item: defined, method: Method, field: unknown) => void;

const afterDestroy = weakMap<Table, AfterDestroy>("k");

/**
 * Calls `visit` with each new item that Destroy would have cleaned, had the object held it then. It stops after about
 * `limit` fields and entries, and returns how many it read.
 */
function forEachNewItem(state: DestroyedState, after: AfterDestroy, limit: number, visit: HeldVisitor): number {
	const declared = declaredFor(state);
	let count = 0;
	for (const fields of [state.object, copiesOfDefaults(state), state.hidden]) {
		for (const [field, held] of pairs(fields!)) {
			if (count >= limit) return count;
			count += 1;
			const ownership = declared && declared.get(field);
			if (ownership === false || after.known.has(held)) continue;
			// `selectParts` always reads the entire table, so a limited search gives up on a table that is too large.
			const isTooLarge =
				isTable(ownership) &&
				isContainer(held) &&
				limit < math.huge &&
				walkEntries(held, doNothing, limit) === limit;
			if (isTooLarge) return limit;
			const value = ownership ? ownedPartOf(held, ownership) : held;
			const method = ownership ? ownedMethod(value) : sweptMethod(value);
			if (method === By.Contents)
				count += walkContents(
					value as Table,
					(item, itemMethod) => visit(item, itemMethod, field),
					limit - count,
					undefined,
					after.known as never,
				);
			else if (method !== undefined) visit(value as defined, method, field);
		}
	}
	return count;
}

/** Whether an item is still running, and is neither the engine's nor one that the sweep leaves. */
function needsCleaning(
	state: DestroyedState,
	after: AfterDestroy,
	item: defined,
	method: Method,
	field: unknown,
): boolean {
	if (method === By.Calling || isFinished(item, method) || (isInstance(item) && belongsToEngine(item))) return false;
	if (declaredFor(state)?.get(field)) return true;
	return (after.hadHooks || isSweepOn(state.object, state)) && !sharedValues(state).has(item);
}

/** Whether marking an item is safe to advise, because nothing shows that the object only borrows it. */
function looksNew(state: DestroyedState, item: defined, method: Method): boolean {
	const other = usableObject(item);
	const age = objectAge(state.object);
	if (other) return objectAge(other).order > age.order && isMadeByClass(state.shape, other);
	if (!isInstance(item)) return method !== "Destroy" && method !== "destroy";
	const theirs = instanceAge(item);
	// An Instance with no age is either new and has no parent yet, or was in the game before the checks began.
	if (!theirs) return !item.IsDescendantOf(game);
	return theirs.leftAt === undefined && theirs.order >= age.order && !isCharacter(item);
}

function checkRefilled(state: DestroyedState, after: AfterDestroy, limit: number): void {
	forEachNewItem(state, after, limit, (item, method, field) => {
		if (!needsCleaning(state, after, item, method, field)) return;
		after.blamed.set(item, true);
		report(state.shape, "Destroy", messages.refilled.format(tostring(field)), "refilled");
	});
}

/** Call this as the Destroy of an object that stays usable ends. */
export function noteHeldAtDestroy(state: DestroyedState, hadHooks: boolean): void {
	const after: AfterDestroy = { known: weakMap("k"), hadHooks, blamed: weakMap("k") };
	afterDestroy.set(state.object, after);
	forEachNewItem(state, after, math.huge, (item) => after.known.set(item, true));
}

/** What is marked after Destroy does get cleaned, so it is no mistake to keep it in a field too. */
export function noteLateMarks(object: Table, items: ReadonlySet<unknown>): void {
	const after = afterDestroy.get(object);
	if (after) for (const item of items) after.known.set(item, true);
}

/**
 * Call this for each Destroy after the first. Only the second reads the fields at once. Any later one leaves that to
 * the end of the frame, since each of an object's children may call its Destroy again, and that must stay cheap.
 */
export function checkDestroyedAgain(state: DestroyedState): void {
	const after = afterDestroy.get(state.object);
	if (!after) return;
	if (after.wasDestroyedAgain) after.isRefillCheckDue = true;
	else checkRefilled(state, after, math.huge);
	after.wasDestroyedAgain = true;
}

/** Warns of something new in the fields of a destroyed object. Returns how many fields and entries it read. */
export function checkLateStores(object: Table): number {
	const [after, state] = [afterDestroy.get(object), findOwnState<DestroyedState>(object)];
	if (!after || !state || state.trash) return 0;
	if (after.isRefillCheckDue) checkRefilled(state, after, FIELDS_PER_FRAME);
	after.isRefillCheckDue = false;
	return forEachNewItem(state, after, FIELDS_PER_FRAME, (item, method, field) => {
		if (after.blamed.has(item) || hasWarned(state.shape.info.class, field, "late")) return;
		if (needsCleaning(state, after, item, method, field) && looksNew(state, item, method))
			report(
				state.shape,
				field,
				messages.storedLate.format(nounFor(item, method), cure(state.shape, "borrowed", tostring(field))),
				"late",
			);
	});
}
