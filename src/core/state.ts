import { fail } from "./errors";
import { messages } from "./messages";
import type { Meta, State } from "./model";
import { isTable, type Table, toText, tryRead, weakMap, withMetatable } from "./tables";

/**
 * Each child's first alias, which Destroy freezes too. Held weakly and outside the child, it needs no State,
 * and goes as soon as no closure has it. Further aliases are in the child's State.
 */
export const firstAliases = weakMap<Table, Table>("kv");

/** The metatable of a table that is known to be a live object. */
export function metaOf(object: Table): Meta {
	return getmetatable(object) as Meta;
}

/** The class name of an object that is known to be destroyed, which its metatable keeps. */
export function destroyedName(object: unknown): string {
	return (getmetatable(object as Table) as { readonly name: string }).name;
}

// Live objects, aliases and destroyed objects are told from every other table by which of the three
// functions below is their `__tostring`. That needs no extra key, and no other table can have it.

export function objectToString(object: Table): string {
	const shape = metaOf(object).shape;
	const custom = tryRead(shape.members, "__tostring");
	if (typeIs(custom, "function")) {
		const [ok, text] = pcall(custom as (object: Table) => unknown, object);
		if (ok && typeIs(text, "string")) return text;
	}
	const name = tryRead(object, "Name");
	if (typeIs(name, "string")) return name;
	const className = tryRead(object, "ClassName");
	return typeIs(className, "string") ? className : shape.name;
}

export function aliasToString(alias: Table): string {
	return tostring(metaOf(alias).__index);
}

export function destroyedToString(object: Table): string {
	return `${destroyedName(object)} (destroyed)`;
}

function brandOf(value: unknown): unknown {
	const meta = getmetatable(value as object);
	return isTable(meta) ? rawget(meta, "__tostring") : undefined;
}

/** The live object that a value is, or is an alias of. */
export function liveObject(value: unknown): Table | undefined {
	const brand = brandOf(value);
	if (brand === objectToString) return value as Table;
	return brand === aliasToString ? (metaOf(value as Table).__index as Table) : undefined;
}

export function isDestroyed(value: unknown): boolean {
	return brandOf(value) === destroyedToString;
}

/** Describes a value for a message or a report, and runs none of an object's getters. */
export function describe(value: unknown): string {
	const object = liveObject(value);
	if (object !== undefined) return metaOf(object).shape.name;
	return typeIs(value, "string") ? "%q".format(value) : toText(value);
}

/** Raises the error for a method that was called on a destroyed object, or on no object at all. */
export function failReceiver(value: unknown, method: string): never {
	if (isDestroyed(value)) fail(destroyedName(value), method, messages.destroyed);
	fail("Classify", method, messages.notAnObject.format(method));
}

/** The live object that `method` was called on. */
export function receiver(value: unknown, method: string): Table {
	return liveObject(value) ?? failReceiver(value, method);
}

/** The State of an object that has one, and nil for any other value. */
export function ownState(value: unknown): State | undefined {
	const meta = getmetatable(value as object);
	return typeIs(meta, "table") && rawequal(rawget(meta, "object"), value) ? (meta as State) : undefined;
}

/** A live object's State, which is made on first use. `method` is who asks, for the error. */
export function stateOf(object: Table, method: string): State {
	const meta = metaOf(object);
	if (rawequal(meta.object, object)) return meta as State;
	if (table.isfrozen(object)) fail(meta.shape.name, method, messages.frozenObject);
	const shape = meta.shape;
	const shared = shape.meta;
	// A literal costs less than a clone, and has room ready for the two fields that most States get.
	const state = {
		shape,
		object,
		__index: shared.__index,
		__newindex: shared.__newindex,
		__tostring: objectToString,
		__iter: shared.__iter,
		trash: undefined,
		job: undefined,
	};
	for (const [key, metamethod] of shape.metamethods) rawset(state, key, metamethod);
	if (shape.pathToClass !== undefined) withMetatable(state, shape.pathToClass);
	withMetatable(object, state);
	return state;
}

/** Refuses a value that is not what `method` takes. */
export function failArgument(object: Table, method: string, value: unknown, wanted: string): never {
	fail(metaOf(object).shape.name, method, messages.badArgument.format(describe(value), wanted));
}
