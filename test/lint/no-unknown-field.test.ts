import { forESLint } from "../../lint/for-eslint";
import { noUnknownField } from "../../lint/rules/no-unknown-field";
import { invalid, tester, valid } from "./tester";

const reported = (handler: string, cases: Record<string, string>) =>
	invalid(cases, () => ({ messageId: "unknown" as const, data: { field: "gui2", property: "Name", handler } }));

tester.run("no-unknown-field", forESLint(noUnknownField), {
	valid: valid({
		"a private field": `private gui = part; @Classify.property({ bindTarget: "gui" }) Name!: string;`,
		"a parameter property": `constructor(private gui: Part) { super(); } @Classify.property({ bindAttribute: "gui" }) Name!: string;`,
		"a base's field": `class A extends Managed { @Classify.property({ bindTarget: "instance" }) Name!: string; }`,
		"a static": `static stats = { name: "" }; @Classify.property("stats.name") Name!: string;`,
		"an internal that makes its own field": `@Classify.property({ internal: "_open" }) Open!: boolean;`,
		"a field that another property makes": `@Classify.property("_gui") Gui!: Part; @Classify.property({ bindTarget: "_gui" }) Name!: string;`,
		"paths that the type has": `static __owned = ["b.ui.frame", "c.x.y"]; @Classify.owned("*.plate", "*.sides.*", "1.plate") a = new Array<{ plate?: Part; sides: Set<Part> }>();
			b = { ui: { frame: part } }; c: unknown; @Classify.owned("Ada.plate", "*.plate") d = new Map<string, { plate: Part }>();`,
		"a function for a target": `@Classify.property({ bindTarget: () => part }) Name!: string;`,
		"another library's decorator": `declare function property(handlers: object): (owner: object, name: string) => void;
			class A extends Classify.Base { @property({ bindTarget: "gui2" }) Name!: string; }`,
	}),
	invalid: [
		...invalid(
			{
				"a mistyped step": `@Classify.owned(«"*.plat"») a = new Array<{ plate: Part }>();`,
				"a path with no star": `@Classify.owned(«"plate"») a = new Array<{ plate: Part }>();`,
				"a path through an Instance": `@Classify.owned(«"Parent"») a = part;`,
				"a path from a field that the class lacks": `static __owned = [«"b.*.plate"»]; a = new Array<{ plate: Part }>();`,
			},
			() => ({ messageId: "deadEnd" as const }),
		),
		...reported("bindTarget", {
			bindTarget: `gui = part; @Classify.property({ bindTarget: «"gui2"» }) Name!: string;`,
			"static __properties": `static __properties: Classify.Properties<Subject> = { Name: { bindTarget: «"gui2"» } }; Name!: string;`,
			"a Flamework service": `@Service() class A extends Classify.Base { @Classify.property({ bindTarget: «"gui2"» }) Name!: string; }`,
			"handlers from another file": `@Classify.property(MISTYPED) «Name»!: string;`,
			"a decorator under another name": `const { property: prop } = Classify;
				class A extends Classify.Base { @prop({ bindTarget: «"gui2"» }) Name!: string; }`,
		}),
		...reported("bindAttribute", {
			bindAttribute: `@Classify.property({ bindAttribute: «"gui2"» }) Name!: string;`,
		}),
		...reported("internal", {
			"the first step of a path": `@Classify.property({ internal: «"gui2.name"» }) Name!: string;`,
			"a path for short": `@Classify.property(«"gui2.name"») Name!: string;`,
		}),
	],
});
