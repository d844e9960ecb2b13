import ts from "typescript";
import { cancellersAmong } from "../analysis/cancellers";
import { needsNoCleaning } from "../analysis/contents";
import type { Field, Path } from "../analysis/declarations";
import type { Leftover } from "../analysis/fates";
import { contains } from "../analysis/flow";
import { Lifetimes } from "../analysis/lifetimes";
import { isAnothers, isWhollyMade } from "../analysis/origins";
import type { Project } from "../analysis/project";
import { findHandedKey, findOwnPaths, isCleanedAnyway } from "../analysis/records";
import { itemsOf, writtenOut } from "../analysis/syntax";
import { isEmptyCollection, isNeverFilled } from "../analysis/unfilled";
import { type Value, valuesOf } from "../analysis/values";
import { DECORATOR_MESSAGES, quotePaths, suggestDecorators } from "../decorators";
import { defineRule, type Report } from "../rule";

const CONSEQUENCES: Record<Leftover | "subscription", string> = {
	collection: "it does not look inside a table",
	thread: "the thread will go on running",
	promise: "the promise will not be cancelled",
	object: "it does not call a lowercase destroy, or a bare Disconnect",
	subscription: "it does not call a function, so the subscription will go on",
};

/** The items that a collection starts with, where they are written out. */
function itemsIn({ checker, fates }: Project, value: Value): Value[] {
	if (!ts.isExpression(value.node)) return [value];
	if (isEmptyCollection(value.node)) return [];
	return itemsOf(checker, value.node)
		.map((node) => ({ ...value, node, type: checker.getTypeAtLocation(node) }))
		.filter(({ type }) => fates.isCleanable(type));
}

/** Whether a field gets a React root that the class makes, and nothing unmounts. To own one does not. */
function leavesRoot(project: Project, store: string, values: Value[]): boolean {
	return values.some((value) => {
		const { node, type, holder, isInsertion } = value;
		if (isInsertion || !ts.isExpression(node) || !type.getProperty("unmount") || !type.getProperty("render"))
			return false;
		const lifetimes = Lifetimes.of(project, holder);
		const isMade = ts.isCallExpression(writtenOut(project.checker, node));
		return isMade && !lifetimes.isHandedOver(store, value) && !lifetimes.isEndedByHand(store, [value]);
	});
}

/** Reports a table of records, if the class does not plainly make all that is in them. Returns whether it is one. */
function reportRecords(
	project: Project,
	field: Field,
	values: Value[],
	report: Report<"records" | "handedRecords" | "ownedParts" | "owned" | "borrowed">,
): boolean {
	const { checker, fates } = project;
	const [name, type] = [field.name.getText(), checker.getTypeAtLocation(field)];
	const own = findOwnPaths(project, type, values);
	if (own.length > 0) {
		const suggestions = suggestDecorators(checker, field, ["ownedParts", "borrowed"], own);
		report(field.name, "records", { field: name, paths: quotePaths(own) }, suggestions);
		return true;
	}
	const [parts, key] = [fates.recordPartsOf(type), findHandedKey(project, values)];
	const part = parts.find(({ member }) => member.name === key) ?? parts.find((it) => fates.isCleanable(it.type));
	if (!part) return false;
	const data = { field: name, key: part.member.name, paths: quotePaths([part.path]) };
	report(field.name, "handedRecords", data, suggestDecorators(checker, field, ["borrowed"]));
	return true;
}

/** Reports the parts that the class makes, and that a field's paths leave out. */
function checkPaths(
	project: Project,
	field: Field,
	declared: Path[],
	values: Value[],
	report: Report<"leftOut" | "addPaths">,
): void {
	const covers = ({ text }: Path, path: string): boolean =>
		text.split(".").every((step, index) => step === "*" || step === (path.split(".")[index] ?? step));
	const missing = findOwnPaths(project, project.checker.getTypeAtLocation(field), values).filter(
		(path) => !declared.some((it) => covers(it, path)) && !isCleanedAnyway(project, path, values),
	);
	if (missing.length === 0) return;
	const [paths, last] = [quotePaths(missing), declared.at(-1)?.node];
	const isInDecorator = last !== undefined && contains(field, last);
	report(
		field.name,
		"leftOut",
		{ field: field.name.getText(), paths },
		isInDecorator ? [{ messageId: "addPaths", edits: [[last.end, `, ${paths}`]] }] : [],
	);
}

