/** The library's public types. `types.luau` has the same members for Luau. */

/** A link between a signal and a handler. Fields, Maid, Trove and Janitor all clean it. */
export interface Connection {
	/** True until it is disconnected, or its object is destroyed. */
	readonly Connected: boolean;
	/** Stops the handler from being called. */
	Disconnect(): void;
	/** The same as `Disconnect`. */
	Destroy(): void;
}

/** An event that passes `Values` by reference, at once, to each handler in its own thread. */
export interface Event<Values extends unknown[]> {
	/** Calls `handler` each time the signal fires. */
	Connect(handler: (...values: Values) => void): Connection;
	/** Calls `handler` the next time the signal fires. */
	Once(handler: (...values: Values) => void): Connection;
	/** Yields until the signal fires. The thread is cancelled if the object is destroyed first. */
	Wait(): LuaTuple<Values>;
}

/** Fires with the new value and the old one when a property or field changes. */
export type Signal<T> = Event<[value: T, old: T]>;

/** Fires once, while the object is being destroyed and is still whole. */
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

/** A class that can be inherited: a roblox-ts class, or a Luau table with a `new` function. */
export type Super<Args extends unknown[], T extends object> =
	(new (...args: Args) => T) | { readonly new: (...args: Args) => T };

/** How one property, of type `T`, is read and written on an object of type `Self`. None may yield. */
export interface Handlers<Self, T> {
	/** Gives the value. */
	get?: (object: Self) => T;
	/** Is called with each value that is written. */
	set?: (object: Self, value: T) => void;
	/** The field that stores the value, or a path to it such as `"stats.health"`. */
	internal?: string;
	/** The member of `target` that the property stands for. */
	bind?: string;
	/** Gives the Instance, table or object that has the member `bind`. */
	target?: (object: Self) => object | undefined;
	/** The field, or a function that gives the value, whose member of the same name the property stands for. */
	bindTarget?: string | ((object: Self) => object | undefined);
	/** Is called before each read. */
	onRead?: (object: Self) => void;
	/** Is called before each write, and cancels it by throwing. */
	onWrite?: (object: Self, value: T) => void;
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

	/** Whether `Destroy` has finished. After that, any other read or write is an error. */
	public readonly Destroyed: boolean;

	/** Set it to false, and `Destroy` leaves the object's fields alone. Marked trash is cleaned regardless. */
	public SelfCleaningEnabled: boolean;

	/**
	 * Runs the destroy hooks with `args`, cleans the trash and the owned fields, then empties and freezes the
	 * object. A second call does nothing.
	 */
	public Destroy(...args: unknown[]): void;

	/**
	 * The signal that fires when a property or field changes.
	 *
	 * @example
	 * enemy.GetPropertyChangedSignal("Health").Connect((health, old) => print(old - health));
	 */
	public GetPropertyChangedSignal<K extends keyof this & string>(name: K): Signal<this[K]>;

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

	/** The signal that fires once during `Destroy`, after the hooks, while the object is still whole. */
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
	 * Cleans what the slot `name` held, and keeps `item` there for `Destroy`. Returns the item.
	 *
	 * @example
	 * this._setTrash("timer", task.delay(5, () => this.close()));
	 */
	protected _setTrash<T extends Trash | undefined = undefined>(name: defined, item?: T): T;

	/** Empties the slot `name`, and returns its item uncleaned. */
	protected _takeTrash(name: defined): Trash | undefined;

	/** Has `Destroy` leave the value in the field `key` alone. Use it for what the object only borrows. */
	protected _protect(key: string): void;

	/** Destroys this object when `owner` is destroyed. Disconnect the result to undo that. */
	protected _destroyWith(owner: Instance | Base): RBXScriptConnection;

	/** Fires the signal of `name` if its value has changed. For computed properties and direct `internal` writes. */
	protected _notifyChanged(name: keyof this & string): void;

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
	/** Cleans what the slot `name` held, and keeps `item` there for `Destroy`. Returns the item. */
	public _setTrash<T extends Trash | undefined = undefined>(name: defined, item?: T): T;
	/** Empties the slot `name`, and returns its item uncleaned. */
	public _takeTrash(name: defined): Trash | undefined;
	/** Has `Destroy` leave the value in the field `key` alone. */
	public _protect(key: string): void;
	/** Destroys this object when `owner` is destroyed. Disconnect the result to undo that. */
	public _destroyWith(owner: Instance | Base): RBXScriptConnection;
	/** Fires the signal of `name` if its value has changed. */
	public _notifyChanged(name: keyof this & string): void;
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
				: unknown;

/** The properties of a class table. */
type PropertiesOf<Class> = Class extends { __properties: infer All }
	? { -readonly [K in keyof All]: ValueOf<Class, All[K]> }
	: unknown;

/** What `Classify(Class, true)` makes: the class's members and properties. */
export type Lite<Class> = Writable<Omit<Class, keyof Class & ("new" | `__${string}`)>> & PropertiesOf<Class>;

/** What `Classify(Class)` makes: the class's members and properties, and the built-in members. */
export type Of<Class> = Lite<Class> & Members;

/** The declared type of a field, private or not, or `unknown` if there is none. */
type FieldOf<Self, Key extends string> = (Self & Record<string, unknown>)[Key];

/** `never`, which makes a compile error, where a handler names a field or member of another type than `T`. */
type Fits<Actual, T> = unknown extends Actual
	? unknown
	: NonNullable<Actual> extends T | undefined
		? unknown
		: [T] extends [Actual]
			? unknown
			: never;

/** `never` where the target is known, and has no member `Key` that fits `T`. */
type HasMember<Target, Key, T> = unknown extends Target
	? unknown
	: Key extends keyof NonNullable<Target>
		? Fits<NonNullable<Target>[Key], T>
		: string extends Key
			? unknown
			: never;

/** `Handlers`, with the fields and members that they name checked against the property's type. */
export interface CheckedHandlers<
	Self,
	Name,
	T,
	Internal extends string,
	Bind extends string,
	Target,
	Field extends string,
> extends Omit<Handlers<Self, T>, "internal" | "bind" | "target" | "bindTarget"> {
	/** The field that stores the value, or a path to it such as `"stats.health"`. */
	internal?: Internal & NoInfer<Fits<FieldOf<Self, Internal>, T>>;
	/** The member of `target` that the property stands for. */
	bind?: Bind & NoInfer<HasMember<Target, Bind, T>>;
	/** Gives the Instance, table or object that has the member `bind`. */
	target?: (object: Self) => Target;
	/** The field, or a function that gives the value, whose member of the same name the property stands for. */
	bindTarget?:
		| (Field & NoInfer<HasMember<FieldOf<Self, Field>, Name, T>>)
		| ((object: Self) => NoInfer<{ readonly [K in Name & string]?: T }> | undefined);
}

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

	/** The class to extend. */
	readonly Base: typeof Base;

	/**
	 * Declares a property. The handlers get the object as their first argument, as in
	 * `@Classify.property({ bindTarget: "bulb" }) public Color!: Color3;`
	 */
	readonly property: <
		Self,
		Name extends string,
		Internal extends string,
		Bind extends string,
		Target,
		Field extends string,
	>(
		handlers: CheckedHandlers<Self, Name, NoInfer<FieldOf<Self, Name>>, Internal, Bind, Target, Field>,
	) => (prototype: Self, name: Name) => void;

	/** Whether `value` is a live object of the class, or of one that inherited it. It never throws. */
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
