/** Shows the checks and the audit an object's undeclared fields, before Destroy cleans anything and after. */
import { copyFields, ownField } from "../core/fields";
import type { Own } from "../core/state";
import { isFunction, isInstance, isString, isThread, type Table } from "../core/tables";
import { isIndestructible } from "../ownership/instances";
import { By, isContainer, isUrgent, type Method, methodFor } from "../ownership/kinds";
import {
	declaredFor,
	isSweepOn,
	ownedMethod,
	type OwnershipState,
	sharedValues,
	sweptMethod,
} from "../ownership/rules";
import { afterEvents, checks, instanceAge, isCutOff, objectAge } from "./ages";
import { printAudit, type Sighting } from "./audit";
import { checkCleaned, checkHomeOfScript, isBorrowedPart, whyBorrowed } from "./borrowed";
import { checkLeft, checkLost, checkOwned, type Cleaners } from "./left";
import { look, lookInto, type LookedState } from "./looks";
import { nounFor } from "./names";
import { findParts, reportParts } from "./records";
import { checkSpelling } from "./spelling";

type ReviewState = Own<OwnershipState & LookedState>;

export interface Review extends Cleaners {
	/** What is marked, owned or passed over, and so is no guess. */
	readonly known: Set<unknown>;
	/** Whether the sweep was on after the hooks. */
	readonly sweeps: boolean;
	/** What the sweep leaves in any field. */
	readonly shared: ReadonlySet<unknown>;
	/** The Instances among those that were outside the game. */
	readonly outside: Instance[];
	readonly sightings: Sighting[];
	readonly parts: Sighting[];
	/** The fields as they were when the sightings were made. */
	fields: Table;
	/** Whether the sweep takes a script that uses the object. */
	endsScript?: boolean;
}

function sight(state: ReviewState, review: Review, key: unknown, value: unknown, part?: string): void {
	let method = methodFor(value);
	if (method === undefined && isContainer(value)) method = By.Contents;
	if (method === undefined || (part === undefined && review.known.has(value)) || key === "_onDestroy") return;
	const [noun, isSweepable] = [nounFor(value, method), sweptMethod(value) !== undefined && !review.shared.has(value)];
	const sighting: Sighting = { key, part, value, method, noun, isSweepable, ancestors: [], left: new Map() };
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

/** Sights the parts of the records in the fields that are owned or marked, less those in `handed` or in a list there. */
function sightParts(state: ReviewState, review: Review, handed: Set<unknown>): void {
	const [declared, found] = [declaredFor(state), new Map<unknown, Map<defined, string>>()];
	for (const [key, value] of copyFields(state.object)) {
		if (declared?.get(key) !== true && !handed.has(value)) continue;
		if (ownedMethod(value) === By.Contents) found.set(key, findParts(value as Table, handed));
		else handed.add(value);
	}
	for (const [key, parts] of found)
		for (const [value, part] of parts) if (!handed.has(value)) pcall(sight, state, review, key, value, part);
}

/** Sights the fields that have changed. Some values throw when they are looked at, and that must not hide the rest. */
function sightFields(state: ReviewState, review: Review): void {
	const [fields, declared] = [copyFields(state.object), declaredFor(state)];
	if (declared) for (const [key] of declared) fields.delete(key);
	for (const [key, value] of fields)
		if (!rawequal(review.fields.get(key), value)) pcall(sight, state, review, key, value);
	review.fields = fields;
}

function noteIfOutside(review: Review, item: unknown): void {
	if (isInstance(item) && !item.IsDescendantOf(game)) review.outside.push(item);
}

function reviewOwned(state: ReviewState, key: unknown, known: Set<unknown>): void {
	const property = state.shape.properties.get(key);
	checkOwned(state.shape, key, property ? property.peek!(state.object) : ownField(state.object, key), known);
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
		sweeps: isSweepOn(state.object, state),
		shared: sharedValues(state),
		outside: [],
		sightings: [],
		parts: [],
		fields: new Map(),
	};
	for (const item of known) pcall(noteIfOutside, review, item);
	pcall(look, state.object);
	pcall(checkSpelling, state.object);
	sightFields(state, review);
	pcall(sightParts, state, review, marked);
	const declared = declaredFor(state);
	if (declared) for (const [key, isOwned] of declared) if (isOwned) pcall(reviewOwned, state, key, known);
	if (state.orphans) for (const [key, value] of state.orphans) pcall(sight, state, review, key.name, value);
	if (!review.sweeps) return review;
	const [age, doomed] = [objectAge(state.object), withSweepable(review, known)];
	for (const sighting of review.sightings) {
		if (!sighting.isSweepable || sighting.isOutside !== false) continue;
		if (pcall(checkHomeOfScript, state.shape, age, sighting, doomed)[1] === true) review.endsScript = true;
	}
	return review;
}

function findLeft(state: ReviewState, sighting: Sighting, cleaned: ReadonlySet<unknown>): void {
	function note(item: defined, method: Method, container?: Table, key?: unknown): void {
		if (cleaned.has(item) || rawequal(item, state.object) || (isInstance(item) && isIndestructible(item))) return;
		sighting.left.set(item, method);
		if (isString(key) && !rawequal(container, sighting.value) && !isUrgent(method)) sighting.hasRecords = true;
	}
	if (sighting.method === By.Contents) lookInto(state.shape, sighting.key, () => sighting.value as Table, note);
	else note(sighting.value as defined, sighting.method);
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
			pcall(findLeft, state, sighting, cleaned);
	}
	if (checks.isAudit)
		pcall(
			printAudit,
			shape,
			review.sightings,
			isSweepOn(object, state) ? undefined : withSweepable(review, cleaned),
		);

	// A thread is judged now, as it may be about to run. The rest waits for the engine's events: by then an Instance
	// that has just arrived has its age, and what has just been destroyed has gone.
	function judge(isLater: boolean): void {
		if (lostLinks) {
			for (const [key, { value }] of lostLinks)
				if (isLater !== isThread(value)) pcall(checkLost, shape, key, value, declared && declared.get(key));
		}
		// Destroying an owned Instance parted it from its children, so whatever has left the game may be one of those.
		let mayBeChild = !isLater;
		for (const item of review.outside) if (instanceAge(item)) mayBeChild = true;
		for (const sighting of review.sightings) {
			if (sighting.isCleaned && !(sighting.isOutside && mayBeChild)) checkCleaned(shape, age, sighting, cleaned);
			if (review.shared.has(sighting.value)) continue;
			for (const [item, method] of sighting.left) {
				if (isLater !== (method === By.CancellingThread)) pcall(checkLeft, shape, age, sighting, item, review);
			}
		}
		if (!isLater) return;
		const parts = review.parts.filter((part) => cleaned.has(part.value) && !(part.isOutside && mayBeChild));
		reportParts(
			shape,
			parts.filter((part) => isBorrowedPart(age, part, cleaned)),
		);
	}
	judge(false);
	// The checks' own connections may be that script's too, and then there is no later.
	if (review.endsScript || isCutOff()) judge(true);
	if (!review.sightings.isEmpty() || !review.parts.isEmpty() || lostLinks) afterEvents(() => judge(true));
}
