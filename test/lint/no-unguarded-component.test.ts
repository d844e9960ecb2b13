import { forESLint } from "../../lint/for-eslint";
import { noUnguardedComponent } from "../../lint/rules/no-unguarded-component";
import { invalid, tester, valid } from "./tester";

tester.run("no-unguarded-component", forESLint(noUnguardedComponent), {
	valid: valid({
		"the manual's form": `abstract class Own<A, I extends Instance> extends Classify.mixin(BaseComponent)<A, I> {}
			@Component({ tag: "Coin" }) class Coin extends Own<object, Part> {}`,
		"a component that has a guard": `@Component({ instanceGuard: (it: unknown): it is Part => typeIs(it, "Instance") })
			class Coin extends Classify.mixin(BaseComponent<object, Part>) {}`,
		"a component of any Instance": `@Component() class Coin extends Classify.mixin(BaseComponent<{ Worth: number }>) {}`,
		"another mixin": `class A extends Classify.mixin(Logger) {}`,
	}),
	invalid: invalid(
		{
			"types inside the call": `@Component({ tag: "Coin" }) class Coin extends «Classify.mixin(BaseComponent<object, Part>)» {}`,
			"types after the call": `@Component() class Coin extends «Classify.mixin(BaseComponent)<object, Model & { Gem: Part }>» {}`,
		},
		() => ({ messageId: "unguarded" as const }),
	),
});
