import ts from "typescript";
import { onlyAdds } from "../analysis/declarations";
import { contains } from "../analysis/flow";
import { resultsOf } from "../analysis/sources";
import { accessedName, isAccess, stringOf, unwrap, variableOf, writtenOut } from "../analysis/syntax";
import { defineRule, type Suggestion } from "../rule";

/** Whether a `bindAttribute` is the component's own Instance: `"instance"`, or `(door) => door.instance`. */
function isComponentInstance(checker: ts.TypeChecker, target: ts.Expression): boolean {
	const written = writtenOut(checker, target);
	if (!ts.isArrowFunction(written)) return stringOf(checker, target) === "instance";
	return resultsOf(written)
		.map(unwrap)
		.every(
			(it) =>
				isAccess(it) &&
				accessedName(it) === "instance" &&
				variableOf(checker, it.expression) === written.parameters[0],
		);
}

/** Moves the initializer into the handlers, where it is a constant and they are written out beside it. */
function suggestDefault(
	checker: ts.TypeChecker,
	field: ts.PropertyDeclaration,
	target: ts.Expression,
): Array<Suggestion<"useDefault">> {
	const value = field.initializer!;
	if (!contains(field, target) || !ts.isPropertyAssignment(target.parent) || /\bthis\b/.test(value.getText()))
		return [];
	const type = field.type?.getText() ?? checker.typeToString(checker.getTypeAtLocation(field));
	const edits = [
		[target.end, `, default: ${value.getText()}`],
		[field.name.end, `${field.questionToken ? "?" : "!"}: ${type}`, value.end],
	] as const;
	return [{ messageId: "useDefault", edits }];
}

export const noOverwrittenAttribute = defineRule({
	description: "Give a default, and no initializer, to a property that is bound to a component's attribute",
	hasSuggestions: true,
	messages: {
		overwritten:
			"This initializer overwrites the attribute {{property}} that a builder has set on the Instance. Remove it, and add default to the property's handlers.",
		useDefault: "Use it as the default: a builder's attribute then wins.",
	},
	check(model, { checker, hierarchy }, report) {
		if (!hierarchy.isComponent(model.type)) return;
		for (const [property, field] of model.own.fields) {
			if (!ts.isPropertyDeclaration(field) || !field.initializer) continue;
			const layers = model.levels.flatMap((level) => level.properties.get(property) ?? []);
			const target = layers.find((handlers) => !onlyAdds(handlers))?.get("bindAttribute");
			// An initializer that reads the attribute keeps the builder's value.
			if (
				!target ||
				!isComponentInstance(checker, target) ||
				/\.(attributes|GetAttribute)\b/.test(field.initializer.getText())
			)
				continue;
			report(
				field.initializer,
				"overwritten",
				{ property },
				layers[0].has("default") ? [] : suggestDefault(checker, field, target),
			);
		}
	},
});
