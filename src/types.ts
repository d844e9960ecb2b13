/** The library's public types. `luau-types.luau` has the same members for Luau. */

/** What a signal's `Connect` returns. Fields, Maid, Trove and Janitor all clean it. */
export interface Connection {
	/** True until it is disconnected, or its object is destroyed. */
	readonly Connected: boolean;
	/** Stops the handler from being called. */
	Disconnect(): void;
	/** The same as `Disconnect`. */
	Destroy(): void;
}

/** `Promise.fromEvent` wants a signal whose handler may take a value, even where there is none. */
type Passed<Values extends unknown[]> = Values extends [] ? [nothing?: void] : Values;

/** An event that passes `Values` by reference, at once, to each handler in its own thread. */
export interface Event<Values extends unknown[]> {
	/** Calls `handler` each time the signal fires. */
	Connect(handler: (...values: Passed<Values>) => void): Connection;
	/** Calls `handler` the next time the signal fires. */
	Once(handler: (...values: Values) => void): Connection;
	/** Yields until the signal fires. The thread is cancelled if the object is destroyed first. */
	Wait(): LuaTuple<Values>;
}

/** An event that its holder fires. In a field, it is destroyed with the object. */
export interface OwnEvent<Values extends unknown[]> extends Event<Values> {
	/** Calls each handler with `values`. A fire from inside a handler waits for the present one to finish. */
	Fire(...values: Values): void;
	/** Disconnects every handler, and cancels the threads in `Wait`. */
	DisconnectAll(): void;
	/** `DisconnectAll`, for good: a later `Fire` or `Connect` does nothing. */
	Destroy(): void;
}

/** Fires with the new value and the old one when a property or field changes. */
export type Signal<T> = Event<[value: T, old: T]>;

/** Fires once during Destroy, before anything is cleaned. */
export type DestroyingSignal = Event<[]>;

/** Something that an object can clean. */
export type Trash =
	| Instance
	| RBXScriptConnection
	| thread
	| (() => unknown)
	| { Destroy(): unknown }
	| { destroy(): unknown }
	| { Disconnect(): unknown }
	| { disconnect(): unknown }
	| { cancel(): unknown; getStatus(): unknown };

/** The names of the methods of `T` that could clean it. */
type CleanupMethod<T> = { [K in keyof T]: T[K] extends (...args: []) => unknown ? K : never }[keyof T] & string;

/** A table of items. An interface may be a class's, so a function there is taken for a method and not an item. */
type TrashTable<T> =
	| ReadonlySet<Trash>
	| ReadonlyMap<unknown, Trash | undefined>
	| Readonly<Record<string | number, Trash | undefined>>
	| (object & { readonly [K in keyof T]: Exclude<Trash, () => unknown> | undefined });

/** The values of a Map or a record. */
type ValuesOf<T> = NonNullable<T extends ReadonlyMap<unknown, infer Value> ? Value : T[keyof T]>;

/** A class that can be inherited: a roblox-ts class, or a Luau table with a `new` function. */
export type Super<Args extends unknown[], T extends object> =
	(new (...args: Args) => T) | { readonly new: (...args: Args) => T };

/** How one property, of type `T`, is read and written on an object of type `Self`. None may yield. */
export interface Handlers<Self, T> {
	/** Gives the value. */
	get?: (object: Self) => T;
	/** Is called for each write, after `internal` has stored the value. Its result is ignored. */
	set?: (object: Self, value: T) => void;
	/** The field that stores the value, or a path to it such as `"stats.health"`. */
	internal?: string;
	/** The member of `target` that the property stands for. */
	bind?: string;
	/** Gives the Instance, table or object that has the member `bind`. */
	target?: (object: Self) => object | undefined;
	/** The field, or a function that gives the value, whose member of the same name the property stands for. */
	bindTarget?: string | ((object: Self) => object | undefined);
	/** The field, or a function that gives the Instance, whose attribute of the same name the property stands for. */
	bindAttribute?: string | ((object: Self) => Instance | undefined);
	/**
	 * The properties, fields and paths that `get` reads. Writing one of them fires this property's signal too. A change
	 * inside a plain table is not seen, so call `_notifyChanged` after that.
	 */
	dependsOn?: ReadonlyArray<string>;
	/** Is called before each read. */
	onRead?: (object: Self) => void;
	/** Is called before each write, and cancels it by throwing. Its result is ignored. */
	onWrite?: (object: Self, value: T) => void;
	/**
	 * What a read gives in the place of undefined. Nothing is stored, and a plain table is copied for each object.
	 *
	 * @example
	 * { bindAttribute: "instance", default: 10 }
	 */
	default?: T;
	/**
	 * Returns the value to write in the place of the one that was given, before any other handler runs. A bound value
	 * passes through it when it is read too, so it must leave its own result as it is.
	 *
	 * @example
	 * { coerce: (_, heat) => math.clamp(heat, 0, 100) }
	 */
	coerce?: (object: Self, value: NonNullable<T>) => T;
}

