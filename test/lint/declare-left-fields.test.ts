import { forESLint } from "../../lint/for-eslint";
import { declareLeftFields } from "../../lint/rules/declare-left-fields";
import { decorated, invalid, tester, valid } from "./tester";

/** What the class plainly makes is offered `owned` first, and the rest `borrowed`. */
const reported = (consequence: string, made: Record<string, string>, unmade: Record<string, string> = {}) => [
	...invalid(made, (mistake, replace) => ({
		messageId: "left" as const,
		data: { field: "a", consequence },
		suggestions: decorated(mistake, replace, "owned", "borrowed"),
	})),
	...invalid(unmade, (mistake, replace) => ({
		messageId: "unmade" as const,
		data: { field: "a", consequence },
		suggestions: decorated(mistake, replace, "borrowed", "owned"),
	})),
];

const USE = "() => this.m()";

tester.run("declare-left-fields", forESLint(declareLeftFields), {
	valid: valid({
		"collections of plain data": `a = [1]; b = new Map<string, Vector3[]>(); c = { size: 1, tags: new Set<string>() }; d!: unknown[];`,
		"collections of what the engine shares": `a = new Set<Player>(); b!: InputObject[];`,
		"a map whose keys alone could be cleaned": `a = new Map<Part, number>();`,
		"callbacks and signals": `a = new Array<() => void>(); b = [part.Touched];`,
		"the insides of other objects": `a = new Logger(); b = [new Logger()]; c!: RaycastParams; d!: { part: Part; move(): void };`,
		"types that contain themselves": `type Tree = { children: Tree[] }; type Nest<T> = { inner: Nest<T[]> };
			class A extends Classify.Base { a!: Tree; b!: Nest<number>; }`,
		"a mapped collection": `type Deep<T> = { readonly [K in keyof T]: Deep<T[K]> };
			class A extends Classify.Base { a!: Deep<Map<string, number>>; b!: Partial<Set<number>>; c!: Deep<number[]>; }`,
		"what the sweep takes": `a = part; b = new Maid(); c = new Classify.Event();`,
		"what is declared": `static __owned = ["c"]; @Classify.owned a = [part]; @Classify.borrowed b?: thread; c = new Trove();`,
		"what is marked": `a = this._markTrash(new Array<Part>()); b = new Trove(); c?: thread;
			m() { this._markTrash(this.b); this.c = this._setTrash("c", task.spawn(print)); this.c = undefined; }`,
		"a marked collection that is filled later": `a = this._markTrash(new Set<Part>()); m() { this.a.add(part); }`,
		"a collection whose every item is marked": `a = new Map<number, Part>(); b = [this._markTrash(part)];
			m(item: Part) { this._markTrash(item); this.a.set(1, item); this.b.push(item); }`,
		"a marked Trove that is added to": `a = this._markTrash(new Trove()); m() { this.a.add(part); }`,
		"what an owned Trove is given, or makes": `@Classify.owned trove = new Trove(); a = this.trove.extend(); b = this.trove.add(task.spawn(print));`,
		"an unsubscribe function that is declared or marked": `@Classify.owned a = store.subscribe(${USE});
			b = this._markTrash(store.subscribe(${USE})); c = this._markTrash(new Array<() => void>()); d?: () => void;
			m() { this.c.push(store.subscribe(${USE})); this.d = store.subscribe(${USE}); this._setTrash("d", this.d); }`,
		"a function that ends no subscription of the object's": `a = debounce(${USE}); b = computed(${USE}); c = store.subscribe(print); m() {}`,
		"a Flamework service or controller": `@Service() class A extends Classify.Base { a = [part]; } @Controller({}) class B extends Classify.Base { a?: thread; }`,
		"a config that is handed in": `a: { template: Part }; b: { template: Part };
			constructor(config: { template: Part }, public c: { levels: Array<{ template: Part }> }) { super(); this.a = config; const level = c.levels[0]; this.b = level; }`,
		"a module's config": `const CONFIG = { template: part.Clone() }, PADS = [part]; class A extends Classify.Base { a = CONFIG; b = PADS; }`,
		"a config that a function looks up": `const CONFIGS = { sword: { template: part } }; function configOf(name: "sword") { const it = CONFIGS[name]; return it; }
			class A extends Classify.Base { a = configOf("sword"); }`,
		"a child of a Trove that its hook cleans": `class A extends Managed { a = new Trove(); b = this.a.extend(); override destroy() { this.a.clean(); super.destroy(); } }`,
		"a copy of a config": `const CONFIG = { template: part }; class A extends Classify.Base { a = { ...CONFIG, size: 1 }; b = { pad: part }; }`,
		"a store or a service": `interface Store { getState(): number; destroy(): void } declare const shared: Store; @Service() class Power { disconnect() {} }
			class A extends Classify.Base { a = shared; constructor(public b: Store, public c: Power) { super(); } }`,
		"a collection of components": `class Belt extends Managed { next = new Set<Belt>(); link(it: Belt) { this.next.add(it); } }`,
		"what its hook ends": `a = new Trove(); b?: thread; c = [part.Clone()]; d = new Map<string, Wallet>(); e = store.subscribe(${USE}); f = new Set<thread>();
			m() { for (const it of this.f) task.cancel(it); }
			override _onDestroy() { this.a.destroy(); if (this.b) task.cancel(this.b); this.c.forEach((it) => it.Destroy());
				for (const [, it] of this.d) { it.Destroy(); } this.e(); this.m(); }`,
		"what a marked function ends": `a = new Trove(); b?: thread;
			m() { this._markTrash(() => this.a.destroy()); const it = task.spawn(print); this.b = it; this._markTrash(() => task.cancel(it)); }`,
		"a list of ordinary callbacks": `a = new Array<() => void>(); b = () => this.Destroy(); c = new Array<() => void>(); d?: () => void;
			m(callback: () => void, it: Part) { const link = part.Touched.Connect(print), kept = this._markTrash(part.Touched.Connect(print));
				this.a.push(callback, () => print(1), () => link.Disconnect()); this.c.push(() => it.Destroy()); this.d = () => kept.Disconnect(); }`,
		"a React root that is marked, unmounted or handed in": `a = this._markTrash(createRoot(part), "unmount"); b = createRoot(part); c = createRoot(part);
			constructor(public d: Root) { super(); this._markTrash(() => this.b.unmount()); } override _onDestroy() { this.c.unmount(); }`,
		"a table whose items are also in an owned table, marked, or inside what it owns": `model = new Instance("Model"); @Classify.owned all = new Array<Part>();
			a = new Map<string, Part>(); b = new Array<Part>(); c = new Array<{ pad: Part; link: RBXScriptConnection }>(); d = [1].map(() => new Instance("Part", this.model)); e = new Array<Part>();
			m() { const x = part.Clone(), y = part.Clone(); this.all.push(x); this.a.set("x", x); y.Parent = this.model; this.b.push(y);
				this.c.push({ pad: y, link: this._markTrash(part.Touched.Connect(print)) }); this.e.push(this.make()); }
			private make() { const it = part.Clone(); it.Parent = this.model; return it; }`,
		"what a mixin's destroy ends": `class A extends Managed { a = new Trove(); b = [part.Clone()];
			override destroy() { this.a.destroy(); for (const it of this.b) it.Destroy(); super.destroy(); } }`,
		"a table of things that were found": `a = game.GetService("CollectionService").GetTagged("Pad"); b = part.GetChildren().filter((it) => it.IsA("Part")); c = new Set<Instance>(); d: Instance[] = [];
			m() { for (const it of part.GetDescendants()) this.c.add(it); const found = new Array<Instance>(); found.push(part.WaitForChild("Lid")); this.d = found; }`,
		"a private field that nothing fills": `private a = new Array<Part>(); private b?: thread; private c: Part[] = []; m() { this.a.clear(); for (const it of this.c) print(it, this.b); }`,
		"records whose own parts have paths, or are marked": `static __owned = ["b.*.marker"]; @Classify.owned("*.marker") a = new Array<{ marker: Part; part: Part; timer: thread }>(); b = [{ marker: part.Clone(), part }];
			m() { this.a.push({ marker: part.Clone(), part, timer: this._markTrash(task.spawn(print)) }); }`,
		statics: `static all = new Set<Part>();`,
		"a computed property": `@Classify.property({ get: () => [part] }) Parts!: Part[];`,
		"a class that is not Classify's": `class A extends Logger { a = [part]; }`,
	}),
	invalid: [
		...reported(
			"it does not look inside a table",
			{
				"an array": `«a = new Array<RBXScriptConnection>()»;`,
				"a set": `«a = new Set<Wallet>()»;`,
				"a map": `«a: ReadonlyMap<Player, thread> = new Map()»;`,
				"a record": `«a: Record<string, Sound> = {}»;`,
				"a table literal": `«a = { size: 1, gui: new Instance("Frame") }»;`,
				"nested tables": `«a = new Map<string, { parts: Part[] }>()»;`,
				"records of what it makes": `«a = new Array<{ marker: Part }>()»; m() { this.a.push({ marker: part.Clone() }); }`,
				"a table of which only some items are inside what it owns": `model = new Instance("Model"); «a = new Array<Part>()»; m() { this.a.push(new Instance("Part", this.model), part.Clone()); }`,
				"a private table that it hands to a function": `«private a = new Array<Part>()»; m(fill: (it: Part[]) => void) { fill(this.a); }`,
				"a table that only a lowercase destroy ends, with no mixin": `«a = [part.Clone()]»; destroy() { for (const it of this.a) it.Destroy(); }`,
				"a list that it fills": `«a = new Array<Part>()»; m() { const it = part.Clone(); this.a.push(it); }`,
				"a table that its hook only empties or stops": `«a = new Array<Sound>()»; override _onDestroy() { this.a.forEach((it) => it.Stop()); this.a.clear(); }`,
				"a table of which its hook ends some": `«a = new Array<Part>()»; override _onDestroy() { for (const it of this.a) if (coin) it.Destroy(); }`,
				"a table that is marked only sometimes": `«a = new Array<Part>()»; m() { if (coin) this._markTrash(this.a); }`,
			},
			{
				"clones of things that were found": `«a = part.GetChildren().map((it) => it.Clone())»;`,
				"a tuple": `«a?: [number, Part]»;`,
				"a collection with one unmarked item": `«a = new Array<Part>()»; m() { this.a.push(this._markTrash(part)); this.a[1] = part.Clone(); }`,
				"a parameter": `constructor(«public a: Part[]») { super(); }`,
				"a collection with the sweep off": `class A extends Cautious { «a = [part]»; }`,
				"a template that it collects": `«a = new Set<Part>()»; m(template: Part) { this.a.add(template); }`,
				"a table that it fills in a local": `«a?: Part[]»; m() { const all = new Array<Part>(); all.push(part); this.a = all; }`,
				"what a private method finds": `«a = this.find()»; private find() { return [part]; }`,
			},
		),
		...invalid(
			{
				"a template deep in its own table": `«a = new Map([["sword", { part }]])»;`,
				"records that are handed in": `«a = new Array<{ time: number; part: Part }>()»; m(lap: { time: number; part: Part }) { this.a.push(lap); }`,
				"a record's part that is replaced by another's": `«a = new Array<{ part: Part }>()»; m(lap: { part: Part }) { this.a.push({ part: part.Clone() }, lap); }`,
			},
			(mistake, replace) => ({
				messageId: "handedRecords" as const,
				data: { field: "a", key: "part", paths: '"*.part"' },
				suggestions: decorated(mistake, replace, "borrowed"),
			}),
		),
		...Object.entries({
			'"*.marker"': {
				"records with something handed in": `«a = new Array<{ marker: Part; part: Part }>()»; m() { this.a.push({ marker: part.Clone(), part }); }`,
				"records of what it makes, by way of a local": `«a = new Map<number, { marker: Part }>()»; m() { const lap = { marker: part.Clone() }; this.a.set(1, lap); }`,
				"records with a part that is later given another's": `«a = new Array<{ marker: Part; pad?: Part }>()»; m() { this.a.push({ marker: part.Clone(), pad: part.Clone() }); this.a[0].pad = part; }`,
			},
			'"marker"': { "a record with something handed in": `«a = { marker: part.Clone(), part }»;` },
			'"*.timer", "*.stop"': {
				"records with a timer, a subscription and a config's function": `«a = new Array<{ timer: thread; stop: () => void; cook: () => void; part: Part }>()»;
					m() { this.a.push({ timer: task.delay(1, print), stop: store.subscribe(${USE}), cook: print, part }); }`,
			},
		}).flatMap(([paths, cases]) =>
			invalid(cases, (mistake, replace) => ({
				messageId: "records" as const,
				data: { field: "a", paths },
				suggestions: [
					{ messageId: "ownedParts" as const, output: replace(`@Classify.owned(${paths}) ${mistake}`) },
					...decorated(mistake, replace, "borrowed"),
				],
			})),
		),
		...invalid(
			{
				"a part that its paths leave out": `@Classify.owned("*.marker") «a» = new Array<{ marker: Part; timer: thread }>(); m() { this.a.push({ marker: part.Clone(), timer: task.spawn(print) }); }`,
			},
			(mistake, replace) => ({
				messageId: "leftOut" as const,
				suggestions: [
					{
						messageId: "addPaths" as const,
						output: replace(mistake).replace('"*.marker"', '"*.marker", "*.timer"'),
					},
				],
			}),
		),
		...invalid(
			{
				"a React root": `«a» = createRoot(part);`,
				"a React root that is owned": `@Classify.owned «a»?: Root; m() { const root = createRoot(part); this.a = root; }`,
			},
			() => ({ messageId: "root" as const, suggestions: [] }),
		),
		...reported(
			"the thread will go on running",
			{
				"a thread": `«a = task.spawn(print)»;`,
				"a thread that its hook may not reach": `«a = task.spawn(print)»; override _onDestroy() { if (coin) return; task.cancel(this.a); }`,
				"a thread that its hook only drops": `«a? = task.spawn(print)»; override _onDestroy() { this.a = undefined; }`,
				"a thread that is marked only once": `«a = this._markTrash(task.spawn(print))»; m() { this.a = task.spawn(print); }`,
			},
			{ "a caller's thread": `constructor(«public a: thread») { super(); }` },
		),
		...reported(
			"the promise will not be cancelled",
			{
				"a promise that it starts": `«a = Promise.delay(1).then(print)»;`,
				"its async method's promise": `«a = this.load()»; async load() {}`,
			},
			{ "a promise": `«a?: Promise<number>»;` },
		),
		...reported(
			"it does not call a lowercase destroy, or a bare Disconnect",
			{
				"a Trove": `«a = new Trove()»;`,
				"a Trove in a component": `class A extends Managed { «a = new Trove()»; }`,
			},
			{
				"a bare Disconnect": `«a?: { Disconnect(): void }»;`,
				"a Trove that may be handed over": `constructor(«public a: Trove») { super(); }`,
			},
		),
		...reported("it does not call a function, so the subscription will go on", {
			"an unsubscribe function": `«a = subscribe(() => 1, ${USE})»; m() {}`,
			"an unsubscribe function that is stored later": `«a?: () => void»; m() { const stop = store.subscribe(${USE}); this.a = stop; }`,
			"an unsubscribe function that a condition gives": `«a?: () => void»; m() { const stop = coin ? store.subscribe(${USE}) : undefined; this.a = stop; }`,
			"a timer's canceller, stored through ??": `declare function setTimeout(callback: () => void, seconds: number): () => void;
				class A extends Classify.Base { «a?: () => void»; m() { this.a ??= setTimeout(${USE}, 1); } }`,
			"a list of functions that each disconnect something": `«a = new Array<() => void>()»;
				m() { const link = part.Touched.Connect(print), timer = task.spawn(print); this.a.push(() => link.Disconnect(), () => { task.cancel(timer); }); }`,
			"a list of cleanup functions that mention other things": `n = 0; «a = new Array<() => void>()»;
				m(other: Part) { const link = part.Touched.Connect(print), kept = this._markTrash(part.Clone()), stop = store.subscribe(() => print(this.n));
				this.a.push(() => { link.Disconnect(); this.n -= 1; print(kept); }); this.a.push(() => other.Destroy(), () => kept.Destroy()); this.a.push(() => stop()); }`,
			"a list of cleanup functions of which one only resets a field": `n = 0; «a = new Array<() => void>()»;
				m() { const all = [part.Touched.Connect(print)]; this.a.push(() => all.forEach((it) => it.Disconnect()), () => { this.n = 0; }); }`,
			"a canceller that it writes": `«a?: () => void»; m() { const link = part.Touched.Connect(print); this.a = coin ? () => link.Disconnect() : undefined; }`,
			"a list of unsubscribe functions": `«a = new Array<() => void>()»; m() { this.a.push(react(${USE})); }`,
		}),
	],
});
