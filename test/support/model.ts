/** What the manual says that objects own and clean, in a form too simple to share the library's mistakes. */

export interface ModelItem {
	readonly isItem: true;
	/** Whether being in a field is enough to have it cleaned. */
	readonly swept: boolean;
	cleaned: boolean;
	/** What its cleanup does to the model. */
	effect?: () => void;
}

export type Held = ModelItem | ModelObject;

export class ModelObject {
	public readonly isItem = false;
	public readonly fields = new Map<string, Held>();
	public readonly slots = new Map<string, ModelItem>();
	public readonly marked = new Set<Held>();
	public readonly nameless = new Set<Held>();
	public readonly exempt = new Set<string>();
	/** The classes of its lineage that have a hook. */
	public readonly hooks = new Set<object>();
	public readonly followers: ModelObject[] = [];
	public hookEffect?: () => void;
	public sweeps = true;
	public destroyed = false;
	private child?: ModelObject;

	/** Itself, or the object that inherited it. */
	public whole(): ModelObject {
		return this.child?.whole() ?? this;
	}

	public mark(held: Held): void {
		if (this.destroyed) clean(held);
		else this.marked.add(held);
	}

	public setSlot(name: string, item: ModelItem): void {
		const old = this.slots.get(name);
		this.slots.set(name, item);
		if (old === undefined || old === item) return;
		for (const [other, held] of this.slots) if (held === old) this.slots.delete(other);
		clean(old);
	}

	public inherit(parent: ModelObject, overwrite: boolean): void {
		for (const [key, held] of parent.fields) {
			const loser = !this.fields.has(key) ? undefined : overwrite ? this : parent;
			if (loser !== undefined && !loser.exempt.has(key)) this.nameless.add(loser.fields.get(key)!);
			if (loser !== parent) this.fields.set(key, held);
		}
		for (const [name, item] of parent.slots) {
			const rival = this.slots.get(name);
			if (rival !== undefined) this.marked.add(overwrite ? rival : item);
			if (rival === undefined || overwrite) this.slots.set(name, item);
		}
		for (const held of parent.marked) this.marked.add(held);
		for (const held of parent.nameless) this.nameless.add(held);
		for (const key of parent.exempt) this.exempt.add(key);
		for (const owner of parent.hooks) this.hooks.add(owner);
		parent.child = this;
	}

	public destroy(): void {
		if (this.destroyed) return;
		this.destroyed = true;
		if (!this.hooks.isEmpty()) this.hookEffect?.();
		for (const follower of this.followers) follower.whole().destroy();
		for (const held of this.marked) clean(held);
		for (const [, item] of this.slots) clean(item);
		if (!this.sweeps) return;
		const owned = [...this.nameless];
		for (const [key, held] of this.fields) if (!this.exempt.has(key)) owned.push(held);
		for (const held of owned) if (!held.isItem || held.swept) clean(held);
	}
}

function clean(held: Held): void {
	if (!held.isItem) return held.destroy();
	if (held.cleaned) return;
	held.cleaned = true;
	held.effect?.();
}
