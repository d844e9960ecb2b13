/** The first half of the checks at Destroy: it notes what the fields hold, before anything is cleaned. */
import { copyFields } from "../core/fields";
import type { Own } from "../core/state";
import { isInstance, isTable, type Table } from "../core/tables";
import { type Declared, declaredFor, type Ownership, type OwnershipState } from "../ownership/declarations";
import { By, isContainer, methodFor, walkContents } from "../ownership/kinds";
import { copiesOfDefaults, heldIn, ownedMethod, ownedPartOf } from "../ownership/owned-values";
import { selectParts } from "../ownership/paths";
import { sharedValues, sweptMethod } from "../ownership/sweep";
import { isSweepOn } from "../ownership/switches";
import { objectAge } from "./ages";
import { checkHomeOfScript, whyBorrowed } from "./borrowed";
import { scanFields, type ScannedState } from "./field-scans";
import type { HeldValue } from "./held-value";
import { checkOwned, type Cleaners } from "./left";
import { nounFor } from "./names";
import { type OwnedTable, readOwnedTable } from "./records";
import { runCheck } from "./run-check";
import { checkSpelling } from "./spelling";

export type ReviewState = Own<OwnershipState & ScannedState>;

export interface Review extends Cleaners {
	/** The values that are marked, owned or skipped, about which Destroy does not have to guess. */
	readonly known: Set<unknown>;
	declared: Declared | undefined;
	/** Whether the sweep was on after the hooks. */
	readonly sweeps: boolean;
	/** The values that the sweep leaves in any field, such as the class's own. */
	readonly shared: ReadonlySet<unknown>;
	/** The Instances in `known` that were already outside the game. */
	readonly outside: Instance[];
	readonly heldValues: HeldValue[];
	readonly parts: HeldValue[];
	/** By field, the tables that are owned altogether. */
	readonly ownedTables: Map<unknown, OwnedTable>;
	/** The fields as they were when their values were last noted. */
	fields: Table;
	/** Whether the sweep is about to destroy a script that uses the object. */
	endsScript?: boolean;
}

function noteValue(state: ReviewState, review: Review, key: unknown, value: unknown, part?: string): void {
	let method = methodFor(value);
	if (method === undefined && isContainer(value)) method = By.Contents;
	if (method === undefined || (part === undefined && review.known.has(value)) || key === "_onDestroy") return;
	const hasPaths = part === undefined && isTable(review.declared?.get(key));
	const [noun, isSweepable] = [
		nounFor(value, method),
		!hasPaths && sweptMethod(value) !== undefined && !review.shared.has(value),
	];
	const held: HeldValue = {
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
	(part === undefined ? review.heldValues : review.parts).push(held);
	if (review.sweeps || part !== undefined) held.evidence = whyBorrowed(state, key, value);
	if (!isInstance(value)) return;
	held.place = value.GetFullName();
	let parent = value.Parent;
	while (parent) {
		held.ancestors.push(parent);
		parent = parent.Parent;
	}
	held.isOutside = !value.IsDescendantOf(game);
}

/** The object's fields, and the copies of table defaults that stand in for empty ones. */
function fieldValues(state: ReviewState): Table {
	const values = copyFields(state.object);
	for (const [field, copy] of copiesOfDefaults(state)) values.set(field, copy);
	return values;
}

/**
 * Notes the parts of the records in the owned and marked tables. It leaves out anything in `handed`, or in a list or a
 * set, since that was plainly handed over.
 */
function noteRecordParts(state: ReviewState, review: Review, handed: Set<unknown>): void {
	for (const [key, value] of fieldValues(state)) {
		const ownership = review.declared?.get(key);
		if (ownership !== true && !handed.has(value)) {
			// A value that a path names is declared, even if it is in another table's record too.
			if (ownership) walkContents(selectParts(value, ownership), (item) => handed.add(item));
		} else if (ownedMethod(value) === By.Contents) {
			review.ownedTables.set(key, readOwnedTable(value as Table, handed));
		} else if (methodFor(value) !== undefined) {
			handed.add(value);
		}
	}
	for (const [key, { keys }] of review.ownedTables)
		for (const [value, part] of keys) if (!handed.has(value)) runCheck(noteValue, state, review, key, value, part);
}

/** Notes the values of the fields that have changed since they were last noted. */
export function noteFields(state: ReviewState, review: Review): void {
	const [fields, declared] = [fieldValues(state), declaredFor(state)];
	if (declared) for (const [key, ownership] of declared) if (!isTable(ownership)) fields.delete(key);
	for (const [key, value] of fields)
		if (!rawequal(review.fields.get(key), value)) runCheck(noteValue, state, review, key, value);
	review.fields = fields;
}

function noteIfOutside(review: Review, item: unknown): void {
	if (isInstance(item) && !item.IsDescendantOf(game)) review.outside.push(item);
}

function reviewOwned(state: ReviewState, key: unknown, ownership: Ownership, known: Set<unknown>): void {
	const property = state.shape.properties.get(key);
	// A property may be write-only, or have a getter that throws. Destroy passes over both.
	const [ok, value] = pcall(() =>
		property ? property.peek?.(state.object) : heldIn(state.object, state.shape, key),
	);
	if (ok && !(property && rawequal(value, property.handlers.default)))
		checkOwned(state.shape, key, ownedPartOf(value, ownership), known);
}

/** The values in `others`, and those that the sweep takes while it is on. */
export function withSweepable(review: Review, others: ReadonlySet<unknown>): Set<unknown> {
	const values = table.clone(others) as Set<unknown>;
	for (const { value, isSweepable } of review.heldValues) if (isSweepable) values.add(value);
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
		heldValues: [],
		parts: [],
		ownedTables: new Map(),
		fields: new Map(),
	};
	for (const item of known) runCheck(noteIfOutside, review, item);
	runCheck(scanFields, state.object);
	runCheck(checkSpelling, state.object);
	noteFields(state, review);
	runCheck(noteRecordParts, state, review, marked);
	const declared = declaredFor(state);
	if (declared)
		for (const [key, ownership] of declared) if (ownership) runCheck(reviewOwned, state, key, ownership, known);
	if (state.unnamedValues)
		for (const [key, value] of state.unnamedValues) runCheck(noteValue, state, review, key.name, value);
	if (!review.sweeps) return review;
	const [age, aboutToBeCleaned] = [objectAge(state.object), withSweepable(review, known)];
	for (const held of review.heldValues) {
		if (!held.isSweepable || held.isOutside !== false) continue;
		if (runCheck(checkHomeOfScript, state.shape, age, held, aboutToBeCleaned)) review.endsScript = true;
	}
	return review;
}
