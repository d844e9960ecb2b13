import ts from "typescript";
import { asMethodCall, isStatic, isThis, textOf, unwrap, walk } from "../analysis/syntax";
import { defineRule } from "../rule";

/** The code of a method, or of a field that is an arrow function. */
function codeOf(member: ts.ClassElement): ts.FunctionLikeDeclaration | undefined {
	const code = ts.isPropertyDeclaration(member) && member.initializer ? unwrap(member.initializer) : member;
	return ts.isMethodDeclaration(code) || ts.isArrowFunction(code) ? code : undefined;
}

export const noLowercaseDestroy = defineRule({
	description: "Have a method named destroy call Destroy",
	hasSuggestions: false,
	messages: {
		lowercase:
			"Calling destroy cleans none of this object's fields or trash. Rename it to _onDestroy and call Destroy, or have it call this.Destroy().",
	},
	check(model, { checker }, report) {
		// If a parent has `destroy`, it is either a mixin's base, whose `destroy` runs ours, or a class that gets this
		// report itself.
		const parents = (model.type as ts.InterfaceType).getBaseTypes() ?? [];
		if (model.isSingleton || parents.some((parent) => checker.getApparentType(parent).getProperty("destroy")))
			return;
		for (const member of model.node.members) {
			const code = textOf(member.name) === "destroy" && !isStatic(member) ? codeOf(member) : undefined;
			// A `destroy` that needs an argument destroys that argument, not the object.
			if (!code?.body || code.parameters.some((it) => !checker.isOptionalParameter(it))) continue;
			let callsDestroy = false;
			walk(code.body, (node) => {
				const call = asMethodCall(node);
				if (call?.method === "Destroy" && (isThis(call.receiver) || call.receiver.getText() === "super"))
					callsDestroy = true;
			});
			if (!callsDestroy) report(member.name!, "lowercase", {});
		}
	},
});
