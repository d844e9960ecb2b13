/** Builds a Shape: the table that its members are read from, and the metamethods of its blank State. */
import { builtins, displayName } from "../core/builtins";
import { iterateFields } from "../core/fields";
import { objectToString, type Reader, type State, type Writer } from "../core/state";
import { isEmpty, isFrozen, isFunction, type Table, weakMap, withMetatable } from "../core/tables";
import { quickDefaultReader } from "../properties/default-values";
import type { Properties } from "../properties/property";
import { type ClassInfo, isRobloxTsClass, memberOf, membersOf } from "./info";
import { levelInfoOf } from "./levels";
import { findMember, type Shape, type ShapeParts } from "./shape";
import { objectOf, pathToClass, standInMetatable } from "./stand-in";

/** What an object of the shape reads under `key`. A class's member wins over a built-in one, except for Destroy. */
function resolveMember(shape: Shape, key: unknown): unknown {
	if (key === "ClassName") return shape.className;
	if (!shape.lite && key === "Destroy") return builtins.get(key);
	if (!shape.lite && key === "destroy" && shape.info.lowercaseDestroy !== undefined)
		return shape.info.lowercaseDestroy;
	const value = findMember(shape, key);
	if (shape.isDestroyedShape && key === "Destroyed" && (value === undefined || value === false)) return true;
	return value !== undefined || (shape.lite && key !== "Destroyed") ? value : builtins.get(key);
}

/**
 * The members table for a class that cannot supply the built-in members itself. It holds those, and looks everything
 * else up on the class, so a replaced method is seen. A frozen class cannot change, so its members are copied in for
 * speed.
 */
function chainedMembers(shape: Shape): Table {
	const info = shape.info;
	let canChange = false;
	for (const level of info.levels) if (!isFrozen(level)) canChange = true;
	const members: Table = canChange ? new Map() : membersOf(info);
	for (const [key, value] of builtins) if (memberOf(info, key) === undefined) members.set(key, value);
	for (const key of ["ClassName", "Destroy"]) rawset(members, key, resolveMember(shape, key));
	if (shape.isDestroyedShape) members.set("Destroyed", resolveMember(shape, "Destroyed"));
	if (info.lowercaseDestroy !== undefined) members.set("destroy", info.lowercaseDestroy);
	return withMetatable(members, metatableOfMembers(info, info.class));
}

/**
 * The members table for an object whose classes are not one metatable chain, as after `_inherit`. Each name is looked
 * up when it is read. A method is then cached until the class makes its next object, so that a call costs one lookup.
 */
function resolvedMembers(shape: Shape): Table {
	const { info, levelInfo } = shape;
	// After `_inherit`, a method of the object's own class is never cached, so that replacing it takes effect at once.
	// These are the names that are known to be such methods.
	const ownNames = new Set<unknown>();
	const owner = info.class;
	function index(members: Table, key: unknown): unknown {
		if (ownNames.has(key)) {
			const method = owner.get(key);
			if (method !== undefined) return method;
		}
		const value = resolveMember(shape, key);
		if (shape.lite || (!isFunction(value) && key !== "Destroyed")) return value;
		if (!shape.hasInherited || memberOf(info, key) !== value) {
			members.set(key, value);
			if (!levelInfo.remembered) levelInfo.remembered = weakMap("k");
			levelInfo.remembered.set(members, true);
		} else if (shape.precedence[0] === info && !info.openEnded) {
			ownNames.add(key);
		}
		return value;
	}
	return withMetatable(new Map(), metatableOfMembers(info, index));
}

function metatableOfMembers(info: ClassInfo, index: unknown): object {
	return isRobloxTsClass(info) ? standInMetatable(info.class, index) : { __index: index };
}

/** Whether the object's own class leads, through its metatable, to every level of its supers. */
function isOneChain(shape: Shape): boolean {
	for (const info of shape.precedence) if (info.openEnded && info !== shape.info) return false;
	return shape.levels.size() === shape.info.levels.size() && shape.precedence[0] === shape.info;
}

