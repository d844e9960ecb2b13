import { forESLint } from "../../lint/for-eslint";
import { noOverwrittenAttribute } from "../../lint/rules/no-overwritten-attribute";
import { invalid, tester, valid } from "./tester";

const component = (body: string) => `class A extends Managed<Part, { Price?: number }> { ${body} }`;

tester.run("no-overwritten-attribute", forESLint(noOverwrittenAttribute), {
	valid: valid({
		"a default": component(`@Classify.property({ bindAttribute: "instance", default: 10 }) Price!: number;`),
		"an attribute of an Instance that it makes": component(
			`a = part.Clone(); @Classify.property({ bindAttribute: "a" }) Price = 10;`,
		),
		"an initializer that reads the attribute": component(
			`@Classify.property({ bindAttribute: "instance" }) Price = this.attributes.Price ?? 10;`,
		),
		"a class that is no component": `instance = part.Clone(); @Classify.property({ bindAttribute: "instance" }) Price = 10;`,
	}),
	invalid: [
		...invalid(
			{
				"an initializer": component(`@Classify.property({ bindAttribute: "instance" }) Price = «10»;`),
				"an initializer, where a function gives the Instance": component(
					`@Classify.property({ bindAttribute: (it) => it.instance }) Price: number = «10»;`,
				),
			},
			(mistake, replace) => ({
				messageId: "overwritten" as const,
				suggestions: [
					{
						messageId: "useDefault" as const,
						output: replace(mistake).replace(/ }\) Price.*= 10/, ", default: 10 }) Price!: number"),
					},
				],
			}),
		),
		...invalid(
			{
				"a subclass's initializer": `class A extends Managed { @Classify.property({ bindAttribute: "instance" }) Price!: number; } class B extends A { override Price = «20»; }`,
			},
			() => ({ messageId: "overwritten" as const, suggestions: [] }),
		),
	],
});
