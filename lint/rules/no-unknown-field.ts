import { stringOf } from "../analysis/syntax";
import { defineRule } from "../rule";

const NAMING_HANDLERS = ["bindTarget", "bindAttribute", "internal"];

export const noUnknownField = defineRule({
	description: "Name only fields that the class has in a property's handlers, and in the paths that it owns",
	hasSuggestions: false,
	messages: {
		unknown:
			"The class has no field {{field}}, so {{property}} will read as undefined. Correct the name in {{handler}}, or declare the field.",
		deadEnd:
			'The type of {{field}} has no "{{step}}" at that step, so this path will clean nothing. Correct it. A path goes through plain tables only, and * stands for every item of a list.',
	},
	check(model, { checker, cleanability }, report) {
		for (const [field, ownership] of model.own.declared) {
			const member = model.type.getProperty(field);
			for (const { text, node } of Array.isArray(ownership) ? ownership : []) {
				const step = member
					? cleanability.missingStep(checker.getTypeOfSymbol(member), text.split("."))
					: field;
				const isHere = node.getSourceFile() === model.node.getSourceFile();
				if (step !== undefined)
					report(isHere ? node : model.node, "deadEnd", { field: member ? field : "the class", step });
			}
		}

		const statics = checker.getTypeOfSymbol(model.type.symbol);
		// A plain `internal` makes its own field.
		const made = model.levels
			.flatMap((level) => [...level.properties.values()])
			.map((handlers) => stringOf(checker, handlers.get("internal")));

		for (const [property, handlers] of model.own.properties) {
			for (const handler of NAMING_HANDLERS) {
				const name = stringOf(checker, handlers.get(handler));
				if (name === undefined) continue;
				const field = handler === "internal" ? name.split(".")[0] : name;
				if (made.includes(field) || model.type.getProperty(field) || statics.getProperty(field)) continue;
				const node = handlers.get(handler)!;
				// Handlers may be a constant in another file.
				const isHere = node.getSourceFile() === model.node.getSourceFile();
				report(isHere ? node : (model.own.fields.get(property)?.name ?? model.node), "unknown", {
					field,
					property,
					handler,
				});
			}
		}
	},
});