/** The type of a class's `__properties`. A string is short for `{ internal: string }`. */
export type Properties<Self> = { [K in keyof Self]?: Handlers<Self, Self[K]> | string };

/** One line of the leak report. */
export interface LeakRow {
	/** The class of the objects. */
	readonly className: string;
	/** The script and line that called the constructor. */
	readonly site: string;
	/** How many are in memory and not destroyed. */
	readonly alive: number;
	/** How many were garbage-collected without Destroy. */
	readonly abandoned: number;
}

/**
 * Extend this to give a class properties, signals and a `Destroy` that cleans up what it holds.
 *
 * @example
 * class Lamp extends Classify.Base {
 * 	private readonly bulb = new Instance("Part"); // destroyed with the lamp
 * }
 */
export declare abstract class Base {
	/** The name of the object's class. */
	public readonly ClassName: string;

	/** Whether `Destroy` has finished. After that, any other read or write is an error, unless `UsableAfterDestroy` is set. */
	public readonly Destroyed: boolean;

	/** Set it to false, and `Destroy` leaves the undeclared fields alone. Owned fields and trash are still cleaned. */
	public SelfCleaningEnabled: boolean;

	/**
	 * Set it to true, and `Destroy` cleans as usual but leaves the object its fields, methods and properties, so that
	 * code which is under way can finish. It is read as `Destroy` begins.
	 *
	 * @example
	 * static UsableAfterDestroy = true; // as a field it would be in `Classify.fields`
	 */
	public UsableAfterDestroy: boolean;

	/**
	 * Runs the destroy hooks with `args`, cleans the trash and the owned fields, then empties and freezes the
	 * object unless it is `UsableAfterDestroy`. A second call does nothing.
	 */
	public Destroy(...args: unknown[]): void;

	/**
	 * The signal that fires when a property or field changes.
	 *
	 * @example
	 * enemy.GetPropertyChangedSignal("Health").Connect((health, old) => print(old - health));
	 */
	public GetPropertyChangedSignal<K extends keyof this & string>(name: K): Signal<this[K]>;
	/** The same, for a private or protected name. */
	public GetPropertyChangedSignal<K extends string>(name: NameIn<this, K>): Signal<FieldOf<this, K>>;

	/**
	 * Calls back now with the value, and again on each change. `old` is undefined the first time.
	 *
	 * @example
	 * enemy.ObserveProperty("Health", (health) => (label.Text = `${health} HP`));
	 */
	public ObserveProperty<K extends keyof this & string>(
		name: K,
		callback: (value: this[K], old: this[K] | undefined) => void,
	): Connection;
	/** The same, for a private or protected name. */
	public ObserveProperty<K extends string>(
		name: NameIn<this, K>,
		callback: (value: FieldOf<this, K>, old: FieldOf<this, K> | undefined) => void,
	): Connection;

	/** The signal that fires once during `Destroy`, after the hooks and before anything is cleaned. */
	public GetDestroyingSignal(): DestroyingSignal;

	/** Prints the object's fields, properties, supers, protected keys and amount of trash. It runs no getter. */
	public _printClassData(): void;

	/** Override this to run code first on `Destroy`. It may yield. Each level's runs once, child first. */
	protected _onDestroy(...args: unknown[]): void;

