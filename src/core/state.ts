/**
 * An object's table holds its fields and nothing else. Everything else is in its metatable, which is called its State.
 *
 * The objects of a class share one blank State until they need their own, as for trash or a signal. A folder that keeps
 * something in the State declares its part as an interface that extends State.
 */
import { fail } from "./errors";
import { messages } from "./messages";
import {
	isFrozen,
	isFunction,
	isString,
	metaField,
	type Table,
	toText,
	tryRead,
	weakMap,
	withMetatable,
} from "./tables";

export type Reader = (object: Table) => unknown;
export type Writer = (object: Table, value: unknown) => void;

/**
 * What the objects of one class share. `class/shape.ts` has the full type, and this is the part that the lower folders
 * need.
 */
export interface BasicShape {
	/** The class's name, or a generic one. */
	readonly name: string;
	/** Indexing this gives a method or a class-level value. */
	members: Table;
	readonly properties: ReadonlyMap<unknown, unknown>;
	/** The tables of all its classes, once each. */
	readonly levels: Table[];
	/** Whether it is the shape of objects that have been destroyed, and are still usable. */
	readonly isDestroyedShape?: boolean;
	/** The State that its objects start with. */
	blank: State;
}

export interface State {
	shape: BasicShape;
	/**
	 * The object that this State belongs to, or false in a blank State. A `table.clone` of the object has the same
	 * metatable, and this tells the two apart.
	 */
	object: Table | false;
	__index: unknown;
	__newindex?: unknown;
}

/** A State that belongs to one object. */
export type Own<S extends State = State> = S & { object: Table };

/** The State, blank or own, of a table that is known to be a live object. */
export function stateOf<S extends State = State>(object: Table): S {
	return getmetatable(object) as S;
}

/** The name for a message about a live object. */
export function classNameOf(object: Table): string {
	return stateOf(object).shape.name;
}

/** The class name of an object that is known to be destroyed, which its metatable keeps. */
export function destroyedName(object: unknown): string {
	return metaField(object, "name") as string;
}

// Live objects, aliases and destroyed objects are told from every other table by which of the three
// functions below is their `__tostring`. That needs no extra key, and no other table can have it.

export function objectToString(object: Table): string {
	const shape = stateOf(object).shape;
	const custom = tryRead(shape.members, "__tostring");
	if (isFunction(custom)) {
		const [ok, text] = pcall(custom as Reader, object);
		if (ok && isString(text)) return text;
	}
	const name = tryRead(object, "Name");
	if (isString(name)) return name;
	const className = tryRead(object, "ClassName");
	return isString(className) ? className : shape.name;
}

export function aliasToString(alias: Table): string {
	return tostring(metaField(alias, "__index"));
}

export function destroyedToString(object: Table): string {
	return `${destroyedName(object)} (destroyed)`;
}

/**
 * The Classify object that a value is, or that it forwards to after `_inherit`. Nil for any other value, and for an
 * object that Destroy has emptied.
 */
export function usableObject(value: unknown): Table | undefined {
	const brand = metaField(value, "__tostring");
	if (brand === objectToString) return value as Table;
	return brand === aliasToString ? (metaField(value, "__index") as Table) : undefined;
}

/** Whether a value is an object that Destroy has emptied and frozen. */
export function isEmptied(value: unknown): boolean {
	return metaField(value, "__tostring") === destroyedToString;
}

/** Whether a value is an object that has been destroyed, including one that is still usable. */
export function isDestroyed(value: unknown): boolean {
	const brand = metaField(value, "__tostring");
	if (brand === objectToString) return stateOf(value as Table).shape.isDestroyedShape === true;
	return brand === destroyedToString || (brand === aliasToString && isDestroyed(metaField(value, "__index")));
}

/** Refuses an object of another copy of the library, whose State only that copy can read. */
export function refuseOtherCopy(value: unknown, className: string, method: string): void {
	const hasState = metaField(value, "shape") !== undefined && metaField(value, "object") !== undefined;
	if (hasState && metaField(value, "__iter") !== undefined && usableObject(value) === undefined) {
		fail(className, method, messages.otherCopy);
	}
}

/** Describes a value for a message or a report, and runs none of an object's getters. */
export function describe(value: unknown): string {
	const object = usableObject(value);
	if (object) return classNameOf(object);
	return isString(value) ? "%q".format(value) : toText(value);
}

/** Refuses a value that is not what `method` takes. */
export function failArgument(className: string, method: unknown, value: unknown, wanted: string): never {
	fail(className, method, messages.badArgument, describe(value), wanted);
}

/** While the checks are on: what destroyed each object, with its script and line. */
export const destroyers = weakMap<unknown, string | undefined>("k");

/**
 * The methods that refuse a destroyed object even if it has `UsableAfterDestroy`, so their error must not suggest that
 * switch.
 */
const NEEDS_LIFE = new Set<unknown>(["setClass", "_inherit", "_extend"]);

/** Refuses to do something with an object that has been destroyed. */
export function failDestroyed(object: unknown, key: unknown): never {
	const name = isEmptied(object) ? destroyedName(object) : classNameOf(object as Table);
	const [message, cause] = [
		NEEDS_LIFE.has(key) ? messages.destroyedForGood : messages.destroyed,
		destroyers.get(object),
	];
	fail(name, key, cause !== undefined ? `${message} ${messages.destroyedBy}` : message, cause!);
}

/** Throws if a value that should be a live object is a destroyed one, or is from another copy of the library. */
export function refuseUnusable(value: unknown, method: string): void {
	if (isEmptied(value)) failDestroyed(value, method);
	refuseOtherCopy(value, "Classify", method);
}

/** Raises the error for a method that was not called on a live object. */
export function failReceiver(value: unknown, method: string): never {
	refuseUnusable(value, method);
	fail("Classify", method, messages.notAnObject, method);
}

/** The object that `method` was called on. */
export function receiver(value: unknown, method: string): Table {
	return usableObject(value) ?? failReceiver(value, method);
}

/** The State of an object that has its own. Nil for an object that shares a blank State, and for any other value. */
export function findOwnState<S extends State = State>(value: unknown): Own<S> | undefined {
	const state = getmetatable(value as object);
	return typeIs(state, "table") && rawequal(rawget(state, "object"), value) ? (state as Own<S>) : undefined;
}

export function createState(object: Table, shape: BasicShape): Own {
	const state = table.clone(shape.blank);
	state.object = object;
	withMetatable(object, state);
	return state as Own;
}

/** A live object's own State, which is made on first use. `method` is the name that an error gives. */
export function ownState<S extends State = State>(object: Table, method: unknown): Own<S> {
	const state = stateOf(object);
	if (state.object !== false && rawequal(state.object, object)) return state as Own<S>;
	if (isFrozen(object)) fail(state.shape.name, method, messages.frozenObject);
	return createState(object, state.shape) as Own<S>;
}
