/** The second half of the checks at Destroy: it compares what the fields held with what was cleaned, and warns. */
import type { Shape } from "../class/shape";
import { ownField } from "../core/fields";
import { isEmpty, isFunction, isInstance, isString, isThread, type Table } from "../core/tables";
import { declaredFor } from "../ownership/declarations";
import { isIndestructible } from "../ownership/instances";
import { By, isUrgent, type Method } from "../ownership/kinds";
import { isSweepOn } from "../ownership/switches";
import { afterEvents, checks, instanceAge, isCutOff, type ObjectAge, objectAge } from "./ages";
import { printAudit } from "./audit";
import { checkCleaned, isBorrowedPart } from "./borrowed";
import type { Sighting } from "./held-value";
import { checkLeft, checkLost } from "./left";
import { type LookedState, lookInto } from "./looks";
import { addPart, takesParameters, trackPaths } from "./record-paths";
import { reportParts } from "./records";
import { type Review, type ReviewState, sightFields, withSweepable } from "./review";
import { runCheck } from "./run-check";

/** What the warnings need to know once Destroy has finished. By then the object itself is empty. */
interface Outcome {
	readonly shape: Shape;
	readonly age: ObjectAge;
	readonly review: Review;
	readonly cleaned: ReadonlySet<unknown>;
	readonly lostLinks: LookedState["lostLinks"];
	/** The threads that were left, and were waiting as Destroy ended. One of them may have run by the time it is reported. */
	readonly waiting: Set<unknown>;
}

/** Takes out of what is left in a field anything that a borrowed field has too. Paths have no other way to say so. */
function excuseBorrowed(state: ReviewState, sighting: Sighting): void {
	const excuse = (item: defined): unknown => sighting.left.delete(item);
	for (const [field, ownership] of declaredFor(state)!) {
		const value = ownership === false ? ownField(state.object, field) : undefined;
		if (value !== undefined) lookInto(state.shape, field, () => [value] as never, excuse);
	}
}

function findLeft(state: ReviewState, sighting: Sighting, cleaned: ReadonlySet<unknown>): void {
	const root = sighting.value as Table;
	const { opens, pathOf } = trackPaths(root);
	function note(item: defined, method: Method, container?: Table, key?: unknown): void {
		if (cleaned.has(item) || rawequal(item, state.object) || (isInstance(item) && isIndestructible(item))) return;
		addPart(sighting.left, item, method, container ? pathOf(container, key) : "");
		if (isString(key) && !rawequal(container, root) && !isUrgent(method)) sighting.hasRecords = true;
	}
	if (sighting.method === By.Contents) lookInto(state.shape, sighting.key, () => root, note, opens);
	else note(root, sighting.method);
	if (sighting.hasPaths && !isEmpty(sighting.left)) excuseBorrowed(state, sighting);
}

/** Runs the checks for the fields that lost a thread, or for those that lost a connection. */
function checkLostValues({ shape, review, lostLinks }: Outcome, isWanted: (value: unknown) => boolean): void {
	if (!lostLinks) return;
	for (const [key, { value }] of lostLinks)
		if (isWanted(value)) runCheck(checkLost, shape, key, value, review.declared?.get(key));
}

/** The warnings that need nothing more from the engine. They come at once, since a thread may be about to run. */
function warnAtOnce(outcome: Outcome): void {
	const { shape, age, review, cleaned, waiting } = outcome;
	checkLostValues(outcome, isThread);
	for (const sighting of review.sightings) {
		if (sighting.isCleaned && !sighting.hasPaths && !sighting.isOutside)
			runCheck(checkCleaned, shape, age, sighting, cleaned);
		if (isThread(sighting.value) && !review.shared.has(sighting.value))
			runCheck(checkLeft, shape, age, sighting, review, waiting);
	}
}

/** The rest of the warnings. Once the engine's events have arrived, a new Instance has its age, and a destroyed one has left. */
function warnAfterEvents(outcome: Outcome): void {
	const { shape, age, review, cleaned, waiting } = outcome;
	checkLostValues(outcome, (value) => !isThread(value));
	// If an owned Instance was destroyed earlier, its children left the game with it. A value that is outside the game
	// may then be one of those children, and no sign of borrowing.
	const mayBeChild = review.outside.some((instance) => instanceAge(instance) !== undefined);
	const isExcused = (sighting: Sighting): boolean => sighting.isOutside === true && mayBeChild;
	for (const sighting of review.sightings) {
		if (sighting.isCleaned && !sighting.hasPaths && !isExcused(sighting))
			runCheck(checkCleaned, shape, age, sighting, cleaned);
		if (!review.shared.has(sighting.value)) runCheck(checkLeft, shape, age, sighting, review, waiting);
	}

	const suspects = new Map<unknown, Sighting[]>();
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
	const { shape, object, lostLinks } = state;
	const outcome: Outcome = { shape, age: objectAge(object), review, cleaned, lostLinks, waiting: new Set() };
	sightFields(state, review);
	review.declared = declaredFor(state);
	for (const item of cleaned) if (isFunction(item)) review.hadFunctions = true;
	for (const sighting of review.sightings) {
		sighting.isCleaned = cleaned.has(sighting.value);
		if (!sighting.isCleaned && rawequal(review.fields.get(sighting.key), sighting.value))
			runCheck(findLeft, state, sighting, cleaned);
		for (const [item] of sighting.left)
			if (isThread(item) && coroutine.status(item) === "suspended") outcome.waiting.add(item);
	}

	// The script that is ending may own the checks' own connections, and then nothing would run later.
	const isLastChance = review.endsScript === true || isCutOff();
	if (checks.isAudit) {
		const wouldGo = isSweepOn(object, state) ? undefined : withSweepable(review, cleaned);
		const audit = (): void => printAudit(shape, outcome.age, review.sightings, wouldGo);
		// The advice for records goes by the ages of Instances, and in Deferred mode the newest have none yet.
		if (!isLastChance && review.sightings.some((sighting) => sighting.hasRecords === true)) afterEvents(audit);
		else runCheck(audit);
	}
	warnAtOnce(outcome);
	if (isLastChance) warnAfterEvents(outcome);
	if (!review.sightings.isEmpty() || !review.parts.isEmpty() || lostLinks)
		afterEvents(() => warnAfterEvents(outcome));
}