	/**
	 * Has `Destroy` clean an item, or each item of a list. Returns its argument.
	 *
	 * @example
	 * this._markTrash(part.Touched.Connect(() => this.Destroy()));
	 */
	protected _markTrash<T extends Trash | ReadonlyArray<Trash>>(item: T): T;
	/**
	 * The same, with the name of the method that cleans the item.
	 *
	 * @example
	 * this._markTrash(tween, "Cancel");
	 */
	protected _markTrash<T extends object>(item: T, method: CleanupMethod<T extends ReadonlyArray<infer E> ? E : T>): T;
	/** The same for each value of a record or a Map. One that is empty when marked, as a Set must be, is read at `Destroy`. */
	protected _markTrash<T extends TrashTable<T>>(items: T): T;
	/** The same, with the name of the method that cleans each value. */
	protected _markTrash<T extends object>(items: T, method: CleanupMethod<ValuesOf<T>>): T;

	/**
	 * Cleans what the slot `name` held, and keeps `item` there for `Destroy`. Returns the item.
	 *
	 * @example
	 * this._setTrash("timer", task.delay(5, () => this.close()));
	 */
	protected _setTrash<T extends Trash | undefined = undefined>(name: defined, item?: T): T;
	/** The same, with the name of the method that cleans the item. */
	protected _setTrash<T extends object | undefined>(name: defined, item: T, method: CleanupMethod<NonNullable<T>>): T;

	/** Empties the slot `name`, and returns its item uncleaned. */
	protected _takeTrash(name: defined): Trash | undefined;

	/** Has `Destroy` leave these fields of this one object alone. For every object of a class, use `@Classify.borrowed`. */
	protected _protect(key: string | ReadonlyArray<string>, ...keys: string[]): void;

	/**
	 * Destroys this object when `owner` is destroyed. Disconnect the result to undo that. If `owner` is an object, the
	 * result has the members of an RBXScriptConnection, but is a table.
	 *
	 * @example
	 * this._destroyWith(model);
	 */
	protected _destroyWith(owner: Instance | Base): RBXScriptConnection;

	/**
	 * `_destroyWith`, and also when `instance` leaves the game without being destroyed, as a character does. The result
	 * has the members of an RBXScriptConnection, but is a table.
	 *
	 * @example
	 * this._destroyWhenRemoved(character);
	 */
	protected _destroyWhenRemoved(instance: Instance): RBXScriptConnection;

	/** Fires the signal of `name` if its value has changed, or with `force` regardless: for a table edited in place. */
	protected _notifyChanged(name: keyof this & string, force?: boolean): void;
	/** The same, for a private or protected name. */
	protected _notifyChanged<K extends string>(name: NameIn<this, K>, force?: boolean): void;

	/** Reads and writes the keys that the object lacks on `target`, which it does not come to own. */
	protected _redirectNullKeys(target: object | undefined): void;

	/**
	 * Makes an object of `parent`, and takes over all that it has. This object's names stay, unless
	 * `overwriteChild` is true. `args` go to the super's `_onInherit`. Returns this object.
	 */
	protected _inherit<T extends object>(parent: Super<[], T>, overwriteChild?: boolean, ...args: unknown[]): this & T;

	/** `_inherit`, with `args` going to the super's constructor. */
	protected _extend<Args extends unknown[], T extends object>(parent: Super<Args, T>, ...args: Args): this & T;
}

