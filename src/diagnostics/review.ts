/** Shows the checks and the audit an object's undeclared fields, before Destroy cleans anything and after. */
import { copyFields, ownField } from "../core/fields";
import type { Own } from "../core/state";
import { isEmpty, isFunction, isInstance, isString, isTable, isThread, type Table } from "../core/tables";
import { type Declared, declaredFor, type Ownership, type OwnershipState } from "../ownership/declarations";
import { isIndestructible } from "../ownership/instances";
import { By, isContainer, isUrgent, type Method, methodFor, walkContents } from "../ownership/kinds";
import { copiesOfDefaults, heldIn, ownedMethod, ownedPartOf } from "../ownership/owned-values";
import { selectParts } from "../ownership/paths";
import { sharedValues, sweptMethod } from "../ownership/sweep";
import { isSweepOn } from "../ownership/switches";
import { afterEvents, checks, instanceAge, isCutOff, objectAge } from "./ages";
import { printAudit, type Sighting } from "./audit";
import { checkCleaned, checkHomeOfScript, isBorrowedPart, whyBorrowed } from "./borrowed";
import { checkLeft, checkLost, checkOwned, type Cleaners } from "./left";
import { look, type LookedState, lookInto } from "./looks";
import { nounFor } from "./names";
import { addPart, takesParameters, trackPaths } from "./record-paths";
import { type OwnedTable, readOwnedTable, reportParts } from "./records";
import { runCheck } from "./run-check";
import { checkSpelling } from "./spelling";

type ReviewState = Own<OwnershipState & LookedState>;

export interface Review extends Cleaners {
	/** What is marked, owned or passed over, and so is no guess. */
	readonly known: Set<unknown>;
	readonly declared: Declared | undefined;
	/** Whether the sweep was on after the hooks. */
	readonly sweeps: boolean;
	/** What the sweep leaves in any field. */
	readonly shared: ReadonlySet<unknown>;
	/** The Instances among those that were outside the game. */
	readonly outside: Instance[];
	readonly sightings: Sighting[];
	readonly parts: Sighting[];
	/** By field, the tables that are owned altogether. */
	readonly ownedTables: Map<unknown, OwnedTable>;
	/** The fields as they were when the sightings were made. */
	fields: Table;
	/** Whether the sweep takes a script that uses the object. */
	endsScript?: boolean;
}

function sight(state: ReviewState, review: Review, key: unknown, value: unknown, part?: string): void {
	let method = methodFor(value);
	if (method === undefined && isContainer(value)) method = By.Contents;
	if (method === undefined || (part === undefined && review.known.has(value)) || key === "_onDestroy") return;
	const hasPaths = part === undefined && isTable(review.declared?.get(key));
	const [noun, isSweepable] = [
		nounFor(value, method),
		!hasPaths && sweptMethod(value) !== undefined && !review.shared.has(value),
	];
	const sighting: Sighting = {
		key,
		part,
		value,
		method,
		noun,
		isSweepable,
		hasPaths,
		ancestors: [],
		left: new Map(),
	};
	(part === undefined ? review.sightings : review.parts).push(sighting);
	if (review.sweeps || part !== undefined) sighting.finding = whyBorrowed(state, key, value);
	if (!isInstance(value)) return;
	sighting.place = value.GetFullName();
	let parent = value.Parent;
	while (parent) {
		sighting.ancestors.push(parent);
		parent = parent.Parent;
	}
	sighting.isOutside = !value.IsDescendantOf(game);
}

/** The object's fields, and the copies of table defaults that stand in for empty ones. */
function heldValues(state: ReviewState): Table {
	const values = copyFields(state.object);
	for (const [field, copy] of copiesOfDefaults(state)) values.set(field, copy);
	return values;
}

/** Sights the parts of the records in the fields that are owned or marked, less those in `handed` or in a list there. */
function sightParts(state: ReviewState, review: Review, handed: Set<unknown>): void {
	for (const [key, value] of heldValues(state)) {
		const ownership = review.declared?.get(key);
		if (ownership !== true && !handed.has(value)) {
			// What a path names is declared, wherever else it is.
			if (ownership) walkContents(selectParts(value, ownership), (item) => handed.add(item));
		} else if (ownedMethod(value) === By.Contents) {
			review.ownedTables.set(key, readOwnedTable(value as Table, handed));
		} else {
			handed.add(value);
		}
	}
	for (const [key, { keys }] of review.ownedTables)
		for (const [value, part] of keys) if (!handed.has(value)) runCheck(sight, state, review, key, value, part);
}

/** Sights the fields that have changed. Some values throw when they are looked at, and that must not hide the rest. */
function sightFields(state: ReviewState, review: Review): void {
	const [fields, declared] = [heldValues(state), declaredFor(state)];
	if (declared) for (const [key, ownership] of declared) if (!isTable(ownership)) fields.delete(key);
	for (const [key, value] of fields)
		if (!rawequal(review.fields.get(key), value)) runCheck(sight, state, review, key, value);
	review.fields = fields;
}

function noteIfOutside(review: Review, item: unknown): void {
	if (isInstance(item) && !item.IsDescendantOf(game)) review.outside.push(item);
}

function reviewOwned(state: ReviewState, key: unknown, ownership: Ownership, known: Set<unknown>): void {
	const property = state.shape.properties.get(key);
	const value = property ? property.peek!(state.object) : heldIn(state.object, state.shape, key);
	if (!property || !rawequal(value, property.handlers.default))
		checkOwned(state.shape, key, ownedPartOf(value, ownership), known);
}

