import { forESLint } from "../../lint/for-eslint";
import { noDroppedConnection } from "../../lint/rules/no-dropped-connection";
import { invalid, tester, valid } from "./tester";

const reported = (messageId: "outlives" | "lingers" | "firedByDestroy", cases: Record<string, string>) =>
	invalid(cases, (mistake, replace) => ({
		messageId,
		suggestions: mistake.includes("?.")
			? []
			: [{ messageId: "mark" as const, output: replace(`this._markTrash(${mistake})`) }],
	}));

const USE = "() => this.m()";
const RUN = 'game.GetService("RunService")';
const INPUT = 'game.GetService("ContextActionService")';
const TWEEN = 'game.GetService("TweenService").Create';

tester.run("no-dropped-connection", forESLint(noDroppedConnection), {
	valid: valid({
		"a connection that is kept": `a = part.Touched.Connect(${USE}); b = () => part.Touched.Connect(${USE});
			m(): unknown { this._markTrash(part.Touched.Connect(${USE})); return [part].map((it) => it.Touched.Connect(${USE})); }`,
		"a handler that does not use this": `m() { part.Touched.Connect(() => print(1)); part.Touched.Connect(print); }`,
		"the end of a tween on its own Instance": `a = new Instance("Frame");
			m() { const tween = ${TWEEN}(this.a, new TweenInfo(), {}); tween.Completed.Connect(${USE}); ${TWEEN}(this.a, new TweenInfo(), {}).Completed.Once(${USE}); }`,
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
		"a signal that Destroy fires whose handler only destroys": `a = part.Clone(); m() { this.a.Destroying.Connect(() => this.Destroy()); }`,
		"a field that is taken apart": `a = part.Clone() as Part & { Click: ClickDetector }; e = new Classify.Event();
			m() { const { a, e: event, a: { Click } } = this; const { Touched } = a;
			a.Touched.Connect(${USE}); event.Connect(${USE}); Click.MouseClick.Connect(${USE}); Touched.Connect(${USE}); }`,
		"what an owned Trove returns": `@Classify.owned a = new Trove(); b = this.a.add(part.Clone());
			m() { const c = this.a.add(part.Clone()); c.Touched.Connect(${USE}); this.b.Touched.Connect(${USE}); this.a.clone(part).Touched.Connect(${USE}); }`,
		"a local that is put anywhere in an owned list": `@Classify.owned all = new Array<Part>(); m() {
			const a = part.Clone(), b = part.Clone(), c = part.Clone(); this.all.unshift(a); this.all.insert(0, b); this.all.push(c, part);
			a.Touched.Connect(${USE}); b.Touched.Connect(${USE}); c.Touched.Connect(${USE}); }`,
		"a field that is marked": `constructor(public a: Part) { super(); this._markTrash(this.a); } m() { this.a.Touched.Connect(${USE}); }`,
		"a local that something else ends or keeps": `m() { const a = part.Touched.Connect(${USE}); task.wait(); a.Disconnect();
			const b = part.Touched.Connect(() => { b.Disconnect(); this.m(); }); this._markTrash(b);
			const c = [part].map((it) => it.Touched.Connect(${USE})); this._markTrash(c); }`,
		"a subscription that is kept, or does not use this": `a = store.subscribe(${USE});
			m() { this._markTrash(subscribe(() => 1, ${USE})); store.subscribe(print); }`,
		"a call that returns some other function": `m() { this._markTrash(${USE}); debounce(${USE}); computed(${USE}); }`,
		"a delay that is kept, or cannot throw": `n = 1; m() { this._setTrash("a", task.delay(1, ${USE})); task.delay(1, print, this.n);
			task.delay(1, () => this.Destroy()); task.delay(1, () => { if (this.Destroyed || coin) return; this.m(); });
			task.delay(1, () => { if (!this.Destroyed) this.m(); }); task.delay(1, () => this.Destroyed || this.m()); }`,
		"a delay or a signal that Destroy fires, where the class is usable after Destroy": `class A extends Lasting { a = part.Clone();
			m() { task.delay(1, ${USE}); this.a.AncestryChanged.Connect(${USE}); } }
			class B extends Classify.Base { static UsableAfterDestroy = true; m() { task.delay(1, ${USE}); } }
			class C extends Classify.Base { constructor() { super(); this.UsableAfterDestroy = true; } m() { task.delay(1, ${USE}); } }`,
		"a record's part that a path owns": `@Classify.owned("*.plate") a = new Array<{ plate: Part }>(); m() { const plate = part.Clone(); this.a.push({ plate }); plate.Touched.Connect(${USE}); }`,
		"an owned constructor parameter": `constructor(@Classify.owned public a: Part) { super(); a.Touched.Connect(${USE}); } m() {}`,
		"an Instance that a helper puts inside an owned one": `function build(parent: Instance) { const it = part.Clone(); it.Parent = parent; return it; }
			function put(it: Part, parent: Instance) { it.Parent = parent; } declare function Make(values: { Parent: Instance }): Part;
			class A extends Classify.Base { a = part.Clone(); private make() { return new Instance("Part", this.a); }
			m() { const b = build(this.a), c = part.Clone(); put(c, this.a); b.Touched.Connect(${USE}); c.Touched.Connect(${USE});
			this.make().Touched.Connect(${USE}); Make({ Parent: this.a }).Touched.Connect(${USE}); } }`,
		"a bound callback that something unbinds, or that does not use this": `m() { ${RUN}.BindToRenderStep("a", 1, ${USE}); ${INPUT}.BindAction(player.Name, ${USE}, false); ${RUN}.BindToRenderStep("b", 1, print);
			this._markTrash(() => ${RUN}.UnbindFromRenderStep("a")); } override _onDestroy() { ${INPUT}.UnbindAction(player.Name); }`,
		"a thread that is kept, does not wait first, or tests Destroyed": `e = new Classify.Event(); m() { this._markTrash(task.spawn(() => { task.wait(); this.m(); }));
			task.spawn(() => { this.m(); task.wait(); }); task.spawn(() => { while (!this.Destroyed) { this.m(); task.wait(); } });
			task.spawn(() => { task.wait(); this.Destroy(); }); task.spawn(() => { this.e.Wait(); this.m(); }); }`,
		"a promised delay that is kept, or tests Destroyed": `m() { this._markTrash(Promise.delay(1).then(${USE})); Promise.delay(1).then(() => this.Destroyed || this.m()); }`,
		"a Flamework service or controller": `@Service() class A extends Classify.Base { m() { part.Touched.Connect(${USE}); } }
			@Controller() class B extends Classify.Base { m() { task.delay(1, ${USE}); } }`,
		"a class that is not Classify's": `class A extends Logger { m() { part.Touched.Connect(${USE}); } }`,
	}),
	invalid: [
		...reported("outlives", {
			"the end of a tween on another's Instance": `m() { const tween = ${TWEEN}(part, new TweenInfo(), {}); «tween.Completed.Connect(${USE})»; }`,
			"a service's signal": `m() { «game.GetService("RunService").Heartbeat.Connect(${USE})»; }`,
			Once: `m() { «player.CharacterAdded.Once(${USE})»; }`,
			"a component's instance": `class A extends Managed { m() { «this.instance.Touched.Connect(${USE})»; } }`,
			"an Instance that a helper puts inside another's": `function build(parent: Instance) { return new Instance("Part", parent); }
				class A extends Classify.Base { m() { «build(part).Touched.Connect(${USE})»; } }`,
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
			"a constant that only its handler disconnects": `m() { const a = «part.Touched.Connect(() => { if (a.Connected) a.Disconnect(); this.m(); })»; }`,
			"a variable that only its handler disconnects": `m() { let a: RBXScriptConnection | undefined;
				const handler = () => { a?.Disconnect(); a = undefined; this.m(); }; a = «part.Touched.Connect(handler)»; }`,
			"a map that is a statement": `m() { [part].map((it) => «it.Touched.Connect(${USE})»); }`,
			"a map with a body that is a statement": `m() { [part].map((it) => { return «it.Touched.Connect(${USE})»; }); }`,
			"a borrowed field that is taken apart": `@Classify.borrowed a = part; m() { const { a } = this; «a.Touched.Connect(${USE})»; }`,
			"what a Trove that is not owned returns": `a = new Trove(); m() { «this.a.add(part).Touched.Connect(${USE})»; }`,
			"a field that is marked only sometimes": `constructor(public a: Part) { super(); if (coin) this._markTrash(this.a); }
				m() { «this.a.Touched.Connect(${USE})»; }`,
			"a function's unsubscribe function": `m() { «subscribe(() => 1, ${USE})»; }`,
			"a method's unsubscribe function": `m() { «store.subscribe(${USE})»; }`,
			"an unsubscribe function that only its type shows": `m() { «react(${USE})»; }`,
			"an unsubscribe function that only its callback calls": `m() { const stop = «store.subscribe(() => { stop(); this.m(); })»; }`,
			"a handler that writes a component's attribute": `class A extends Managed<Part, { n: number }> {
				m() { «part.Touched.Connect(() => { this.attributes.n = 1; })»; } }`,
			"an optional chain": `m() { «player.Character?.ChildAdded.Connect(${USE})»; }`,
		}),
		...reported("lingers", {
			"a handler that uses only a component's instance": `class A extends Managed {
				m() { «part.Touched.Connect(() => { const { attributes } = this; print(this.instance, attributes); })»; } }`,
			"a handler in a class that is usable after Destroy": `class A extends Lasting { m() { «part.Touched.Connect(${USE})»; } }`,
			"a handler that only destroys": `m() { «part.Touched.Connect(() => this.Destroy())»; }`,
			"a handler that tests Destroyed": `m() { const go = ${USE}; «part.Touched.Connect(() => { if (!this.Destroyed) go(); })»; }`,
		}),
		...invalid(
			{
				"a delay": `m() { «task.delay(1, ${USE})»; }`,
				"a promised delay": `m() { «Promise.delay(1).then(${USE}).catch(warn)»; }`,
				"a delay that tests Destroyed too late": `m() { «task.delay(1, () => { this.m(); if (this.Destroyed) return; })»; }`,
				"a delay that waits after it tests Destroyed": `m() { «task.delay(1, () => { if (this.Destroyed) return; task.wait(); this.m(); })»; }`,
				"a delay where the switch is only sometimes set": `m() { this.UsableAfterDestroy = true; «task.delay(1, ${USE})»; }`,
			},
			(mistake, replace) => ({
				messageId: "delayed" as const,
				suggestions: [
					{ messageId: "cancel" as const, output: replace(`this._markTrash(${mistake})`) },
					{
						messageId: "usable" as const,
						output: replace(mistake).replace("Base {", "Base { static UsableAfterDestroy = true;"),
					},
				],
			}),
		),
		...invalid(
			{
				"a thread that waits": `m() { «task.spawn(() => { task.wait(1); this.m(); })»; }`,
				"a loop that waits at its end": `m() { «task.defer(() => { while (coin) { this.m(); task.wait(); } })»; }`,
				"a thread whose method waits": `n = 0; m() { «task.spawn(() => this.tick())»; } private tick() { task.wait(1); this.n += 1; }`,
			},
			(mistake, replace) => ({
				messageId: "waiting" as const,
				suggestions: [{ messageId: "cancel" as const, output: replace(`this._markTrash(${mistake})`) }],
			}),
		),
		...invalid(
			{ "an async thread": `m() { «task.spawn(async () => { await Promise.delay(1); this.m(); })»; }` },
			() => ({ messageId: "waitingAsync" as const, suggestions: [] }),
		),
		...invalid(
			{
				"a render step that nothing unbinds": `m() { «${RUN}.BindToRenderStep("a", 1, ${USE});» ${RUN}.UnbindFromRenderStep("b"); }`,
			},
			(mistake, replace) => ({
				messageId: "bound" as const,
				suggestions: [
					{
						messageId: "unbind" as const,
						output: replace(`${mistake} this._markTrash(() => ${RUN}.UnbindFromRenderStep("a"));`),
					},
				],
			}),
		),
		...invalid(
			{ "an action that nothing unbinds": `m() { «${INPUT}.BindAction(player.Name, ${USE}, false)»; }` },
			() => ({ messageId: "bound" as const, data: { unbinder: "UnbindAction" }, suggestions: [] }),
		),
		...reported("firedByDestroy", {
			"its own Instance's AncestryChanged": `a = part.Clone(); m() { «this.a.AncestryChanged.Connect(${USE})»; }`,
			"its own Instance's Parent": `a = part.Clone(); m() { «this.a.GetPropertyChangedSignal("Parent").Connect(${USE})»; }`,
		}),
	],
});
