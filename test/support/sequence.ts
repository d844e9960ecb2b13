/** One random sequence of steps, taken by real objects and by the model side by side. */
import Classify from "@rbxts/classify";
import { expectText, throwOnPurpose } from "./checks";
import { type Class, defineSubclass, defineTable, type Subject } from "./classes";
import { collectOnce, IS_HEADLESS } from "./memory";
import { type Declarations, type ModelBag, type ModelItem, ModelObject, type Ownership } from "./model";
import { capture, connection, isDestroyedInstance, item, sleeper } from "./probes";
import { Random } from "./random";

interface Actor {
	readonly name: string;
	readonly model: ModelObject;
	readonly real: Subject;
	readonly items: Thing[];
	readonly bags: Bag[];
	hookCalls: number;
	onHook?: () => void;
}

interface Thing {
	readonly name: string;
	readonly model: ModelItem;
	readonly real: never;
	readonly timesCleaned: () => number;
	readonly isInTable?: boolean;
}

interface Bag {
	readonly name: string;
	readonly model: ModelBag;
	readonly real: Map<unknown, unknown>;
}

const KEYS = ["a", "b", "c"];
const KINDS = ["table", "Instance", "connection", "thread", "function"];
const STEPS = 24;

// The classes last across sequences, so that their cached shapes are tested too.
let actorsByObject = new Map<Subject, Actor>();
const build = (object: Subject, init?: unknown) => (init as ((object: Subject) => void) | undefined)?.(object);
const hook = (object: Subject) => {
	const actor = actorsByObject.get(object)!;
	actor.hookCalls += 1;
	actor.onHook?.();
};
const classes = () => [
	defineTable({}, build),
	defineTable({ _onDestroy: hook, __properties: { Size: "_size" } }, build),
	defineSubclass({ _onDestroy: hook }, build),
	defineTable({ __borrowed: ["a"], __owned: ["B"], __properties: { B: "b" } }, build),
	setmetatable(defineTable({ _onDestroy: hook, __owned: ["c"] }, build), {
		__index: { __owned: ["a"], __borrowed: ["c"] } as never,
	}),
	defineSubclass({ __borrowed: ["b"], __owned: ["c"] }, build),
	defineTable({ __owned: ["a.*.plate", "B.*.plate"], __properties: { B: "b" } }, build),
	defineSubclass({ __owned: ["c.*.plate", "a", "a.*.plate"] }, build),
];
const [CHILDREN, SUPERS] = [classes(), classes()];

/** What each of those classes declares, in the same order. */
const DECLARED: Array<Record<string, Ownership>> = [
	{},
	{},
	{},
	{ a: false, b: true },
	{ a: true, c: true },
	{ b: false, c: true },
	{ a: "plates", b: "plates" },
	{ a: true, c: "plates" },
];
const DECLARATIONS = new Map<Class, Declarations>();
for (const list of [CHILDREN, SUPERS]) {
	list.forEach((owner, index) => DECLARATIONS.set(owner, table.clone(DECLARED[index]) as unknown as Declarations));
}

export class Sequence extends Random {
	public readonly log: string[] = [];
	private readonly actors: Actor[] = [];
	private readonly things: Thing[] = [];
	private readonly links: Array<{ readonly actor: Actor; readonly link: RBXScriptConnection }> = [];
	private yielding = 0;

	constructor(seed: number) {
		super(seed);
		actorsByObject = new Map();
	}

	/** Throws at the first step after which the real objects and the model differ. */
	public run(): void {
		for (const warning of capture(() => this.takeSteps()).warnings) expectText(warning, "(on purpose)");
	}

	private takeSteps(): void {
		for (const _ of $range(1, STEPS)) {
			const alive = this.alive();
			if (alive.isEmpty() || this.roll(7) === 0) this.construct();
			else if (this.roll(8) === 0) this.useLate();
			else if (this.roll(3) === 0) this.disturb(this.pick(alive));
			else this.furnish(this.pick(alive));
			// A collection is slow, so about one sequence in twenty has one.
			if (this.roll(20 * STEPS) === 0) this.collectGarbage();
			this.check();
		}
		for (const actor of this.actors) this.destroy(actor);
		this.check();
	}

