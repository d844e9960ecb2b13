/**
 * The records that the library keeps. An object's table holds its fields and nothing else: what belongs
 * to its class is in a Shape, and what belongs to it alone is in a State, which is its metatable.
 */
import type { Failure } from "./errors";
import type { Table, UserFunction } from "./tables";
import type { Arguments } from "./varargs";

/** A class table, and the tables that it inherits from through metatables. */
export interface ClassInfo {
	readonly class: Table;
	/** The class, then each table that its `__index` chain leads to. */
	readonly levels: Table[];
	/** Whether the chain ends in an `__index` function, whose members cannot be listed. */
	readonly openEnded: boolean;
	/** Whether it is a roblox-ts class that extends `Classify.Base`. */
	readonly extendsBase: boolean;
	/** Present where every level is frozen or reports the keys that it gains. */
	index?: ClassIndex;
}

/** What is known of a class without searching it. */
export interface ClassIndex {
	/** The keys whose arrival would outdate the class's shapes. */
	readonly assumedAbsent: Set<unknown>;
	readonly onOutdated: () => void;
	/** The keys that may hold something that could be cleaned, if there are any. */
	valueKeys?: Set<unknown>;
	/** False if no level has a destroy hook. */
	hasHooks: boolean;
}

export type Reader = (object: Table) => unknown;
export type Writer = (object: Table, value: unknown) => void;

/** The member of another value that a property stands for. */
export interface Binding {
	readonly member: string;
	readonly target: Reader;
	/** How an error names the target. */
	readonly label: string;
}

export interface Property {
	readonly handlerNames: string[];
	readonly read: Reader;
	readonly write: Writer;
	/** Reads without `onRead`. A write-only property has none. */
	readonly peek?: Reader;
	readonly binding?: Binding;
	/** Set where reading the property is only reading this field. */
	readonly readsField?: string;
	/** Set where writing the property is only writing this field. */
	readonly writesField?: string;
}

/** What a class, with the supers that an object has inherited so far, gives that object. */
export interface Blueprint {
	readonly info: ClassInfo;
	readonly className?: string;
	/** The class and its supers, each child before its super. */
	readonly lineage: ClassInfo[];
	/** The members captured from supers. They are looked up before the class's own. */
	readonly inherited: Table;
	readonly properties: Map<unknown, Property>;
	readonly metamethods: Map<string, UserFunction>;
}

/** A blueprint made ready for use. All objects of one class with the same supers share it. */
export interface Shape extends Blueprint {
	/** `className`, or a generic name. */
	readonly name: string;
	readonly lite: boolean;
	/** The class's index, where there are no supers and so it tells all. */
	readonly soleIndex?: ClassIndex;
	/** Indexing this gives a method or a class-level value. */
	members: Table;
	meta: Meta;
	/** What it was made from. The caches are weak, so this is how an object keeps its entries in them. */
	keeps?: object;
	/** The metatable of its metatables, which `instanceof` follows. */
	pathToClass?: object;
	/** The metatable that its objects get when destroyed. */
	tombstone?: object;
	/** The results of inheriting each super: where the child's names stay, and where the super's win. */
	merges?: Map<Blueprint, Shape>;
	overwrites?: Map<Blueprint, Shape>;
	/** Keeps alive the shortcut that leads to this shape. */
	shortcut?: object;
	/** This shape, less one property. */
	reductions?: Map<unknown, Shape>;
}

/** The metatable that a shape's objects share until they need a State. */
export interface Meta extends Partial<Extras> {
	shape: Shape;
	/** The object whose State this is, or false in the shared metatable. */
	object: Table | false;
	__index: Table | ((object: Table, key: unknown) => unknown);
	__iter: unknown;
	__newindex?: (object: Table, key: unknown, value: unknown) => void;
}

/** An object's own copy of the shared metatable. */
export interface State extends Meta {
	object: Table;
}

/** What an object pays for only when it uses it. */
interface Extras {
	/** Items and slots, in the order marked. */
	trash: defined[];
	/** The length at which finished trash is next dropped. */
	trashLimit: number;
	/** No connection or thread waits in the trash before this index. Nil when none waits at all. */
	firstUrgent: number;
	slots: Slots;
	protectedKeys: Set<unknown>;
	/** Owned values that lost their name in an inheritance. Each is its own key. */
	orphans: Table;
	/** Hooks that were fields of a super's object. */
	superHooks: SuperHook[];
	/** Its aliases, after the first. */
	aliases: Table[];
	redirect: Table;
	/** Fields kept out of the object's table, so that every write to them reaches `__newindex`. */
	hidden: Table;
	watcher: Watcher;
	destroying: Emitter[];
	job: Job;
}

export interface SuperHook {
	readonly class: Table;
	readonly name: string;
	readonly hook: UserFunction;
}

/** A signal, as its owner sees it. */
export interface Emitter {
	fire(value?: unknown, old?: unknown): void;
	close(): void;
}

export interface Watch {
	readonly name: unknown;
	/** The first is the object's own; the rest came from supers. */
	readonly signals: Emitter[];
	last?: unknown;
	/** What the value is bound or redirected to, and our listener on that. */
	target?: unknown;
	listener?: { Disconnect(): void };
	/** The fields that decide what the target is. */
	dependencies?: Set<unknown>;
}

export interface Watcher {
	readonly watches: Map<unknown, Watch>;
	/** The keys whose fields are hidden. */
	readonly intercepted: Set<unknown>;
	/** While set, collects the key of each field that is read. */
	reads?: Set<unknown>;
	readonly write: (object: Table, key: unknown, value: unknown) => void;
	readonly onFieldWritten: (state: State, key: unknown) => void;
}

export interface Slot {
	item?: defined;
	/** How many names hold it. */
	holders: number;
}

export interface Slots {
	readonly byName: Map<unknown, Slot>;
	readonly byItem: Map<defined, Slot>;
	/** The marked items, less those that a slot has cleaned. */
	marked: Set<defined>;
	/** For each field, the last item that a slot cleaned while that field held it. */
	readonly spent: Map<unknown, defined>;
}

/** How an item is cleaned. The last four name the method to call. */
export type Kind = "function" | "thread" | "promise" | "Instance" | "Destroy" | "destroy" | "Disconnect" | "disconnect";

export interface HookQueue {
	readonly list: UserFunction[];
	readonly args: Arguments | undefined;
	started: number;
	/** The hooks that have run and that a `super` call could reach again. */
	ran?: Set<UserFunction>;
}

/** How far one object's Destroy has got. It is kept on the object so that another thread can finish it. */
export interface Job {
	thread: thread;
	/** The index of the next item to clean. It is negative before the items. */
	cursor: number;
	/** The item that was started last: `true` for a field that is only being looked at, `false` for none. */
	item: defined;
	/** The items that have been cleaned. */
	readonly done: Set<defined>;
	hooks?: HookQueue;
	/** The first error from a hook. */
	failure?: Failure;

	// The rest is for a job that a call to Destroy began, not an owner's job.

	/** The call that this one is inside of, and how many there are around it. */
	outer?: State;
	depth?: number;
	/** Objects whose calls were nested too deeply to start. This call does them before it returns. */
	postponed?: State[];
	/** What to do once this call is over. */
	afterwards?: Array<() => void>;
}
