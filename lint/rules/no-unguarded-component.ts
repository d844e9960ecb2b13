import ts from "typescript";
import { flameworkDecorator } from "../analysis/class-model";
import { unwrap } from "../analysis/syntax";
import { defineRule } from "../rule";

export const noUnguardedComponent = defineRule({
	description: "Extend a named class in a Flamework component, so that it gets its instance guard",
	hasSuggestions: false,
	messages: {
		unguarded:
			"Flamework makes no instance guard where extends is followed by a call, so this component will take any Instance. Extend a class of your own, as in: abstract class Managed<A, I extends Instance> extends Classify.mixin(BaseComponent)<A, I> {}",
	},
	check({ node, type }, { checker }, report) {
		const decorator = flameworkDecorator(checker, node, "Component");
		const parent = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
		if (!decorator || !parent || !ts.isCallExpression(unwrap(parent.expression))) return;
		const [[config], instance] = [decorator.arguments, type.getProperty("instance")];
		if (config && checker.getTypeAtLocation(config).getProperty("instanceGuard")) return;
		// Where any Instance will do, there is nothing to guard.
		if (instance && checker.typeToString(checker.getTypeOfSymbol(instance)) !== "Instance")
			report(parent, "unguarded", {});
	},
});