/** The values in `others`, and those that the sweep takes while it is on. */
function withSweepable(review: Review, others: ReadonlySet<unknown>): Set<unknown> {
	const values = table.clone(others) as Set<unknown>;
	for (const { value, isSweepable } of review.sightings) if (isSweepable) values.add(value);
	return values;
}

/** Call this after the hooks, and before anything is cleaned. */
export function beginReview(state: ReviewState, [marked, known]: Array<Set<unknown>>, hadHooks: boolean): Review {
	const review: Review = {
		known,
		hadHooks,
		declared: declaredFor(state),
		sweeps: isSweepOn(state.object, state),
		shared: sharedValues(state),
		outside: [],
		sightings: [],
		parts: [],
		ownedTables: new Map(),
		fields: new Map(),
	};
	for (const item of known) runCheck(noteIfOutside, review, item);
	runCheck(look, state.object);
	runCheck(checkSpelling, state.object);
	sightFields(state, review);
	runCheck(sightParts, state, review, marked);
	const declared = declaredFor(state);
	if (declared)
		for (const [key, ownership] of declared) if (ownership) runCheck(reviewOwned, state, key, ownership, known);
	if (state.orphans) for (const [key, value] of state.orphans) runCheck(sight, state, review, key.name, value);
	if (!review.sweeps) return review;
	const [age, doomed] = [objectAge(state.object), withSweepable(review, known)];
	for (const sighting of review.sightings) {
		if (!sighting.isSweepable || sighting.isOutside !== false) continue;
		if (runCheck(checkHomeOfScript, state.shape, age, sighting, doomed)) review.endsScript = true;
	}
	return review;
}

/** Takes out of what is left in a field anything that a borrowed field has too. Paths have no other way to say so. */
function excuseBorrowed(state: ReviewState, sighting: Sighting): void {
	for (const [field, ownership] of declaredFor(state)!) {
		const value = ownership === false ? ownField(state.object, field) : undefined;
		if (value !== undefined)
			lookInto(
				state.shape,
				field,
				() => [value] as never,
				(item) => sighting.left.delete(item),
			);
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

/** Call this when everything has been cleaned, and before the object is emptied. */
export function endReview(state: ReviewState, review: Review, cleaned: ReadonlySet<unknown>): void {
	const { shape, object, lostLinks } = state;
	const [age, declared] = [objectAge(object), declaredFor(state)];
	sightFields(state, review);
	for (const item of cleaned) if (isFunction(item)) review.hadFunctions = true;
	for (const sighting of review.sightings) {
		sighting.isCleaned = cleaned.has(sighting.value);
		if (!sighting.isCleaned && rawequal(review.fields.get(sighting.key), sighting.value))
			runCheck(findLeft, state, sighting, cleaned);
	}
	if (checks.isAudit) {
		const wouldGo = isSweepOn(object, state) ? undefined : withSweepable(review, cleaned);
		const audit = (): unknown => runCheck(printAudit, shape, age, review.sightings, wouldGo);
		// The advice for records goes by the ages of Instances, and in Deferred mode the newest have none yet.
		if (review.sightings.some((it) => it.hasRecords === true) && !review.endsScript && !isCutOff())
			afterEvents(audit);
		else audit();
	}

	// Whether a thread is waiting is asked now, as it may be about to run.
	const waiting = new Set<unknown>();
	for (const { left } of review.sightings)
		for (const [item] of left) if (isThread(item) && coroutine.status(item) === "suspended") waiting.add(item);

	// The rest waits for the engine's events: by then an Instance that has just arrived has its age, and what has just been
	// destroyed has gone.
	function judge(isLater: boolean): void {
		if (lostLinks) {
			for (const [key, { value }] of lostLinks)
				if (isLater !== isThread(value)) runCheck(checkLost, shape, key, value, declared && declared.get(key));
		}
		// Destroying an owned Instance parted it from its children, so whatever has left the game may be one of those.
		let mayBeChild = !isLater;
		for (const item of review.outside) if (instanceAge(item)) mayBeChild = true;
		for (const sighting of review.sightings) {
			if (sighting.isCleaned && !sighting.hasPaths && !(sighting.isOutside && mayBeChild))
				checkCleaned(shape, age, sighting, cleaned);
			const isDue = isLater || isThread(sighting.value);
			if (isDue && !review.shared.has(sighting.value)) runCheck(checkLeft, shape, age, sighting, review, waiting);
		}
		if (!isLater) return;
		const suspects = new Map<unknown, Sighting[]>();
		for (const part of review.parts) {
			if (!cleaned.has(part.value) || (part.isOutside && mayBeChild)) continue;
			if (!takesParameters(part.value) && !isBorrowedPart(age, part, cleaned)) continue;
			if (!suspects.has(part.key)) suspects.set(part.key, []);
			suspects.get(part.key)!.push(part);
		}
		for (const [key, parts] of suspects)
			if (isString(key)) reportParts(shape, age, key, review.ownedTables.get(key)!, parts);
	}
	judge(false);
	// The checks' own connections may be that script's too, and then there is no later.
	if (review.endsScript || isCutOff()) judge(true);
	if (!review.sightings.isEmpty() || !review.parts.isEmpty() || lostLinks) afterEvents(() => judge(true));
}
