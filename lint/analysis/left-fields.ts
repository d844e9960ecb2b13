/** The reasons why an undeclared field needs no report, although Destroy leaves what is in it. */
import ts from "typescript";
import { cancellersAmong } from "./cancellers";
import type { ClassModel } from "./class-model";
import type { Leftover } from "./cleanability";
import { needsNoCleaning } from "./contents";
import type { Field } from "./declarations";
import { Lifetimes } from "./lifetimes";
import { isBorrowedFromElsewhere } from "./origins";
import type { Project } from "./project";
import { itemsOf } from "./syntax";
import { isEmptyCollection, isNeverFilled } from "./unfilled";
import type { Value } from "./values";

/** An undeclared field, and what the program stores in it. */
export interface Candidate {
	readonly project: Project;
	readonly model: ClassModel;
	readonly store: string;
	readonly field: Field;
	/** What kind of thing its type says that Destroy would leave, if any. */
	readonly leftover: Leftover | undefined;
	/** Everything that it is given, or that is put in its table. */
	readonly given: Value[];
	/** Those of `given` that are functions which end something. */
	readonly cancellers: Value[];
	/** Those of `given` that could be cleaned. */
	readonly cleanable: Value[];
	/** The values of the field itself, as opposed to the items that are put in its table. */
	readonly assigned: Value[];
}

export function candidateFor(
	project: Project,
	model: ClassModel,
	store: string,
	field: Field,
	given: Value[],
): Candidate {
	const leftover = project.cleanability.leftoverOf(project.checker.getTypeAtLocation(field));
	const cancellers = cancellersAmong(project, store, given);
	const cleanable = given.filter(
		(value) => project.cleanability.isCleanable(value.type) || cancellers.includes(value),
	);
	const assigned = (leftover ? cleanable : given).filter(({ isInsertion }) => !isInsertion);
	return { project, model, store, field, leftover, given, cancellers, cleanable, assigned };
}

/** The items that a collection starts with, where they are written out. */
function itemsIn({ checker, cleanability }: Project, value: Value): Value[] {
	if (!ts.isExpression(value.node)) return [value];
	if (isEmptyCollection(value.node)) return [];
	return itemsOf(checker, value.node)
		.map((node) => ({ ...value, node, type: checker.getTypeAtLocation(node) }))
		.filter(({ type }) => cleanability.isCleanable(type));
}

function areAllMarked({ project, store }: Candidate, values: Value[]): boolean {
	return (
		values.length > 0 &&
		values.every((value) => Lifetimes.of(project, value.holder).isDeclaredOrMarked(store, value))
	);
}

function holdsNothingToClean({ leftover, cancellers }: Candidate): boolean {
	return !leftover && cancellers.length === 0;
}

function isMarkedItself(candidate: Candidate): boolean {
	return areAllMarked(candidate, candidate.assigned);
}

/** A field that only repeats a parent's, or is abstract, is reported in the class that fills it. */
function isFilledByAnotherClass({ model, field, assigned }: Candidate): boolean {
	return assigned.length === 0 && model.onlyRestates(field);
}

function hasOnlyMarkedCancellers(candidate: Candidate): boolean {
	return !candidate.leftover && areAllMarked(candidate, candidate.cancellers);
}

function hasOnlyMarkedItems(candidate: Candidate): boolean {
	const { project, leftover, cleanable } = candidate;
	return (
		leftover === "collection" &&
		areAllMarked(
			candidate,
			cleanable.flatMap((value) => itemsIn(project, value)),
		)
	);
}

function isPrivateAndEmpty({ project, model, store, field }: Candidate): boolean {
	return isNeverFilled(project, model, store, field);
}

function hasOnlyFoundOrOwnedItems({ project, leftover, cleanable }: Candidate): boolean {
	const isFilled = cleanable.some(({ node }) => !isEmptyCollection(node));
	return (
		leftover === "collection" &&
		isFilled &&
		cleanable.every(({ node, holder }) => needsNoCleaning(project, holder, node))
	);
}

function isCleanedByHand({ project, model, store, assigned }: Candidate): boolean {
	return Lifetimes.of(project, model).isEndedByHand(store, assigned);
}

/** A config, a store or a service that the class only refers to, and adds nothing to. */
function belongsToOtherCode({ project, assigned, cleanable }: Candidate): boolean {
	return (
		assigned.length > 0 &&
		assigned.length === cleanable.length &&
		cleanable.every(({ node, type }) => isBorrowedFromElsewhere(project, node, type))
	);
}

export const REASONS_TO_PASS = [
	holdsNothingToClean,
	isMarkedItself,
	isFilledByAnotherClass,
	hasOnlyMarkedCancellers,
	hasOnlyMarkedItems,
	isPrivateAndEmpty,
	hasOnlyFoundOrOwnedItems,
	isCleanedByHand,
	belongsToOtherCode,
];