/** Opens up the protected methods: a `Classify(Class)` object is built from outside a class body. */
export declare abstract class Members extends Base {
	/** Runs first on `Destroy`. Set it on the object to replace the class's. */
	public _onDestroy(...args: unknown[]): void;
	/** Has `Destroy` clean an item, or each item of a list. Returns its argument. */
	public _markTrash<T extends Trash | ReadonlyArray<Trash>>(item: T): T;
	/** The same, with the name of the method that cleans the item. */
	public _markTrash<T extends object>(item: T, method: CleanupMethod<T extends ReadonlyArray<infer E> ? E : T>): T;
	/** The same for each value of a record or a Map. One that is empty when marked, as a Set must be, is read at `Destroy`. */
	public _markTrash<T extends TrashTable<T>>(items: T): T;
	/** The same, with the name of the method that cleans each value. */
	public _markTrash<T extends object>(items: T, method: CleanupMethod<ValuesOf<T>>): T;
	/** Cleans what the slot `name` held, and keeps `item` there for `Destroy`. Returns the item. */
	public _setTrash<T extends Trash | undefined = undefined>(name: defined, item?: T): T;
	/** The same, with the name of the method that cleans the item. */
	public _setTrash<T extends object | undefined>(name: defined, item: T, method: CleanupMethod<NonNullable<T>>): T;
	/** Empties the slot `name`, and returns its item uncleaned. */
	public _takeTrash(name: defined): Trash | undefined;
	/** Has `Destroy` leave these fields alone. */
	public _protect(key: string | ReadonlyArray<string>, ...keys: string[]): void;
	/** Destroys this object when `owner` is destroyed. Disconnect the result to undo that. */
	public _destroyWith(owner: Instance | Base): RBXScriptConnection;
	/** `_destroyWith`, and also when `instance` leaves the game without being destroyed. */
	public _destroyWhenRemoved(instance: Instance): RBXScriptConnection;
	/** Fires the signal of `name` if its value has changed, or with `force` regardless. */
	public _notifyChanged(name: keyof this & string, force?: boolean): void;
	/** The same, for a private or protected name. */
	public _notifyChanged<K extends string>(name: NameIn<this, K>, force?: boolean): void;
	/** Reads and writes the keys that the object lacks on `target`. */
	public _redirectNullKeys(target: object | undefined): void;
	/** Makes an object of `parent`, and takes over all that it has. Returns this object. */
	public _inherit<T extends object>(parent: Super<[], T>, overwriteChild?: boolean, ...args: unknown[]): this & T;
	/** `_inherit`, with `args` going to the super's constructor. */
	public _extend<Args extends unknown[], T extends object>(parent: Super<Args, T>, ...args: Args): this & T;
}

/** The type that a property's handlers give it. */
type ValueOf<Class, Declared> = Declared extends { get: (object: never) => infer T }
	? T
	: Declared extends { set: (object: never, value: infer T) => void }
		? T
		: Declared extends keyof Class
			? Class[Declared]
			: Declared extends { internal: infer Key extends keyof Class }
				? Class[Key]
				: Declared extends { default: infer T }
					? T
					: Declared extends { coerce: (object: never, value: never) => infer T }
						? T
						: unknown;

/** The properties of a class table. */
type PropertiesOf<Class> = Class extends { __properties: infer All }
	? { -readonly [K in keyof All]: ValueOf<Class, All[K]> }
	: unknown;

/** What `Classify(Class, true)` makes: the class's members and properties. */
export type Lite<Class> = Writable<Omit<Class, keyof Class & ("new" | `__${string}`)>> & PropertiesOf<Class>;

/** What `Classify(Class)` makes: the class's members and properties, and the built-in members. */
export type Of<Class> = Lite<Class> & Members;

/** What `Classify.setClass` makes of a `T`. The built-in members are named once, so that they stay public. */
type Reclassed<T, Class> = (T extends Base ? Omit<T, keyof T & keyof Members> : T) &
	(Class extends abstract new (...args: never[]) => infer Made ? Made : Of<Class>);

/** What `Classify.fields` gives: the public members that are not methods, if they are fields, and the private fields. */
type Fields<T> = {
	-readonly [K in Exclude<keyof T, keyof Members> as T[K] extends Callback ? never : K]?: T[K];
} & Record<string, unknown>;

/** `NoInfer`, which the TypeScript of roblox-ts 2.3 lacks. */
type Uninferred<T> = [T][T extends unknown ? 0 : never];

/** The declared type of a field, private or not, or `unknown` if there is none. */
type FieldOf<Self, Key extends string> = (Self & Record<string, unknown>)[Key];

// Each check below gives a `Passes` or a `Fails`, and is used as `Check["verdict"]`. TypeScript leaves a
// conditional type unresolved where a class is generic, and nothing can be assigned to one; but it reads a member
// of one through the type parameters' constraints.

/** What a check gives where all is well. */
type Passes = { verdict: unknown };

