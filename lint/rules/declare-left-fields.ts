import ts from "typescript";
import type { Leftover } from "../analysis/fates";
import type { Project } from "../analysis/project";
import { itemsOf, unwrap } from "../analysis/syntax";
import { isSettled, type Value, valuesOf } from "../analysis/values";
import { DECORATOR_MESSAGES, suggestDecorators } from "../decorators";
import { defineRule } from "../rule";

const CONSEQUENCES: Record<Leftover, string> = {
	collection: "it does not look inside a table",
	thread: "the thread will go on running",
	promise: "the promise will not be cancelled",
	object: "it does not call a lowercase destroy, or a bare Disconnect",
};

function isEmptyCollection(node: ts.Expression): boolean {
	return ts.isNewExpression(node) && /^(Array|Map|Set)$/.test(node.expression.getText()) && !node.arguments?.length;
}

/** The items that a collection starts with, where they are written out. */
function itemsIn({ checker, fates }: Project, value: Value): Value[] {
	if (!ts.isExpression(value.node)) return [value];
	if (isEmptyCollection(unwrap(value.node))) return [];
	return itemsOf(checker, value.node)
		.map((node) => ({ ...value, node, type: checker.getTypeAtLocation(node) }))
		.filter(({ type }) => fates.isCleanable(type));
}

export const declareLeftFields = defineRule({
	description: "Declare each field that holds something cleanable which Destroy would leave",
	hasSuggestions: true,
	messages: {
		left: "Destroy will leave {{field}}: {{consequence}}. Write @Classify.owned to have it cleaned, or @Classify.borrowed if that is right.",
		...DECORATOR_MESSAGES,
	},
	check(model, project, report) {
		const { checker, fates } = project;
		for (const [store, field] of model.ownFields()) {
			const leftover = fates.leftoverOf(checker.getTypeAtLocation(field));
			if (!leftover || model.ownershipOf(store) !== undefined) continue;

			const values = valuesOf(project, model, store).filter(({ type }) => fates.isCleanable(type));
			const wholes = values.filter(({ isInsertion }) => !isInsertion);
			const areSettled = (all: Value[]): boolean =>
				all.length > 0 && all.every((value) => isSettled(project, store, value));
			if (areSettled(wholes) || (wholes.length === 0 && model.onlyRestates(field))) continue;
			if (leftover === "collection" && areSettled(values.flatMap((value) => itemsIn(project, value)))) continue;
			report(
				field.name,
				"left",
				{ field: field.name.getText(), consequence: CONSEQUENCES[leftover] },
				suggestDecorators(checker, field, "owned", "borrowed"),
			);
		}
	},
});
