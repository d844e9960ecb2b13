import { forESLint } from "../../lint/for-eslint";
import { declareSweptFields } from "../../lint/rules/declare-swept-fields";
import { decorated, invalid, tester, valid } from "./tester";

const reported = (
	messageId: "swept" | "untyped" | "hidden",
	cases: Record<string, string>,
	data?: Record<string, string>,
) =>
	invalid(cases, (mistake, replace) => ({
		messageId,
		...(data && { data }),
		suggestions: decorated(mistake, replace, "borrowed", "owned"),
	}));

const withImport = (name: string, cases: Record<string, string>) =>
	invalid(cases, (mistake, replace) => ({
		messageId: "swept" as const,
		suggestions: (["borrowed", "owned"] as const).map((messageId) => ({
			messageId,
			output: `import ${name} from "@rbxts/classify";\n${replace(`@${name}.${messageId} ${mistake}`)}`,
		})),
	}));

tester.run("declare-swept-fields", forESLint(declareSweptFields), {
	valid: valid({
		"new, Clone and Connect": `a = new Instance("Part"); b = part.Clone(); c = part.Touched.Connect(print); d = new Maid();`,
		"what is made later, and dropped": `a?: Part; on() { this.a ??= part.Clone() as Part; } off() { this.a = undefined; }`,
		"what is made in a local": `a: Part; constructor() { super(); const made = new Instance("Part"); this.a = made; }`,
		"what a private method makes": `a = this.make(); private make() { if (coin) return; const it = part.Clone(); return it; }`,
		"what a function of the project makes": `function make() { const it = new Instance("Part"); it.Name = "A"; return it; }
			const arrow = () => make(); namespace Kit { export function build() { return part.Clone(); } }
			const tools = { cut: () => part.Clone(), weld() { return arrow(); } }; class Factory { static make() { return make(); } roll() { return make(); } }
			class A extends Classify.Base { a = make(); b = arrow(); c = Kit.build(); d = tools.cut(); e = tools.weld(); f = Factory.make(); g = new Factory().roll(); }`,
		"what a method that no subclass replaces makes": `a = this.make(); make() { return part.Clone(); }`,
		"what an async function makes": `async function load() { return part.Clone(); }
			class A extends Classify.Base { a = load().expect(); b?: Part; async m() { this.b = await load(); load().andThen((it) => (this.b = it)); } }`,
		"a child of its own clone": `declare const rig: Model & { Head: Part & { Face: Decal } };
			class A extends Classify.Base { model = rig.Clone(); a = this.model.WaitForChild("Torso") as Part; b = this.model.Head.Face; c = this.model.PrimaryPart!; d?: Humanoid;
				m() { const copy = rig.Clone(); this.model = copy; const it = copy.FindFirstChildOfClass("Humanoid") ?? new Instance("Humanoid"); this.d = it; } }`,
		"what the engine makes on request": `a = game.GetService("InsertService").CreateMeshPartAsync("", "Box", "Precise");
			b = game.GetService("InsertService").LoadAsset(1); c = part.UnionAsync([]);`,
		"undefined, under a cast": `a: Part = undefined!; b = undefined as Part | undefined; m() { this.a = this.b = part.Clone(); }`,
		"what either branch makes": `a = coin ? part.Clone() : new Instance("Part");`,
		"a Tween, a link and an object of a class table": `a = game.GetService("TweenService").Create(part, new TweenInfo(), {});
			b = this._destroyWith(part); c = Classify({}); d = wallet.ObserveProperty("coins", print);`,
		"what the engine shares": `constructor(public a: Player, public b: Mouse, public c: InputObject, public d: PlayerGui,
			public e: ReplicatedStorage & { Assets: Folder }, public f: Terrain, public g: DataModel) { super(); }`,
		"a Player in a wider field": `a: Instance = player;`,
		"a camera that its hook puts back": `a = game.GetService("Workspace").CurrentCamera!;
			m() { game.GetService("Workspace").CurrentCamera = new Instance("Camera"); } override _onDestroy() { game.GetService("Workspace").CurrentCamera = this.a; }`,
		"a private field that nothing fills": `private a?: Part; m() { print(this.a); }`,
		"the current camera": `a = game.GetService("Workspace").CurrentCamera!;`,
		"a static's value": `static template = part; a = Subject.template;`,
		"a component's instance": `class Door extends Managed { a = this.instance; }`,
		"what Destroy does not clean": `constructor(public a: number, public b: Vector3, public c: Logger, public d: () => void,
			public e: RBXScriptSignal, public f: typeof Wallet, public g: Part[], public h: Enum.Material) { super(); }`,
		"a type with only data, or that no class with Destroy fits": `interface Runs { run(): void } class Runner { run() {} }
			class A extends Classify.Base { constructor(public a: { coins: number }, public b: Runs, public c: Runner) { super(); } }`,
		"what it makes behind an interface": `interface Target { hit(): void } class Enemy extends Classify.Base { hit() {} }
			class A extends Classify.Base { a: Target = new Enemy(); b: Target = { hit() {} }; }`,
		"owned records of what it makes, marks or would leave": `@Classify.owned a = new Array<{ pad: Instance; link?: RBXScriptConnection; time?: number }>();
			m(it: Part) { const pad = part.Clone(); this.a.push({ pad, link: it.Touched.Connect(print), time: 1 }, { pad: this._markTrash(it) }, { pad: player }); }`,
		"an owned list of what is handed over": `@Classify.owned a = new Array<Part>(); m(it: Part) { this.a.push(it); }`,
		"a handed-in part that a path names": `@Classify.owned("*.tool") a = new Array<{ tool: Part }>(); m(tool: Part) { this.a.push({ tool }); }`,
		"each cure for records": `class Lap extends Classify.Base { marker = part.Clone(); constructor(@Classify.borrowed public pad: Part) { super(); } }
			class A extends Classify.Base { @Classify.borrowed a = new Array<{ pad: Part; marker: Part }>(); @Classify.owned b = new Array<Part>(); @Classify.owned c = new Array<Lap>();
				m(pad: Part) { const marker = part.Clone(); this.a.push({ pad, marker }); this.b.push(marker); this.c.push(new Lap(pad)); } }`,
		"plain data in an unknown field": `a: unknown = 5;`,
		statics: `static a = part;`,
		decorators: `@Classify.owned a = part; constructor(@Classify.borrowed public b: Part) { super(); }`,
		"a decorated parameter that is stored": `a: Part; constructor(@Classify.borrowed it: Part) { super(); this.a = it; }`,
		"a decorator under another name": `const { borrowed: lent } = Classify; class A extends Classify.Base { @lent a = part; }`,
		"the lists": `static __borrowed = ["a"]; static readonly __owned = ["b"] as const; a = part; b = part;`,
		"a parent's list": `class A extends Lending { target = part; }`,
		_protect: `a = part; b = part; c = part; constructor() { super(); this._protect(["a", "b"], "c"); }`,
		"what is marked as it is stored": `a = this._markTrash(part); b = this._setTrash("b", part);`,
		"what is marked afterwards": `a = part; b = part; c?: Part;
			m() { this._markTrash(this.a); this._markTrash([this.b]); this._setTrash("c", (this.c = part)); }`,
		"a marked parameter": `b: Part; constructor(public a: Part, b: Part) { super(); this._markTrash(a); this._markTrash(b); this.b = b; }`,
		"a mark that is sure to follow": `a?: Part; b?: Part; c?: Part; d?: Part;
			m(it: Part, maybe?: Part) { if (coin) this.a = it; else this.a = part; for (const _ of [1]) break; this._setTrash("a", this.a);
				this.b = maybe; if (this.b) this._markTrash(this.b); if (coin) { this.c = part; this._markTrash(this.c); } }
			n(maybe?: Part) { this.d = maybe; maybe !== undefined && this._markTrash(maybe); }`,
		"a mark that only a missing value returns before": `a?: Part; b?: Part; m(it?: Part) { this.a = it; if (!this.a) return; this._markTrash(this.a); }
			n(it?: Part) { this.b = it; if (it === undefined) { warn(); return; } this._markTrash(it); }`,
		"a mark in a method that is sure to be called": `constructor(public a: Part, public b: Part) { super(); this.adopt(); }
			adopt() { this.keep(); } keep() { this._markTrash(this.a); } onStart() { this._markTrash(this.b); }`,
		"what an owned Trove is given": `@Classify.owned trove = new Trove(); maid = new Maid(); a = this.trove.add(part); b = this.trove.clone(part);
			c?: Part; m(it: Part) { this.maid.GiveTask(it); this.c = it; }`,
		"a component's instance, taken apart": `class Door extends Managed { a?: Part; m() { const { instance } = this; this.a = instance; } }`,
		"plain data in a field typed any": `a: any = 5;`,
		"a Flamework service or controller": `@Service() class A extends Classify.Base { a = part; }
			@Controller() class B extends Classify.Base { constructor(public a: A) { super(); } }`,
		"a field whose property is declared": `@Classify.borrowed @Classify.property("a") A!: Part; a = part;`,
		"a property that stores nothing": `@Classify.property({ get: () => part }) A!: Part;
			weld = new Instance("Weld"); @Classify.property({ bindTarget: "weld" }) Part0?: BasePart;`,
		"what its hook destroys, disconnects or gives up": `constructor(public a: Part, public b: RBXScriptConnection | undefined, public c?: Part) { super(); }
			override _onDestroy() { this.a.Destroy(); this.b?.Disconnect(); this.c = undefined; }`,
		"a class with the sweep off in a static": `static SelfCleaningEnabled = false; a = part;`,
		"a class with the sweep off": `override SelfCleaningEnabled = false; a = part;`,
		"a constructor that turns the sweep off": `constructor(public a: Part) { super(); this.SelfCleaningEnabled = false; }`,
		"a parent with the sweep off": `class A extends Cautious { a = part; }`,
		"a field that each subclass makes or declares": `abstract class A extends Classify.Base { a!: Part; abstract b: Part; }
			class B extends A { b = part.Clone(); m() { this.a = part.Clone(); } }
			class C extends A { static __borrowed = ["a", "b"]; b = part; m() { this.a = part; } }`,
		"a field that is only narrowed": `class A extends Classify.Base { a: BasePart = part.Clone(); } class B extends A { declare a: Part; }`,
		"another class's field of the same name": `class A extends Classify.Base { a = part.Clone(); } class B { a = part; m() { this.a = part; } }`,
		"a class that is not Classify's": `class A extends Logger { constructor(public a: Part) { super(); } }`,
	}),
	invalid: [
		...reported(
			"swept",
			{ "a parameter": `constructor(«private readonly head: BasePart») { super(); }` },
			{ field: "head", origin: "it is a parameter" },
		),
		...reported(
			"swept",
			{ "an argument that is stored later": `«target?: Model»;\naim(target: Model) { this.target = target; }` },
			{ field: "target", origin: "see line 7" },
		),
		...reported(
			"swept",
			{ "what nothing fills": `«a!: Part»;` },
			{ field: "a", origin: "nothing in sight fills it" },
		),
		...reported("swept", {
			"a service of ours": `constructor(«private wallet: Wallet») { super(); }`,
			"another library's object": `constructor(«private maid: Maid») { super(); }`,
			"a connection that is handed in": `constructor(«private link: RBXScriptConnection») { super(); }`,
			"a parameter with a default": `constructor(«private a = new Instance("Part")») { super(); }`,
			"a child that was looked up": `«a = part.WaitForChild("Light")»;`,
			"a component's child": `class Lamp extends Managed<Model & { Bulb: Part }> { «bulb = this.instance.Bulb»; }`,
			"what its hook may not destroy": `constructor(«public a: Part») { super(); } override _onDestroy() { if (coin) this.a.Destroy(); }`,
			"what its hook only empties": `constructor(«public a: Maid») { super(); } override _onDestroy() { this.a.DoCleaning(); }`,
			"a registry in which its hook destroys an entry": `constructor(«public a: { Destroy(id: string): void }») { super(); } override _onDestroy() { this.a.Destroy("id"); }`,
			"a character": `«a = player.Character»;`,
			"the camera that was current before it set another": `«a = game.GetService("Workspace").CurrentCamera»; m() { game.GetService("Workspace").CurrentCamera = new Instance("Camera"); }`,
			"a camera that may not be the current one": `constructor(«public a: Camera») { super(); }`,
			"a Player or a Model": `constructor(«public a: Player | Model») { super(); }`,
			"a type parameter that is an Instance": `class A<T extends Instance> extends Classify.Base { constructor(«public a: T») { super(); } }`,
			"an object behind an interface": `«a: { coins: number } = wallet»;`,
			"what is made once and borrowed once": `«a = part.Clone()»; m() { this.a = part; }`,
			"what only one branch makes": `«a: Part»; constructor(a?: Part) { super(); this.a = a ?? part.Clone(); }`,
			"a module's constant": `const shared = new Instance("Part"); class A extends Classify.Base { «a = shared»; }`,
			"a local that changes": `«a?: Part»; m() { let it = part.Clone(); if (coin) it = part; this.a = it; }`,
			"what a method may not make": `«a = this.make()»; private make(): Part { return coin ? this.make() : part; }`,
			"what a subclass could supply": `class A extends Classify.Base { «a = this.make()»; make() { return part.Clone(); } }
				class B extends A { override make() { return part; } }`,
			"a module's Instance that a function returns": `const shared = part.Clone(); function get() { return shared; } class A extends Classify.Base { «a = get()»; }`,
			"what a function keeps for all its callers": `let kept: Part | undefined; const get = () => (kept ??= part.Clone()); class A extends Classify.Base { «a = get()»; }`,
			"what a function hands back": `const dress = (it: Part) => it; class A extends Classify.Base { «a = dress(part)»; }`,
			"what an async function passes on": `declare const found: Promise<Part>; async function load() { return found; } class A extends Classify.Base { «a = load().expect()»; }`,
			"a child of a clone that it gives away": `@Classify.borrowed tool = part.Clone(); «a = this.tool.WaitForChild("Handle")»;`,
			"what a property of its own Instance refers to": `weld = new Instance("Weld"); «a = this.weld.Part0»;`,
			"a value that follows undefined": `«a: Part = undefined!»; m() { this.a = part; }`,
			"a value with no type": `«a?: Part»; m(it: any) { this.a = it; }`,
			"a class with no name": `export default class extends Classify.Base { «a = part»; }`,
			destructuring: `«a = part.Clone()»; m() { [this.a] = [part]; }`,
			"a write by name": `«a = part.Clone()»; m() { this["a"] = part; }`,
			"a write from outside": `class A extends Classify.Base { «a = part.Clone()»; } new A().a = part;`,
			"a write in a subclass": `class A extends Classify.Base { «a = part.Clone()»; } class B extends A { m() { this.a = part; } }`,
			"a write through a property": `@Classify.property("a") A!: Part; «a = part.Clone()»; m() { this.A = part; }`,
			"a write in a setter": `@Classify.property({ set: (it, value) => (it.a = value) }) A!: Part; «a = part.Clone()»;`,
			"a property with a field of its own": `«@Classify.property({ internal: "_target" }) Target?: Part»;`,
			"a property that is only observed": `«@Classify.property({ onWrite: () => {} }) Target?: Part»;`,
			"an owner that is only followed": `constructor(«public a: Part») { super(); this._destroyWith(a); }`,
			"a sweep that is only sometimes off": `«a = part»; giveUp() { this.SelfCleaningEnabled = false; }`,
			"a sweep that is back on": `class A extends Cautious { override SelfCleaningEnabled = true; «a = part»; }`,
			"a field that is marked on one branch": `«a: Part»; constructor(it: Part) { super(); this.a = it; if (coin) this._markTrash(this.a); }`,
			"a field that is slotted on one branch": `constructor(«public a: Part») { super(); coin && this._setTrash("a", this.a); }`,
			"a parameter that is marked on one branch": `constructor(«public a: Part») { super(); if (coin) this._markTrash(a); }`,
			"a value that is marked in one arm": `«a?: Part»; m(it: Part) { this.a = coin ? this._markTrash(it) : it; }`,
			"a mark after a return": `«a?: Part»; m(it: Part) { this.a = it; if (coin) return; this._markTrash(this.a); }`,
			"a mark of the value before": `«a?: Part»; m(it: Part) { this._setTrash("a", this.a); this.a = it; }`,
			"a mark of only the first value": `constructor(«public a: Part») { super(); this._markTrash(this.a); } m(it: Part) { this.a = it; }`,
			"a mark in a method that may not be called": `constructor(«public a: Part») { super(); } takeOver() { this._markTrash(this.a); }`,
			"a mark in a callback": `constructor(«public a: Part») { super(); task.defer(() => this._markTrash(this.a)); }`,
			"a mark of what a variable had before": `«a?: Part»; m() { let it = part.Clone(); this._markTrash(it); it = part; this.a = it; }`,
			"what a borrowed Trove is given": `«a: Part»; constructor(trove: Trove) { super(); this.a = trove.add(part); }`,
			"another library's Service": `namespace Other { export declare function Service(): (owner: object) => void; }
				@Other.Service() class A extends Classify.Base { «a = part»; }`,
			"a mixin": `class A extends Classify.mixin(Logger) { b = this.sink; «a = part»; }`,
		}),
		...reported(
			"hidden",
			{
				"an interface that a class with Destroy fits": `interface Target { hit(): void } class Enemy extends Classify.Base { hit() {} }
					class A extends Classify.Base { constructor(«public a: Target») { super(); } }`,
				"the parent of a class with Destroy": `abstract class Unit {} class Enemy extends Unit { Destroy() {} }
					class A extends Classify.Base { constructor(«public a?: Unit») { super(); } }`,
				"the base of a mixin": `class Enemy extends Classify.mixin(Logger) {} class A extends Classify.Base { constructor(«public a: Logger») { super(); } }`,
			},
			{ field: "a", class: "Enemy", origin: "it is a parameter" },
		),
		...invalid(
			{
				"an owned map of records with an object": `@Classify.owned «a» = new Map<number, { inner: { pad: Wallet } }>();
					m() { const lap = { inner: { pad: wallet } }; this.a.set(1, lap); }`,
				"owned records that are mapped from a list": `static __owned = ["a"]; «a» = [part].map((pad) => ({ pad }));`,
			},
			() => ({ messageId: "onlyPart" as const, suggestions: [] }),
		),
		...invalid(
			{
				"an owned list of records with something handed in": `@Classify.owned «a» = new Array<{ marker: Part; pad: Part }>();
					m(pad: Part) { this.a.push({ marker: part.Clone(), pad }); }`,
			},
			(mistake, replace) => ({
				messageId: "part" as const,
				data: { field: "a", key: "pad", paths: '"*.marker"' },
				suggestions: [
					{
						messageId: "narrow" as const,
						output: replace(mistake).replace("owned a", 'owned("*.marker") a'),
					},
				],
			}),
		),
		...reported("untyped", {
			"a value that could be anything": `class Box<T> extends Classify.Base { constructor(«public value: T») { super(); } }`,
			"a field typed any": `«a: any»; m(a: any) { this.a = a; }`,
			"a parameter typed any": `constructor(«public a: any») { super(); }`,
			"an unknown value": `«a: unknown»; m(a: unknown) { this.a = a; }`,
		}),
		...invalid(
			{
				"a class expression, which takes no decorator": `const A = class extends Classify.Base { «a = part»; };`,
			},
			() => ({ messageId: "swept" as const, suggestions: [] }),
		),
		...withImport("Classify", {
			"in a file without the import": `import { Wallet } from "./world"; class A extends Wallet { «a!: Part»; }`,
		}),
		...withImport("ClassifyLibrary", {
			"in a file with only the types": `import type Classify from "@rbxts/classify"; import { Wallet } from "./world";
				class A extends Wallet { «a!: Classify.Event»; }`,
		}),
	],
});
