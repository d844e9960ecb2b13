/** The second half of the checks at Destroy: it compares what the fields held with what was cleaned, and warns. */
import type { Shape } from "../class/shape";
import { ownField } from "../core/fields";
import { isEmpty, isFunction, isInstance, isString, isThread, type Table } from "../core/tables";
import { declaredFor } from "../ownership/declarations";
import { isIndestructible } from "../ownership/instances";
import { By, isConnectionOrThread, type Method } from "../ownership/kinds";
import { isSweepOn } from "../ownership/switches";
import { afterEvents, checks, haveChecksStopped, instanceAge, type ObjectAge, objectAge } from "./ages";
import { printAudit } from "./audit";
import { checkCleaned, isBorrowedPart } from "./borrowed";
import { type ScannedState, searchTables } from "./field-scans";
import type { HeldValue } from "./held-value";
import { checkLeft, checkLost } from "./left";
import { addPart, takesParameters, trackPaths } from "./record-paths";
import { reportParts } from "./records";
import { noteFields, type Review, type ReviewState, withSweepable } from "./review";
import { runCheck } from "./run-check";

/** What the warnings need to know once Destroy has finished. By then the object itself is empty. */
interface Outcome {
	readonly shape: Shape;
	readonly age: ObjectAge;
	readonly review: Review;
	readonly cleaned: ReadonlySet<unknown>;
	readonly lostRunning: ScannedState["lostRunning"];
	/**
	 * The threads that were left, and were waiting as Destroy ended. One of them may have run by the time it is
	 * reported.
	 */
	readonly waiting: Set<unknown>;
}

/** Takes out of what is left in a field anything that a borrowed field has too. Paths have no other way to say so. */
function excuseBorrowed(state: ReviewState, held: HeldValue): void {
	const excuse = (item: defined): unknown => held.left.delete(item);
	for (const [field, ownership] of declaredFor(state)!) {
		const value = ownership === false ? ownField(state.object, field) : undefined;
		if (value !== undefined) searchTables(state.shape, field, () => [value] as never, excuse);
	}
}

function findLeft(state: ReviewState, held: HeldValue, cleaned: ReadonlySet<unknown>): void {
	const root = held.value as Table;
	const { opens, pathOf } = trackPaths(root);
	function note(item: defined, method: Method, container?: Table, key?: unknown): void {
		if (cleaned.has(item) || rawequal(item, state.object) || (isInstance(item) && isIndestructible(item))) return;
		addPart(held.left, item, method, container ? pathOf(container, key) : "", container);
		if (isString(key) && !rawequal(container, root) && !isConnectionOrThread(method)) held.hasRecords = true;
	}
	if (held.method === By.Contents) searchTables(state.shape, held.key, () => root, note, opens);
	else note(root, held.method);
	if (held.hasPaths && !isEmpty(held.left)) excuseBorrowed(state, held);
}

/** Runs the checks for the fields that lost a thread, or for those that lost a connection. */
function checkLostValues({ shape, review, lostRunning }: Outcome, isWanted: (value: unknown) => boolean): void {
	if (!lostRunning) return;
	for (const [key, { value }] of lostRunning)
		if (isWanted(value)) runCheck(checkLost, shape, key, value, review.declared?.get(key));
}

/** The warnings that need nothing more from the engine. They come at once, since a thread may be about to run. */
function warnAtOnce(outcome: Outcome): void {
	const { shape, age, review, cleaned, waiting } = outcome;
	checkLostValues(outcome, isThread);
	for (const held of review.heldValues) {
		if (held.isCleaned && !held.hasPaths && !held.isOutside) runCheck(checkCleaned, shape, age, held, cleaned);
		if (isThread(held.value) && !review.shared.has(held.value))
			runCheck(checkLeft, shape, age, held, review, waiting);
	}
}

/**
 * The rest of the warnings. Once the engine's events have arrived, a new Instance has its age, and a destroyed one has
 * left.
 */
function warnAfterEvents(outcome: Outcome): void {
	const { shape, age, review, cleaned, waiting } = outcome;
	checkLostValues(outcome, (value) => !isThread(value));
	// If an owned Instance was destroyed earlier, its children left the game with it. A value that is outside the game
	// may then be one of those children, and no sign of borrowing.
	const mayBeChild = review.outside.some((instance) => instanceAge(instance) !== undefined);
	const isExcused = (held: HeldValue): boolean => held.isOutside === true && mayBeChild;
	for (const held of review.heldValues) {
		if (held.isCleaned && !held.hasPaths && !isExcused(held)) runCheck(checkCleaned, shape, age, held, cleaned);
		if (!review.shared.has(held.value)) runCheck(checkLeft, shape, age, held, review, waiting);
	}

	const suspects = new Map<unknown, HeldValue[]>();
	for (const part of review.parts) {
		if (!cleaned.has(part.value) || isExcused(part)) continue;
		if (!takesParameters(part.value) && !isBorrowedPart(age, part, cleaned)) continue;
		if (!suspects.has(part.key)) suspects.set(part.key, []);
		suspects.get(part.key)!.push(part);
	}
	for (const [key, parts] of suspects)
		if (isString(key)) runCheck(reportParts, shape, age, key, review.ownedTables.get(key)!, parts);
}

/** Call this when everything has been cleaned, and before the object is emptied. */
export function endReview(state: ReviewState, review: Review, cleaned: ReadonlySet<unknown>): void {
	const { shape, object, lostRunning } = state;
	const outcome: Outcome = { shape, age: objectAge(object), review, cleaned, lostRunning, waiting: new Set() };
	noteFields(state, review);
	review.declared = declaredFor(state);
	for (const item of cleaned) if (isFunction(item)) review.hadFunctions = true;
	for (const held of review.heldValues) {
		held.isCleaned = cleaned.has(held.value);
		if (!held.isCleaned && rawequal(review.fields.get(held.key), held.value))
			runCheck(findLeft, state, held, cleaned);
		for (const [item] of held.left)
			if (isThread(item) && coroutine.status(item) === "suspended") outcome.waiting.add(item);
	}

	// The script that is ending may own the checks' own connections, and then nothing would run later.
	const isLastChance = review.endsScript === true || haveChecksStopped();
	if (checks.isAudit) {
		const wouldGo = isSweepOn(object, state) ? undefined : withSweepable(review, cleaned);
		const audit = (): void => printAudit(shape, outcome.age, review.heldValues, wouldGo);
		// The advice for records goes by the ages of Instances, and in Deferred mode the newest have none yet.
		if (!isLastChance && review.heldValues.some((held) => held.hasRecords === true)) afterEvents(audit);
		else runCheck(audit);
	}
	warnAtOnce(outcome);
	if (isLastChance) warnAfterEvents(outcome);
	if (!review.heldValues.isEmpty() || !review.parts.isEmpty() || lostRunning)
		afterEvents(() => warnAfterEvents(outcome));
}
