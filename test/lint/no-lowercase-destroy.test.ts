import { forESLint } from "../../lint/for-eslint";
import { noLowercaseDestroy } from "../../lint/rules/no-lowercase-destroy";
import { invalid, tester, valid } from "./tester";

tester.run("no-lowercase-destroy", forESLint(noLowercaseDestroy), {
	valid: valid({
		"a destroy that calls Destroy": `destroy() { print(1); this.Destroy(); }`,
		"a hook": `override _onDestroy() { part.Destroy(); }`,
		"a mixin whose base has destroy": `class A extends Managed { override destroy() { super.destroy(); } }`,
		"a subclass of a class that has one": `class A extends Classify.Base { destroy() { this.Destroy(); } } class B extends A { override destroy() { super.destroy(); } }`,
		"a destroy that is for something else": `static destroy() {} destroy(id: string) { print(id); }`,
		"a class that is not Classify's": `class A extends Logger { destroy() {} }`,
	}),
	invalid: invalid(
		{
			"a method": `«destroy»() { part.Destroy(); }`,
			"a method with an option": `«destroy»(isQuick = false) { print(isQuick); }`,
			"an arrow function": `«destroy» = () => print(1);`,
			"a mixin whose base has none": `class A extends Classify.mixin(Logger) { «destroy»() {} }`,
		},
		() => ({ messageId: "lowercase" as const }),
	),
});