	private alive(): Actor[] {
		return this.actors.filter((actor) => !actor.model.destroyed);
	}

	private createActor(name: string, owner: Class, real: Subject): Actor {
		const actor = { name, model: new ModelObject(), real, items: [], bags: [], hookCalls: 0 };
		this.addClass(actor, owner);
		return actor;
	}

	private addClass({ model }: Actor, owner: Class): void {
		model.become(DECLARATIONS.get(owner)!);
		if (rawget(owner, "_onDestroy") !== undefined) model.hooks.add(owner);
	}

	private collectGarbage(): void {
		this.log.push("garbage is collected");
		if (IS_HEADLESS) collectOnce();
	}

	private construct(): void {
		const owner = this.pick(CHILDREN);
		const actor = this.createActor(`object${this.actors.size()}`, owner, owner.new());
		const [label, real, effect] = this.misbehaviour(actor);
		[actor.onHook, actor.model.hookEffect] = [real, effect];
		this.actors.push(actor);
		actorsByObject.set(actor.real, actor);
		this.log.push(`${actor.name} = class ${CHILDREN.indexOf(owner)}, whose hook ${label}`);
		if (this.roll(3) > 0) return;
		this.log.push(`${actor.name} is usable after Destroy`);
		actor.real.UsableAfterDestroy = actor.model.isUsable = true;
	}

	/** Gives something new to an object that is usable after Destroy, and has been destroyed. */
	private useLate(): void {
		const usable = this.actors.filter(({ model }) => model.destroyed && model.isUsable);
		if (usable.isEmpty()) return;
		const actor = this.pick(usable);
		const { name, real, model } = actor;
		const [thing, key, choice] = [this.createThing(actor), this.pick(KEYS), this.roll(4)];
		this.log.push(`${name} ${["marks", "slots", "stores", "watches and stores"][choice]} ${thing.name} late`);
		if (choice === 0) real._markTrash(thing.real);
		if (choice === 1) real._setTrash(key, thing.real);
		if (choice === 3) this.links.push({ actor, link: real.GetPropertyChangedSignal(key).Connect(() => {}) });
		if (choice >= 2) real[key] = thing.real;
		if (thing.timesCleaned() > 0) throw `${thing.name} was cleaned before the caller yielded`;
		if (choice < 2) model.mark(thing.model);
		real.Destroy();
		task.wait();
	}

	/** What a hook or an item does besides counting: its description, the real deed, and the model's. */
	private misbehaviour(actor: Actor): [string, (() => void)?, (() => void)?] {
		const choice = this.roll(8);
		if (choice === 0) return ["throws", () => throwOnPurpose()];
		if (choice === 1) {
			const pause = () => {
				this.yielding += 1;
				task.wait();
				this.yielding -= 1;
			};
			return ["yields", pause];
		}
		if (choice === 2) {
			const victim = this.pick([actor, ...this.actors]);
			return [`destroys ${victim.name}`, () => victim.real.Destroy(), () => victim.model.outermost().destroy()];
		}
		if (choice === 3) {
			const late = this.createThing(actor);
			return [
				`marks ${late.name}`,
				() => actor.real._markTrash(late.real),
				() => actor.model.outermost().mark(late.model),
			];
		}
		return ["behaves"];
	}

