/** Looks at objects' fields, with a bound on the work. Between frames it learns when each got its value, and what it lost. */
import { isFirstWarning } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import type { FieldState } from "../core/fields";
import { isDestroyed, ownState, stateOf, usableObject } from "../core/state";
import { isReference, isString, isThread, type Table, type Weak, weakly, weakMap } from "../core/tables";
import { type Opener, saysConnected, type Visitor, walkContents } from "../ownership/kinds";
import { checks, objectAge } from "./ages";
import { checkSpelling } from "./spelling";

/** These are in the State, and not the Age, because a connection may lead back to the object. */
export interface ScannedState extends FieldState {
	/** By field: the last live connection or waiting thread that it had, and one that it lost while that was so. */
	running?: Map<unknown, Weak<unknown> | undefined>;
	lostRunning?: Map<unknown, Weak<unknown>>;
}

/** About how many fields one frame looks at. The objects take turns, and one that has more is passed over. */
export const FIELDS_PER_FRAME = 2000;

/** How many entries of a field's tables one Destroy looks at, once the class has had its longer look at that field. */
const SHORT_SEARCH = 50;

/** By class and then by field: the allowance with which its tables have had their one long search. */
const longSearches = weakMap<Table, Map<unknown, number>>("k");

/**
 * `walkContents` for what a field holds and Destroy does not clean. That may be a large table, which many objects share.
 * `rootOf` is told how many entries will be looked at.
 */
export function searchTables(
	shape: Shape,
	key: unknown,
	rootOf: (limit: number) => Table,
	visit: Visitor,
	opens?: Opener,
): void {
	const name = isString(key) && key;
	const allowance = checks.isAudit ? math.huge : FIELDS_PER_FRAME;
	const used = longSearches.get(shape.info.class) ?? new Map<unknown, number>();
	const limit = (used.get(name) ?? 0) >= allowance ? SHORT_SEARCH : allowance;
	const count = walkContents(rootOf(limit), visit, limit, opens);
	if (count <= SHORT_SEARCH) return;
	used.set(name, allowance);
	longSearches.set(shape.info.class, used);
}

/** How many times the looks have gone round all the objects. */
let rounds = 0;

type Finder = (holder: Table, field: unknown, value: unknown) => void;

const awaited = weakMap<unknown, { readonly round: number; readonly onFound: Finder }>("k");

/** Calls back for each field that is seen to have a value, until every object has had a look. */
export function searchOtherObjects(value: unknown, onFound: Finder): void {
	awaited.set(value, { round: rounds, onFound });
}

/** A constructor may yield between making a value and storing it. */
export function isConstructing(thread: thread | undefined): boolean {
	if (!thread) return false;
	let level = 0;
	while (true) {
		const [name] = debug.info(thread, level, "n");
		if (name === undefined || name === "new" || name === "constructor") return name !== undefined;
		level += 1;
	}
}

function isRunning(value: unknown): boolean {
	return isThread(value) ? coroutine.status(value) === "suspended" : saysConnected(value);
}

function noteRunningValue(state: ScannedState, key: unknown, value: unknown): void {
	state.running ??= new Map();
	const previous = state.running.get(key);
	if (previous && !rawequal(previous.value, value) && isRunning(previous.value)) {
		state.lostRunning ??= new Map();
		state.lostRunning.set(key, previous);
	}
	// A thread that nothing else holds will never resume. A connection runs whether it is held or not.
	state.running.set(key, !isRunning(value) ? undefined : isThread(value) ? weakly(value) : { value });
}

/** Returns how many fields it looked at. It runs none of the user's code. */
export function scanFields(object: Table): number {
	const age = objectAge(object);
	if (age.order === 0 || !rawequal(usableObject(object), object) || isDestroyed(object)) return 0;
	if (age.maker) {
		if (isConstructing(age.maker.value)) return 0;
		age.maker = undefined;
		age.completeAt = checks.frame;
		// Destroy checks each object, but some are never destroyed.
		if (isFirstWarning(stateOf<ClassState>(object).shape.info.class, false, "spelling")) checkSpelling(object);
	}
	age.since ??= weakMap("k");
	const [state, since] = [stateOf<ScannedState>(object), age.since];
	let count = 0;
	for (const fields of [object, state.hidden]) {
		for (const [key, value] of pairs(fields!)) {
			count += 1;
			if (count > FIELDS_PER_FRAME) return count;
			if (isReference(value) && !since.has(value)) since.set(value, age.scannedAt);
			const search = awaited.get(value);
			if (search) search.onFound(object, key, value);
			if (state.running || isRunning(value)) noteRunningValue(ownState(object, key), key, value);
		}
	}
	age.scannedAt = checks.frame;
	return count;
}

/** Call this when every object has had a look. It ends the searches that have been through a full round. */
export function endRound(): void {
	for (const [value, search] of awaited) if (search.round < rounds) awaited.delete(value);
	rounds += 1;
}
