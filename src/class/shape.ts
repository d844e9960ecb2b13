/** Turns a blueprint into the metatable that its objects share. */
import { builtins, GENERIC_NAME } from "../core/builtins";
import { iterateFields, readField } from "../core/fields";
import type { Blueprint, ClassInfo, Meta, Property, Reader, Shape, Writer } from "../core/model";
import { objectToString } from "../core/state";
import { type Table, withMetatable } from "../core/tables";
import { memberOf, membersOf } from "./info";

/** A lite object's members: the class's own, without the built-in methods that may stand behind it. */
function liteMembers({ info, className }: Blueprint): Table {
	const constants = new Map<unknown, unknown>([
		["Destroyed", false],
		["ClassName", className],
	]);
	return withMetatable(constants, { __index: (_: Table, key: unknown) => memberOf(info, key) });
}

/** Where a lookup goes on to. That is the class, unless a super has members that could not be captured. */
function fallbackFor({ info, lineage }: Blueprint): unknown {
	const openSupers = lineage.filter((level) => level !== info && level.openEnded);
	if (openSupers.isEmpty()) return info.class;
	return (_: Table, key: unknown) => {
		let value = info.class.get(key);
		for (const level of openSupers) value ??= memberOf(level, key);
		return value;
	};
}

/**
 * A table of the built-in and inherited members that falls back to the class. The class's own members are
 * not copied into it, so that a replaced method is seen, unless the class is frozen and cannot change.
 */
export function overlayMembers(blueprint: Blueprint): Table {
	const info = blueprint.info;
	const members: Table = info.levels.every((level) => table.isfrozen(level)) ? membersOf(info) : new Map();
	for (const [key, value] of builtins) {
		if (key !== "Destroy" && memberOf(info, key) !== undefined) continue;
		members.set(key, value);
		info.index?.assumedAbsent.add(key);
	}
	for (const [key, value] of blueprint.inherited) {
		members.set(key, value);
		info.index?.assumedAbsent.add(key);
	}
	members.set("ClassName", blueprint.className);
	return withMetatable(members, { __index: fallbackFor(blueprint) });
}

function indexWithProperties(properties: Map<unknown, Property>, members: Table): Meta["__index"] {
	// A string stands for a field, and saves a call.
	const readers = new Map<unknown, Reader | string>();
	for (const [name, property] of properties) readers.set(name, property.readsField ?? property.read);
	return (object, key) => {
		const reader = readers.get(key);
		if (reader === undefined) return members.get(key);
		if (!typeIs(reader, "string")) return reader(object);
		const value = rawget(object, reader);
		if (value !== undefined) return value;
		return readField(object, reader);
	};
}

function newIndexWithProperties(properties: Map<unknown, Property>): Meta["__newindex"] {
	const writers = new Map<unknown, Writer | string>();
	for (const [name, property] of properties) writers.set(name, property.writesField ?? property.write);
	return (object, key, value) => {
		const writer = writers.get(key);
		if (writer === undefined) rawset(object, key, value);
		else if (typeIs(writer, "string")) rawset(object, writer, value);
		else writer(object, value);
	};
}

/**
 * `instanceof` goes from an object's metatable to `getmetatable(thatMetatable).__index`. This leads it on
 * to the class. The `__index` is inherited, not raw, so the VM ignores it and absent State fields stay nil.
 */
function pathToClass(info: ClassInfo): object {
	return withMetatable({}, { __index: { __index: info.class } });
}

/** Points a shape at `members`. Without properties `__index` is a table, which the VM reads with no call. */
export function useMembers(shape: Shape, members: Table): void {
	shape.members = members;
	shape.meta.__index = shape.properties.isEmpty() ? members : indexWithProperties(shape.properties, members);
}

/** `members` is the class itself where the built-in members can be reached through it. */
export function createShape(blueprint: Blueprint, lite: boolean, members?: Table): Shape {
	const { info, className, lineage, inherited, properties, metamethods } = blueprint;
	const name = className ?? GENERIC_NAME;
	const soleIndex = lineage.size() === 1 ? info.index : undefined;
	const shape = { info, className, lineage, inherited, properties, metamethods, name, lite, soleIndex } as Shape;
	const meta = { shape, object: false, __tostring: objectToString, __iter: iterateFields } as unknown as Meta;
	shape.meta = meta;
	useMembers(shape, lite ? liteMembers(blueprint) : (members ?? overlayMembers(blueprint)));
	if (!properties.isEmpty()) meta.__newindex = newIndexWithProperties(properties);
	for (const [key, metamethod] of metamethods) rawset(meta, key, metamethod);
	if (info.extendsBase) {
		shape.pathToClass = pathToClass(info);
		withMetatable(meta, shape.pathToClass);
	}
	return shape;
}