	private createThing(actor: Actor, kinds = KINDS): Thing {
		const kind = this.pick(kinds);
		const isFunction = kind === "function";
		const model: ModelItem = { kind: "item", swept: !isFunction && kind !== "thread", isFunction, cleaned: 0 };
		let [real, timesCleaned, label]: [unknown, () => number, string] = [undefined, () => 0, ""];
		if (kind === "Instance") {
			const instance = new Instance("Folder");
			[real, timesCleaned] = [instance, () => (isDestroyedInstance(instance) ? 1 : 0)];
		} else if (kind === "connection") {
			const link = connection();
			[real, timesCleaned] = [link, () => (link.Connected ? 0 : 1)];
		} else if (kind === "thread") {
			const thread = sleeper();
			[real, timesCleaned] = [thread, () => (coroutine.status(thread) === "dead" ? 1 : 0)];
		} else {
			const [description, deed, effect] = this.misbehaviour(actor);
			const counter = item(undefined, "", deed);
			[label, model.effect] = [` that ${description}`, effect];
			[real, timesCleaned] = [kind === "table" ? counter : () => counter.Destroy(), () => counter.cleaned];
		}
		const thing = { name: `item${this.things.size()}`, model, real: real as never, timesCleaned };
		this.things.push(thing);
		this.log.push(`${thing.name} = ${kind}${label}`);
		return thing;
	}

	/**
	 * A new item, or one that the object has been given before. The model does not know that a function which is
	 * marked runs no extra time for being in a field, so one that goes in a field is always new, and used only there.
	 */
	private thingFor(actor: Actor, isForField = false): Thing {
		const uncleaned = actor.items.filter(({ model }) => model.cleaned === 0 && !(isForField && model.isFunction));
		if (!uncleaned.isEmpty() && this.roll(2) === 0) return this.pick(uncleaned);
		const thing = this.createThing(actor);
		if (!isForField || !thing.model.isFunction) actor.items.push(thing);
		return thing;
	}

	/** A new table, marked or in a field, or something more in one that the object has. */
	private useBag(actor: Actor, key: string): void {
		if (!actor.bags.isEmpty() && this.roll(3) > 0) {
			const bag = this.pick(actor.bags);
			const choice = this.roll(6);
			// Two objects, or two places, may reach one table, and the model would count its functions otherwise.
			const thing =
				choice > 1
					? this.createThing(
							actor,
							KINDS.filter((kind) => kind !== "function"),
						)
					: undefined;
			const held = thing ?? (choice === 0 ? this.pick(actor.bags) : this.pick(this.actors));
			this.log.push(`${bag.name} gains ${held.name}`);
			if (thing !== undefined) actor.items.push({ ...thing, isInTable: true });
			const layout = this.roll(4);
			if (layout === 0) bag.real.set(held.real, true);
			else bag.real.set(this.log.size(), [held.real, { plate: held.real }, { customer: held.real }][layout - 1]);
			if (layout === 2) bag.model.plates.push(held.model);
			bag.model.contents.push(held.model);
			return;
		}
		const bag: Bag = {
			name: `table${this.log.size()}`,
			model: { kind: "bag", contents: [], plates: [] },
			real: new Map(),
		};
		actor.bags.push(bag);
		if (this.roll(3) === 0) {
			this.log.push(`${actor.name} marks ${bag.name}`);
			actor.real._markTrash(bag.real as never);
			actor.model.mark(bag.model);
		} else {
			this.log.push(`${actor.name}.${key} = ${bag.name}`);
			actor.real[key] = bag.real;
			actor.model.fields.set(key, bag.model);
		}
	}

	/** A step that destroys nothing. */
	private furnish(actor: Actor): void {
		const { name, real, model } = actor;
		const [choice, key] = [this.roll(11), this.pick(KEYS)];
		if (choice >= 8) {
			this.useBag(actor, key);
		} else if (choice <= 3) {
			const held = this.roll(4) === 0 ? this.pick(this.actors) : this.thingFor(actor, choice > 0);
			this.log.push(choice === 0 ? `${name} marks ${held.name}` : `${name}.${key} = ${held.name}`);
			if (choice === 0) {
				real._markTrash(held.real);
				model.mark(held.model);
			} else {
				real[key] = held.real;
				model.fields.set(key, held.model);
			}
		} else if (choice === 4) {
			this.log.push(`${name} protects ${key}`);
			real._protect(key);
			model.exempt.add(key);
		} else if (choice === 5) {
			this.log.push(`${name} watches ${key}`);
			this.links.push({ actor, link: real.GetPropertyChangedSignal(key).Connect(() => {}) });
		} else if (choice === 6) {
			const owner = this.pick(this.alive());
			this.log.push(`${name} is linked to ${owner.name}`);
			this.links.push({ actor, link: real._destroyWith(owner.real) });
			owner.model.followers.push(model);
		} else if (!model.slots.has(key)) {
			this.setSlot(actor, key);
		}
	}