/** What a check gives for a mistake. No value has this type, and the compiler's error shows the text. */
type Fails<Text extends string> = { verdict: { mistake: Text } };

/** Whether a field or member of type `Actual` can serve a property of type `T`. */
type Fits<Actual, T, Text extends string> = unknown extends Actual
	? Passes
	: NonNullable<Actual> extends T | undefined
		? Passes
		: [T] extends [Actual]
			? Passes
			: Fails<Text>;

/** Whether a target, if it is known, has a member `Key` that fits `T`. */
type HasMember<Target, Key extends string, T> = unknown extends Target
	? Passes
	: Key extends keyof NonNullable<Target>
		? Fits<NonNullable<Target>[Key], T, `the target's ${Key} has another type than the property`>
		: string extends Key
			? Passes
			: Fails<`the target has no member ${Key}`>;

/** Whether the type that `FieldOf` gave is that of a declared field. */
type IsDeclared<Field> = Field extends defined | undefined ? "yes" : "no";

/** `Key`, if the class declares it, public or not. An answer that stays unresolved has to satisfy both, and so fails. */
type NameIn<Self, Key extends string> = Key &
	Uninferred<
		{ yes: unknown; no: { mistake: `the class has no property or field ${Key}` } }[IsDeclared<FieldOf<Self, Key>>]
	>;

/** The names among `Keys` that are neither public nor otherwise declared. Of a path, the first step counts. */
type Undeclared<Self, Keys extends string> = Keys extends keyof Self
	? never
	: Keys extends `${infer First}.${string}`
		? Undeclared<Self, First>
		: string extends Keys
			? never
			: unknown extends FieldOf<Self, Keys>
				? Keys
				: never;

/** Whether the class declares all of `Keys`. */
type AllDeclared<Self, Keys extends string> = [Undeclared<Self, Keys>] extends [never]
	? Passes
	: Fails<`the class has no property or field ${Undeclared<Self, Keys>}`>;

/** Whether the field `Key` can store a `T`. */
type Stores<Self, Key extends string, T> = Fits<
	FieldOf<Self, Key>,
	T,
	`the field ${Key} has another type than the property`
>;

/** `Handlers`, with the fields and members that they name checked against the property's type. */
export interface CheckedHandlers<
	Self,
	Name extends string,
	T,
	Internal extends string,
	Bind extends string,
	Target,
	Field extends string,
	Holder extends string = string,
	Dependency extends string = never,
> extends Pick<Handlers<Self, T>, "get" | "set" | "onRead" | "onWrite" | "default" | "coerce"> {
	/** The field that stores the value, or a path to it such as `"stats.health"`. */
	internal?: Internal & Uninferred<Stores<Self, Internal, T>["verdict"]>;
	/** The member of `target` that the property stands for. */
	bind?: Bind & Uninferred<HasMember<Target, Bind, T>["verdict"]>;
	/** Gives the Instance, table or object that has the member `bind`. */
	target?: (object: Self) => Target;
	/** The field, or a function that gives the value, whose member of the same name the property stands for. */
	bindTarget?:
		| (Field & Uninferred<HasMember<FieldOf<Self, Field>, Name, T>["verdict"]>)
		| ((object: Self) => Uninferred<{ readonly [K in Name]?: T }> | undefined);
	/** The field, or a function that gives the Instance, whose attribute of the same name the property stands for. */
	bindAttribute?:
		| (Holder &
				Uninferred<Fits<FieldOf<Self, Holder>, Instance, `the field ${Holder} is not an Instance`>["verdict"]>)
		| ((object: Self) => Instance | undefined);
	/**
	 * The properties, fields and paths that `get` reads. Writing one of them fires this property's signal too. A change
	 * inside a plain table is not seen, so call `_notifyChanged` after that.
	 */
	dependsOn?: ReadonlyArray<Dependency> & Uninferred<AllDeclared<Self, Dependency>["verdict"]>;
}

/** TypeScript adds a constructor that has exactly these parameters to another, and keeps the other's signature. */
type Mixin = abstract new (...args: Parameters<Callback>) => Base;

/** Goes on a field, a property or a constructor's parameter property. */
type OwnershipDecorator = (owner: object, name: string | undefined, position?: number) => void;

