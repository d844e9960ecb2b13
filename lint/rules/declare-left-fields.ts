import ts from "typescript";
import { cancellersAmong } from "../analysis/cancellers";
import { needsNoCleaning } from "../analysis/contents";
import type { Leftover } from "../analysis/fates";
import { Lifetimes } from "../analysis/lifetimes";
import { isAnothers, isWhollyMade } from "../analysis/origins";
import type { Project } from "../analysis/project";
import { findHandedKey } from "../analysis/records";
import { itemsOf, writtenOut } from "../analysis/syntax";
import { isEmptyCollection, isNeverFilled } from "../analysis/unfilled";
import { type Value, valuesOf } from "../analysis/values";
import { DECORATOR_MESSAGES, RECORDS_CURE, suggestDecorators } from "../decorators";
import { defineRule } from "../rule";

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

export const declareLeftFields = defineRule({
	description: "Declare each field that holds something cleanable which Destroy would leave",
	hasSuggestions: true,
	messages: {
		left: "Destroy will leave {{field}}: {{consequence}}. Write @Classify.owned to have it cleaned, or @Classify.borrowed if that is right.",
		unmade: "Destroy will leave {{field}}: {{consequence}}. This class may not have made what is in it, so write @Classify.borrowed if anything else uses that, or @Classify.owned if not.",
		records: `Destroy will leave {{field}}: it does not look inside a table. Do not own it, or Destroy takes what it has under {{key}} too, which this class may not have made. ${RECORDS_CURE}`,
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
			const key =
				isUnsure && (findHandedKey(project, given) ?? fates.recordKeyOf(checker.getTypeAtLocation(field)));
			if (key) {
				report(
					field.name,
					"records",
					{ field: field.name.getText(), key },
					suggestDecorators(checker, field, "borrowed"),
				);
				continue;
			}
			const decorators = isOwn ? (["owned", "borrowed"] as const) : (["borrowed", "owned"] as const);
			report(
				field.name,
				isOwn ? "left" : "unmade",
				{ field: field.name.getText(), consequence: CONSEQUENCES[leftover ?? "subscription"] },
				suggestDecorators(checker, field, ...decorators),
			);
		}
	},
});