	private setSlot(actor: Actor, key: string): void {
		// A table that the object comes to own later would hand it a cleaned item anew, which the model does not follow.
		const given = this.thingFor(actor);
		const thing = given.isInTable ? this.createThing(actor) : given;
		this.log.push(`${actor.name} puts ${thing.name} in slot ${key}`);
		actor.real._setTrash(key, thing.real);
		actor.model.setSlot(key, thing.model);
	}

	/** Inherits a new super, whose constructor takes steps of its own. */
	private inherit(actor: Actor): void {
		const [owner, overwrite] = [this.pick(SUPERS), this.roll(3) === 0];
		let parent!: Actor;
		const init = (object: Subject) => {
			parent = this.createActor(`super of ${actor.name}`, owner, object);
			for (const _ of $range(1, this.roll(4))) this.furnish(parent);
		};
		if (overwrite) actor.real._inherit({ new: () => owner.new(init) }, true);
		else actor.real._extend(owner, init);
		actor.model.inherit(parent.model, overwrite);
		for (const thing of parent.items) actor.items.push(thing);
		for (const bag of parent.bags) actor.bags.push(bag);
		this.log.push(`${actor.name} inherits class ${SUPERS.indexOf(owner)}, overwrite ${overwrite}`);
	}

	private destroy(actor: Actor): void {
		this.log.push(`${actor.name} is destroyed`);
		// Twice at once, in case the first yields.
		for (const _ of $range(1, 2)) task.spawn(() => actor.real.Destroy());
		actor.model.destroy();
	}

	private disturb(actor: Actor): void {
		const { name, real, model } = actor;
		const [choice, key] = [this.roll(10), this.pick(KEYS)];
		if (choice === 9) {
			const owner = this.pick(CHILDREN);
			this.log.push(`${name} is given class ${CHILDREN.indexOf(owner)}`);
			Classify.setClass(real, owner);
			this.addClass(actor, owner);
		} else if (choice <= 2) {
			this.inherit(actor);
		} else if (choice <= 4) {
			this.setSlot(actor, key);
		} else if (choice === 5) {
			this.log.push(`${name} takes slot ${key}`);
			real._takeTrash(key);
			model.slots.delete(key);
		} else if (choice === 6) {
			model.sweeps = !model.sweeps;
			this.log.push(`${name}.SelfCleaningEnabled = ${model.sweeps}`);
			real.SelfCleaningEnabled = model.sweeps;
		} else if (choice === 7) {
			this.log.push(`${name} is linked to an Instance that it holds, which is destroyed`);
			const instance = real._markTrash(new Instance("Folder"));
			real._destroyWith(instance);
			instance.Destroy();
			task.wait();
			model.destroy();
		} else {
			this.destroy(actor);
		}
	}

	private check(): void {
		while (this.yielding > 0) task.wait();
		for (const { name, model, timesCleaned } of this.things) {
			if (timesCleaned() !== model.cleaned)
				throw `${name} was cleaned ${timesCleaned()} times, not ${model.cleaned}`;
		}
		for (const { name, model, real, hookCalls } of this.actors) {
			if (real.Destroyed !== model.destroyed) throw `${name}.Destroyed is ${real.Destroyed}`;
			if (pcall(() => real.a)[0] !== (model.isUsable || !model.destroyed))
				throw `${name} is wrongly usable, or not`;
			if (hookCalls !== (model.destroyed ? model.hooks.size() : 0)) throw `${name} ran ${hookCalls} hooks`;
		}
		for (const { actor, link } of this.links) {
			if (link.Connected === actor.model.outermost().destroyed)
				throw `a connection of ${actor.name} has Connected ${link.Connected}`;
		}
	}
}
