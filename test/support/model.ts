/** What the manual says that objects own and clean, in a form too simple to share the library's mistakes. */

export interface ModelItem {
	readonly kind: "item";
	/** Whether being in a field is enough to have it cleaned. */
	readonly swept: boolean;
	/** A function runs once for each mark, slot and place in a table. Anything else is cleaned once. */
	readonly isFunction: boolean;
	cleaned: number;
	/** What its cleanup does to the model. */
	effect?: () => void;
}

/** A plain table, which may hold itself. */
export interface ModelBag {
	readonly kind: "bag";
	readonly contents: Held[];
	/** Those of its contents that are under the key "plate" of a record in it. */
	readonly plates: Held[];
}

export type Held = ModelItem | ModelBag | ModelObject;

/** True if a field is declared owned, false if borrowed, and "plates" if the path `field.*.plate` is owned. */
export type Ownership = boolean | "plates";

export type Declarations = ReadonlyMap<string, Ownership>;

export class ModelObject {
	public readonly kind = "object";
	public readonly fields = new Map<string, Held>();
	public readonly slots = new Map<string, ModelItem>();
	public readonly marked = new Array<Held>();
	public readonly nameless = new Set<Held>();
	public readonly partlyOwned = new Array<Held>();
	public readonly exempt = new Set<string>();
	/** Its classes, each child before its super, and those of them that have a hook. */
	public lineage = new Array<Declarations>();
	public readonly hooks = new Set<object>();
	public readonly followers: ModelObject[] = [];
	public hookEffect?: () => void;
	public sweeps = true;
	/** Whether it has `UsableAfterDestroy`. */
	public isUsable = false;
	public destroyed = false;
	private child?: ModelObject;

	/** Itself, or the object that inherited it. */
	public outermost(): ModelObject {
		return this.child?.outermost() ?? this;
	}

	public mark(held: Held): void {
		if (this.destroyed) clean(held);
		else this.marked.push(held);
	}

	public setSlot(name: string, item: ModelItem): void {
		const old = this.slots.get(name);
		this.slots.set(name, item);
		if (old === undefined || old === item) return;
		for (const [other, held] of this.slots) if (held === old) this.slots.delete(other);
		clean(old);
	}

	/** What `setClass` does. */
	public become(declarations: Declarations): void {
		this.lineage = [declarations, ...this.lineage.filter((other) => other !== declarations)];
	}

	public inherit(parent: ModelObject, overwrite: boolean): void {
		const [own] = this.lineage;
		const earlier = this.lineage.filter((other) => other === own || !parent.lineage.includes(other));
		const lineage = [...earlier, ...parent.lineage.filter((other) => other !== own)];
		const losses: Array<() => void> = [];
		for (const [key, held] of parent.fields) {
			const rival = this.fields.get(key);
			const [loser, lost] = overwrite ? [this as ModelObject, rival] : [parent, held];
			if (rival !== undefined && rival !== held) {
				const isOwned = loser.isOwned(key) ?? decide(lineage, key);
				if (isOwned === true) losses.push(() => this.marked.push(lost!));
				if (isOwned === "plates") losses.push(() => this.partlyOwned.push(lost!));
				if (isOwned === undefined) losses.push(() => this.nameless.add(lost!));
			}
			if (rival === undefined || overwrite) this.fields.set(key, held);
		}
		for (const loss of losses) loss();
		for (const [name, item] of parent.slots) {
			const rival = this.slots.get(name);
			if (rival !== undefined && rival !== item) this.marked.push(overwrite ? rival : item);
			if (rival === undefined || overwrite) this.slots.set(name, item);
		}
		for (const held of parent.marked) this.marked.push(held);
		for (const held of parent.nameless) this.nameless.add(held);
		for (const held of parent.partlyOwned) this.partlyOwned.push(held);
		for (const key of parent.exempt) this.exempt.add(key);
		for (const owner of parent.hooks) this.hooks.add(owner);
		this.lineage = lineage;
		parent.child = this;
	}

	public destroy(): void {
		if (this.destroyed) return;
		this.destroyed = true;
		for (const _ of this.hooks) this.hookEffect?.();
		for (const follower of this.followers) follower.outermost().destroy();
		const slotted = new Set<Held>();
		for (const [, item] of this.slots) slotted.add(item);
		for (const held of [...this.marked, ...slotted]) clean(held);
		for (const [key, held] of this.fields) {
			const isOwned = this.isOwned(key);
			if (isOwned === true) clean(held);
			if (isOwned === "plates") cleanPlates(held);
			if (isOwned === undefined) this.sweep(held);
		}
		for (const held of this.partlyOwned) cleanPlates(held);
		for (const held of this.nameless) this.sweep(held);
	}

	private isOwned(key: string): Ownership | undefined {
		return this.exempt.has(key) ? false : decide(this.lineage, key);
	}

	private sweep(held: Held): void {
		if (this.sweeps && (held.kind === "object" || (held.kind === "item" && held.swept))) clean(held);
	}
}

function decide(lineage: Declarations[], key: string): Ownership | undefined {
	return lineage.find((declarations) => declarations.has(key))?.get(key);
}

function cleanPlates(held: Held): void {
	if (held.kind === "bag") for (const plate of held.plates) clean(plate);
}

function clean(held: Held, visited = new Set<Held>()): void {
	if (held.kind === "object") {
		held.destroy();
	} else if (held.kind === "bag") {
		if (visited.has(held)) return;
		visited.add(held);
		for (const inner of held.contents) clean(inner, visited);
	} else if (held.cleaned === 0 || held.isFunction) {
		held.cleaned += 1;
		held.effect?.();
	}
}
