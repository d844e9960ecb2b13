/**
 * Scans objects' fields between frames, to learn when each field got its value, and whether it lost one that was still
 * running.
 */
import { isFirstWarning } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import type { FieldState } from "../core/fields";
import { isDestroyed, ownState, stateOf, usableObject } from "../core/state";
import { isReference, isString, isThread, type Table, type Weak, weakly, weakMap } from "../core/tables";
import { type Opener, saysConnected, type Visitor, walkContents } from "../ownership/kinds";
import { checks, objectAge } from "./ages";
import { checkSpelling } from "./spelling";

/**
 * These are kept in the object's State rather than with its age, because a connection may refer to the object, and the
 * weak table of ages would then keep it alive.
 */
export interface ScannedState extends FieldState {
	/**
	 * By field: the last live connection or waiting thread that it had. `lostRunning` has any that was overwritten
	 * while it was still running.
	 */
	running?: Map<unknown, Weak<unknown> | undefined>;
	lostRunning?: Map<unknown, Weak<unknown>>;
}

/**
 * About how many fields are scanned in one frame. The objects take turns, and an object with more fields than this is
 * only partly scanned.
 */
export const FIELDS_PER_FRAME = 2000;

/** How many entries of a field's tables one Destroy reads, once that field has had its one long search. */
const SHORT_SEARCH = 50;

/** By class and then by field: the allowance with which its tables have had their one long search. */
const longSearches = weakMap<Table, Map<unknown, number>>("k");

/**
 * Visits the items in a table that Destroy does not clean. That may be a large config which many objects share, so each
 * class and field gets one long search, and short ones after that. `rootOf` is told the limit, and returns the table.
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

/** How many times every object has been scanned. */
let rounds = 0;

type Finder = (holder: Table, field: unknown, value: unknown) => void;

const awaited = weakMap<unknown, { readonly round: number; readonly onFound: Finder }>("k");

/**
 * Calls back for each field, of any object, that is seen to hold the value. The search ends once every object has been
 * scanned.
 */
export function searchOtherObjects(value: unknown, onFound: Finder): void {
	awaited.set(value, { round: rounds, onFound });
}

/**
 * Whether a thread is inside a constructor. Such an object is not scanned yet, because a constructor may yield between
 * making a value and storing it.
 */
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
	// A thread is held weakly, since one that nothing else holds will never resume. A connection keeps running whether
	// it is held or not.
	state.running.set(key, !isRunning(value) ? undefined : isThread(value) ? weakly(value) : { value });
}

/** Scans one object's fields, and returns how many it read. It runs none of the user's code. */
export function scanFields(object: Table): number {
	const age = objectAge(object);
	if (age.order === 0 || !rawequal(usableObject(object), object) || isDestroyed(object)) return 0;
	if (age.maker) {
		if (isConstructing(age.maker.value)) return 0;
		age.maker = undefined;
		age.completeAt = checks.frame;
		// Destroy checks the spelling too, but some objects are never destroyed.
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

/** Call this when every object has been scanned. It ends the searches that have been through a full round. */
export function endRound(): void {
	for (const [value, search] of awaited) if (search.round < rounds) awaited.delete(value);
	rounds += 1;
}