/**
 * The `__index` of an object that has properties. A property that is only another name for a field is read without
 * calling anything. With `isForStandIn`, the function is given the object's stand-in in place of the object.
 */
export function indexWithProperties(shape: Shape, isForStandIn: boolean): (from: Table, key: unknown) => unknown {
	const { properties, members } = shape;
	const fields = new Map<unknown, string | false>();
	const getters = new Map<unknown, Reader>();
	for (const [name, property] of properties) {
		fields.set(name, property.onlyReadsField && !properties.get(property.field) ? property.field! : false);
		const isQuick = property.readsFieldOrDefault && (property.field === name || !properties.has(property.field));
		getters.set(
			name,
			isQuick ? quickDefaultReader(name, property.field!, property.handlers.default, members) : property.read,
		);
	}
	if (isForStandIn) {
		return (standIn, key) => {
			const field = fields.get(key);
			if (field === undefined) return members.get(key);
			return field !== false ? objectOf(standIn).get(field) : getters.get(key)!(objectOf(standIn));
		};
	}
	return (object, key) => {
		const field = fields.get(key);
		if (field === undefined) return members.get(key);
		if (field !== false) return object.get(field);
		return getters.get(key)!(object);
	};
}

function newIndexWithProperties(properties: Properties): unknown {
	const fields = new Map<unknown, string | undefined>();
	const setters = new Map<unknown, Writer | false>();
	for (const [name, property] of properties) {
		setters.set(name, !(property.onlyWritesField && !properties.get(property.field)) && property.write);
		fields.set(name, property.field);
	}
	return (object: Table, key: unknown, value: unknown) => {
		const setter = setters.get(key);
		if (setter === undefined) rawset(object, key, value);
		else if (setter) setter(object, value);
		else object.set(fields.get(key), value);
	};
}

/**
 * Sets the table that a shape's methods and values are read from. With `isDirect` that is the class itself, which then
 * inherits the built-in members. Without properties `__index` stays a table, which Luau reads without a call.
 */
export function useMembers(shape: Shape, isDirect: boolean): void {
	const isResolved = shape.lite || !isOneChain(shape);
	shape.isDirect = isDirect;
	shape.members = isDirect ? shape.info.class : isResolved ? resolvedMembers(shape) : chainedMembers(shape);
	const hasProperties = !isEmpty(shape.properties);
	shape.blank.__index = hasProperties ? indexWithProperties(shape, false) : shape.members;
	shape.needsStandIn = hasProperties && isRobloxTsClass(shape.info);
	if (hasProperties) shape.blank.__newindex = newIndexWithProperties(shape.properties);
}

/** Turns the table `parts` into a shape, by filling in the rest. */
export function createShape(parts: ShapeParts, lite: boolean, isDirect: boolean): Shape {
	const { info, precedence } = parts;
	const shape = parts as Writable<Shape>;
	shape.lite = lite;
	shape.name = displayName(parts.className);
	shape.levelInfo = levelInfoOf(info.class);
	shape.levels = [];
	shape.reports = true;
	shape.hasDefaults = false;
	shape.hasUnlisted = false;
	shape.defaulted = false;
	for (const [name, property] of parts.properties) {
		if (property.handlers.default === undefined) continue;
		shape.defaulted ||= new Map();
		shape.defaulted.set(name, property);
	}
	const found = new Set<Table>();
	for (const other of precedence) {
		if (!other.defaults.isEmpty()) shape.hasDefaults = true;
		if (other.openEnded || other.lowercaseDestroy !== undefined) shape.hasUnlisted = true;
		for (const level of other.levels) {
			if (!found.has(level)) shape.levels.push(level);
			found.add(level);
			if (levelInfoOf(level).keys) shape.reports = false;
		}
	}
	shape.blank = { shape, object: false, __index: false, __tostring: objectToString, __iter: iterateFields } as State;
	useMembers(shape, isDirect);
	for (const [key, metamethod] of parts.metamethods) rawset(shape.blank, key, metamethod);
	if (isRobloxTsClass(info)) withMetatable(shape.blank, pathToClass(info.class));
	return shape;
}
