import { noDroppedConnection } from "../../lint/rules/no-dropped-connection";
import { invalid, tester, valid } from "./tester";

const reported = (messageId: "outlives" | "parting", cases: Record<string, string>) =>
	invalid(cases, (mistake, replace) => ({
		messageId,
		suggestions: mistake.includes("?.")
			? []
			: [{ messageId: "mark" as const, output: replace(`this._markTrash(${mistake})`) }],
	}));

const USE = "() => this.m()";

tester.run("no-dropped-connection", noDroppedConnection, {
	valid: valid({
		"a connection that is kept": `a = part.Touched.Connect(${USE}); b = () => part.Touched.Connect(${USE});
			m(): unknown { this._markTrash(part.Touched.Connect(${USE})); return [part].map((it) => it.Touched.Connect(${USE})); }`,
		"a handler that does not use this": `m() { part.Touched.Connect(() => print(1)); part.Touched.Connect(print); }`,
		"a handler with another this": `m() { part.Touched.Connect(() => ({ m() { print(this); } })); }`,
		"a static's connection": `static m() { part.Touched.Connect(${USE}); }`,
		"a connection that a Trove makes": `@Classify.owned a = new Trove(); m() { new Trove().connect(part.Touched, ${USE}); }`,
		"the object's own signals": `n = 1; e = new Classify.Event(); m() { this.GetPropertyChangedSignal("n").Connect(${USE});
			this.GetDestroyingSignal().Connect(${USE}); this.ObserveProperty("n", ${USE}); this.e.Connect(${USE}); }`,
		"an Instance that it made": `a = new Instance("IntValue"); m() { this.a.Changed.Connect(${USE});
			this.a.GetAttributeChangedSignal("Size").Connect(${USE}); }`,
		"an Instance that it owns or marks": `@Classify.owned a = part;
			m() { this.a.Touched.Connect(${USE}); const b = this._markTrash(part.Clone()); b.Touched.Connect(${USE}); }`,
		"the children of its Instance": `a = part.Clone() as Part & { Click: ClickDetector }; @Classify.borrowed b = this.a.Click;
			m() { this.a.Click.MouseClick.Connect(${USE}); this.b.MouseClick.Connect(${USE});
			(this.a.WaitForChild("Lid") as Part).Touched.Connect(${USE}); }`,
		"a local that it puts somewhere that it owns": `a = part.Clone(); @Classify.owned all = new Array<Part>(); m() {
			const b = part.Clone(), c = new Instance("Part", this.a), d = part.Clone(), e = part.Clone();
			b.Parent = this.a; this.all.push(d); this.a = e;
			b.Touched.Connect(${USE}); c.Touched.Connect(${USE}); d.Touched.Connect(${USE}); e.Touched.Connect(${USE}); }`,
		"an object that it owns": `a = new Wallet(); m() { this.a.Spent.Connect(${USE}); this.a.ObserveProperty("coins", ${USE}); }`,
		"a parent's field": `class A extends Wallet { m() { this.Spent.Connect(${USE}); } }`,
		"a component's attributes": `class A extends Managed { m() { this.onAttributeChanged("a" as never, ${USE}); } }`,
		"a parting signal whose handler only destroys": `a = part.Clone(); m() { this.a.Destroying.Connect(() => this.Destroy()); }`,
		"a class that is not Classify's": `class A extends Logger { m() { part.Touched.Connect(${USE}); } }`,
	}),
	invalid: [
		...reported("outlives", {
			"a service's signal": `m() { «game.GetService("RunService").Heartbeat.Connect(${USE})»; }`,
			Once: `m() { «player.CharacterAdded.Once(${USE})»; }`,
			"a component's instance": `class A extends Managed { m() { «this.instance.Touched.Connect(${USE})»; } }`,
			"a borrowed Instance": `@Classify.borrowed a = part.Clone(); m() { «this.a.Touched.Connect(${USE})»; }`,
			"an Instance that it was handed": `constructor(public a: Part) { super(); «a.Touched.Connect(${USE})»; } m() {}`,
			"an Instance with the sweep off": `class A extends Cautious { a = part.Clone(); m() { «this.a.Touched.Connect(${USE})»; } }`,
			"a local that nothing owns": `m() { const a = part.Clone(); a.Parent = part; «a.Touched.Connect(${USE})»; }`,
			"a local in a table that is not owned": `all = new Array<Part>();
				m() { const a = part.Clone(); this.all.push(a); «a.Touched.Connect(${USE})»; }`,
			"what its Instance only refers to": `a = new Instance("Weld"); m() { «this.a.Part0!.Touched.Connect(${USE})»; }`,
			"what its object only borrows": `a = new Wallet(); m() { «this.a.Reset.Connect(${USE})»; }`,
			"another object's property": `m() { «wallet.ObserveProperty("coins", ${USE})»; }`,
			"another object's event": `m() { «wallet.Spent.Connect(${USE})»; }`,
			"a handler in a local": `m() { const a = ${USE}; const b = () => a(); «part.Touched.Connect(b)»; }`,
			"a wrapped handler": `m() { const slowed = (handler: () => void) => handler; «part.Touched.Connect(slowed(${USE}))»; }`,
			"a handler in a field": `a = ${USE}; m() { «part.Touched.Connect(this.a)»; }`,
			"a result that forEach drops": `m() { [part].forEach((it) => «it.Touched.Connect(${USE})»); }`,
			"a result that a thread drops": `m() { task.defer(() => «part.Touched.Connect(${USE})»); }`,
			"a result that is dropped on one branch": `m() { coin && «part.Touched.Connect(${USE})»; }`,
			"an optional chain": `m() { «player.Character?.ChildAdded.Connect(${USE})»; }`,
		}),
		...reported("parting", {
			"its own Instance's AncestryChanged": `a = part.Clone(); m() { «this.a.AncestryChanged.Connect(${USE})»; }`,
			"its own Instance's Parent": `a = part.Clone(); m() { «this.a.GetPropertyChangedSignal("Parent").Connect(${USE})»; }`,
		}),
	],
});