/** The library. */
export interface Library {
	/**
	 * Makes an object of a class table, with the built-in methods.
	 *
	 * @example
	 * const door = Classify({ __classname: "Door", isOpen: false });
	 */
	<Class extends object>(owner: Class, lite?: false): Of<Class>;

	/** Makes a lite object: its properties work, and it has no built-in methods. */
	<Class extends object>(owner: Class, lite: true): Lite<Class>;

	/**
	 * Makes `object` itself an object of the class, and returns it. What it was before becomes its super.
	 *
	 * @example
	 * const boss = Classify.setClass(new Enemy(500), { __classname: "Boss", phase: 1 });
	 */
	readonly setClass: <T extends object, Class extends object>(object: T, owner: Class) => Reclassed<T, Class>;

	/** A new plain table of the object's fields, watched ones included. It is for inspecting, not for saving. */
	readonly fields: <T extends object>(object: T) => Fields<T>;

	/**
	 * Makes an event for a class to fire.
	 *
	 * @example
	 * public readonly Damaged = new Classify.Event<[amount: number]>();
	 */
	readonly Event: new <Values extends unknown[] = []>() => OwnEvent<Values>;

	/** The class to extend. */
	readonly Base: typeof Base;

	/**
	 * `Classify.Base` for a class that must extend something else. The parent's own fields are left to it.
	 *
	 * @example
	 * abstract class Managed<A, I extends Instance> extends Classify.mixin(BaseComponent)<A, I> {}
	 */
	readonly mixin: <Parent extends abstract new (...args: never[]) => object>(parent: Parent) => Parent & Mixin;

	/**
	 * A decorator: `Destroy` never cleans this field. Put it on anything that the object did not make, as in
	 * `constructor(@Classify.borrowed private readonly plot: Model)`.
	 */
	readonly borrowed: OwnershipDecorator;

	/**
	 * A decorator: `Destroy` cleans this field whatever it holds, arrays, Maps and Sets included. A key whose value is
	 * `true` counts as a Set's item, so an owned `Map<K, boolean>` has those keys destroyed.
	 *
	 * With paths, it owns only those parts of the field. `*` stands for every value of a table, so `owned("*.plate")`
	 * cleans the `plate` of each record in a list, and leaves the rest.
	 */
	readonly owned: OwnershipDecorator & ((path: string, ...paths: string[]) => OwnershipDecorator);

	/**
	 * Switches the warnings about fields that look borrowed or leaked. They start on in a Studio play-test, and off
	 * elsewhere. With `"audit"`, `Destroy` also prints what it did with each field that is not declared.
	 */
	readonly checkOwnership: (mode: boolean | "audit") => void;

	/**
	 * Declares a property. The handlers get the object as their first argument, as in
	 * `@Classify.property({ bindTarget: "bulb" }) public Color!: Color3;`. A string is short for `{ internal }`.
	 */
	readonly property: <
		Self,
		Name extends string,
		Internal extends string,
		Bind extends string,
		Target,
		Field extends string,
		Holder extends string = string,
		Dependency extends string = never,
		Short extends string = never,
	>(
		handlers:
			| CheckedHandlers<
					Self,
					Name,
					Uninferred<FieldOf<Self, Name>>,
					Internal,
					Bind,
					Target,
					Field,
					Holder,
					Dependency
			  >
			| (Short & Uninferred<Stores<Self, Short, FieldOf<Self, Name>>["verdict"]>),
	) => (prototype: Self, name: Name) => void;

	/** Whether `value` is a live or still usable object of the class, or of one that inherited it. It never throws. */
	readonly isA: {
		<T extends object>(value: unknown, owner: abstract new (...args: never[]) => T): value is T;
		(value: unknown, owner: object): boolean;
	};

	/** Starts a new record of the objects made from now on, or stops adding to it. */
	readonly trackLeaks: (enabled: boolean) => void;

	/** The recorded objects that were not destroyed, by class and by the line that made them, largest first. */
	readonly getLeakReport: () => LeakRow[];

	/** Prints the leak report as a table. */
	readonly printLeakReport: () => void;
}
