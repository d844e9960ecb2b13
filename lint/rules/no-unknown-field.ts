import { stringOf } from "../analysis/syntax";
import { defineRule } from "../rule";

const NAMING_HANDLERS = ["bindTarget", "bindAttribute", "internal"];

export const noUnknownField = defineRule({
	description: "Name only fields that the class has in a property's handlers",
	hasSuggestions: false,
	messages: {
		unknown:
			"The class has no field {{field}}, so {{property}} will read as undefined. Correct the name in {{handler}}, or declare the field.",
	},
	check(model, { checker }, report) {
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
