/** One random sequence of steps, taken by real objects and by the model side by side. */
import { throwOnPurpose } from "./checks";
import { type Class, defineSubclass, defineTable, type Subject } from "./classes";
import { type ModelItem, ModelObject } from "./model";
import { connection, isGone, item, sleeper } from "./probes";

interface Actor {
	readonly name: string;
	readonly model: ModelObject;
	readonly real: Subject;
	readonly items: Thing[];
	hookCalls: number;
	onHook?: () => void;
}

interface Thing {
	readonly name: string;
	readonly model: ModelItem;
	readonly real: never;
	readonly timesCleaned: () => number;
}

const KEYS = ["a", "b", "c"];
const STEPS = 24;

// The classes last across sequences, so that their cached plans and shortcuts are tested too.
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
];
const [CHILDREN, SUPERS] = [classes(), classes()];

export class Sequence {
	public readonly log: string[] = [];
	private readonly actors: Actor[] = [];
	private readonly things: Thing[] = [];
	private readonly links: Array<{ readonly actor: Actor; readonly link: RBXScriptConnection }> = [];
	private yielding = 0;

	constructor(private state: number) {
		actorsByObject = new Map();
		for (const _ of $range(1, 3)) this.roll(1);
	}

	/** Throws at the first step after which the real objects and the model differ. */
	public run(): void {
		for (const _ of $range(1, STEPS)) {
			const alive = this.alive();
			if (alive.isEmpty() || this.roll(7) === 0) this.construct();
			else if (this.roll(3) === 0) this.disturb(this.pick(alive));
			else this.furnish(this.pick(alive));
			this.check();
		}
		for (const actor of this.actors) this.destroy(actor);
		this.check();
	}

	/** A whole number below `bound`, from a Lehmer generator: the same in Studio and under Lune. */
	private roll(bound: number): number {
		this.state = (this.state * 48271) % 2147483647;
		return this.state % bound;
	}

	private pick<T>(choices: T[]): T {
		return choices[this.roll(choices.size())];
	}

	private alive(): Actor[] {
		return this.actors.filter((actor) => !actor.model.destroyed);
	}

	private createActor(name: string, owner: Class, real: Subject): Actor {
		const model = new ModelObject();
		if (rawget(owner, "_onDestroy") !== undefined) model.hooks.add(owner);
		return { name, model, real, items: [], hookCalls: 0 };
	}

	private construct(): void {
		const owner = this.pick(CHILDREN);
		const actor = this.createActor(`object${this.actors.size()}`, owner, owner.new());
		const [label, real, effect] = this.misbehaviour(actor);
		[actor.onHook, actor.model.hookEffect] = [real, effect];
		this.actors.push(actor);
		actorsByObject.set(actor.real, actor);
		this.log.push(`${actor.name} = class ${CHILDREN.indexOf(owner)}, whose hook ${label}`);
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
			return [`destroys ${victim.name}`, () => victim.real.Destroy(), () => victim.model.whole().destroy()];
		}
		if (choice === 3) {
			const late = this.createThing(actor);
			return [
				`marks ${late.name}`,
				() => actor.real._markTrash(late.real),
				() => actor.model.whole().mark(late.model),
			];
		}
		return ["behaves"];
	}

	private createThing(actor: Actor): Thing {
		const kind = this.pick(["function", "table", "Instance", "connection", "thread"]);
		const model: ModelItem = { isItem: true, swept: kind !== "function" && kind !== "thread", cleaned: false };
		let [real, timesCleaned, label]: [unknown, () => number, string] = [undefined, () => 0, ""];
		if (kind === "Instance") {
			const instance = new Instance("Folder");
			[real, timesCleaned] = [instance, () => (isGone(instance) ? 1 : 0)];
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

	/** A new item, or one that the object has been given before. */
	private thingFor(actor: Actor): Thing {
		const unspent = actor.items.filter((thing) => !thing.model.cleaned);
		if (!unspent.isEmpty() && this.roll(2) === 0) return this.pick(unspent);
		const thing = this.createThing(actor);
		actor.items.push(thing);
		return thing;
	}

	/** A step that destroys nothing. */
	private furnish(actor: Actor): void {
		const { name, real, model } = actor;
		const [choice, key] = [this.roll(8), this.pick(KEYS)];
		if (choice <= 3) {
			const held = this.roll(4) === 0 ? this.pick(this.actors) : this.thingFor(actor);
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
		const thing = this.thingFor(actor);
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
		const [choice, key] = [this.roll(9), this.pick(KEYS)];
		if (choice <= 2) {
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
			const expected = model.cleaned ? 1 : 0;
			if (timesCleaned() !== expected) throw `${name} was cleaned ${timesCleaned()} times, not ${expected}`;
		}
		for (const { name, model, real, hookCalls } of this.actors) {
			if (real.Destroyed !== model.destroyed) throw `${name}.Destroyed is ${real.Destroyed}`;
			if (hookCalls !== (model.destroyed ? model.hooks.size() : 0)) throw `${name} ran ${hookCalls} hooks`;
		}
		for (const { actor, link } of this.links) {
			if (link.Connected === actor.model.whole().destroyed)
				throw `a connection of ${actor.name} has Connected ${link.Connected}`;
		}
	}
}
