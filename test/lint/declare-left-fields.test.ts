import { declareLeftFields } from "../../lint/rules/declare-left-fields";
import { decorated, invalid, tester, valid } from "./tester";

const reported = (consequence: string, cases: Record<string, string>) =>
	invalid(cases, (mistake, replace) => ({
		messageId: "left" as const,
		data: { field: "a", consequence },
		suggestions: decorated(mistake, replace, "owned", "borrowed"),
	}));

tester.run("declare-left-fields", declareLeftFields, {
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
		statics: `static all = new Set<Part>();`,
		"a computed property": `@Classify.property({ get: () => [part] }) Parts!: Part[];`,
		"a class that is not Classify's": `class A extends Logger { a = [part]; }`,
	}),
	invalid: [
		...reported("it does not look inside a table", {
			"an array": `«a = new Array<RBXScriptConnection>()»;`,
			"a set": `«a = new Set<Wallet>()»;`,
			"a map": `«a: ReadonlyMap<Player, thread> = new Map()»;`,
			"a record": `«a: Record<string, Sound> = {}»;`,
			"a table literal": `«a = { size: 1, gui: new Instance("Frame") }»;`,
			"a tuple": `«a?: [number, Part]»;`,
			"nested tables": `«a = new Map<string, { parts: Part[] }>()»;`,
			"a collection with one unmarked item": `«a = new Array<Part>()»; m() { this.a.push(this._markTrash(part)); this.a[1] = part.Clone(); }`,
			"a parameter": `constructor(«public a: Part[]») { super(); }`,
			"a collection with the sweep off": `class A extends Cautious { «a = [part]»; }`,
		}),
		...reported("the thread will go on running", {
			"a thread": `«a = task.spawn(print)»;`,
			"a thread that is marked only once": `«a = this._markTrash(task.spawn(print))»; m() { this.a = task.spawn(print); }`,
		}),
		...reported("the promise will not be cancelled", { "a promise": `«a?: Promise<number>»;` }),
		...reported("it does not call a lowercase destroy, or a bare Disconnect", {
			"a Trove": `«a = new Trove()»;`,
			"a Trove in a component": `class A extends Managed { «a = new Trove()»; }`,
			"a bare Disconnect": `«a?: { Disconnect(): void }»;`,
		}),
	],
});