export const declareLeftFields = defineRule({
	description: "Declare each field that holds something cleanable which Destroy would leave",
	hasSuggestions: true,
	messages: {
		left: "Destroy will leave {{field}}: {{consequence}}. Write @Classify.owned to have it cleaned, or @Classify.borrowed if that is right.",
		unmade: "Destroy will leave {{field}}: {{consequence}}. This class may not have made what is in it, so write @Classify.borrowed if anything else uses that, or @Classify.owned if not.",
		records:
			"Destroy will leave {{field}}: it does not look inside a table. Write @Classify.owned({{paths}}) to have it clean the parts that this class makes, or @Classify.borrowed to leave them all.",
		handedRecords:
			"Destroy will leave {{field}}: it does not look inside a table. This class may not have made what it has under {{key}}, so write @Classify.borrowed if anything else uses that. If it is handed over, own it by its path: @Classify.owned({{paths}}).",
		leftOut:
			"Destroy will leave a part of {{field}} that this class makes. Add {{paths}} to the paths that it owns.",
		addPaths: "Own {{paths}} too.",
		root: 'Destroy will leave {{field}}: it has no way to unmount a React root. Write this._markTrash(root, "unmount") where it is made.',
		...DECORATOR_MESSAGES,
	},
	check(model, project, report) {
		if (model.isSingleton) return;
		const { checker, fates } = project;
		for (const [store, field] of model.ownFields()) {
			const isOwned = model.ownershipOf(store);
			if (isOwned === false) continue;
			const given = valuesOf(project, model, store).filter(({ type }) => !(type.flags & ts.TypeFlags.Undefined));
			if (leavesRoot(project, store, given)) report(field.name, "root", { field: field.name.getText() });
			if (Array.isArray(isOwned) && !Lifetimes.of(project, model).isEndedByHand(store, []))
				checkPaths(project, field, isOwned, given, report);
			if (isOwned) continue;
			const leftover = fates.leftoverOf(checker.getTypeAtLocation(field));
			const subscriptions = cancellersAmong(project, store, given);
			if (!leftover && subscriptions.length === 0) continue;

			const values = given.filter((value) => fates.isCleanable(value.type) || subscriptions.includes(value));
			const wholes = (leftover ? values : given).filter(({ isInsertion }) => !isInsertion);
			const areSettled = (all: Value[]): boolean =>
				all.length > 0 && all.every((value) => Lifetimes.of(project, value.holder).isSettled(store, value));
			if (areSettled(wholes) || (wholes.length === 0 && model.onlyRestates(field))) continue;
			if (!leftover && areSettled(subscriptions)) continue;
			if (leftover === "collection" && areSettled(values.flatMap((value) => itemsIn(project, value)))) continue;
			if (isNeverFilled(project, model, store, field)) continue;
			const isFilled = values.some(({ node }) => !isEmptyCollection(node));
			if (
				leftover === "collection" &&
				isFilled &&
				values.every(({ node, holder }) => needsNoCleaning(project, holder, node))
			)
				continue;
			if (Lifetimes.of(project, model).isEndedByHand(store, wholes)) continue;
			if (
				wholes.length > 0 &&
				wholes.length === values.length &&
				values.every(({ node, type }) => isAnothers(project, node, type))
			)
				continue;

			// Owning a template that was only handed in would destroy it.
			const isOwn = given.length > 0 && given.every(({ node }) => isWhollyMade(project, node));
			const isUnsure = !isOwn && given.length > 0 && leftover === "collection";
			if (isUnsure && reportRecords(project, field, given, report)) continue;
			const decorators = isOwn ? (["owned", "borrowed"] as const) : (["borrowed", "owned"] as const);
			report(
				field.name,
				isOwn ? "left" : "unmade",
				{ field: field.name.getText(), consequence: CONSEQUENCES[leftover ?? "subscription"] },
				suggestDecorators(checker, field, decorators),
			);
		}
	},
});
