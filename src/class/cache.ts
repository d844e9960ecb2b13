/** Gives each class its Shape, and makes a new one when the class has changed. */
import { builtins } from "../core/builtins";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { describe, isEmptied, usableObject } from "../core/state";
import { isFrozen, isTable, metaField, type Table, weakMap, withMetatable } from "../core/tables";
import { createShape, useMembers } from "./create-shape";
import {
	type ClassInfo,
	DECLARING_KEYS,
	findLevels,
	isRobloxTsLevel,
	isCurrent,
	isRobloxTsClass,
	readClass,
	noteClassVersion,
} from "./info";
import { isReporting, startReporting } from "./levels";
import type { Shape, ShapeParts } from "./shape";
import { allowStandIns } from "./stand-in";

// A shape refers to its class, so the values are weak too. One that is collected is made again the same.
const shapes = weakMap<unknown, Shape>("kv");
const plainShapes = weakMap<unknown, Shape>("kv");

/**
 * A method call is fastest when an object's `__index` is the class itself, and that also keeps replaced
 * methods visible. So a class with no metatable gets one that supplies the built-in members, and through which
 * it reports. The class gains no key. Returns whether the class has such a metatable now.
 */
function addBuiltins(info: ClassInfo): boolean {
	const owner = info.class;
	const isOurs = isReporting(owner) && metaField(owner, "__tostring") === undefined;
	if (isFrozen(owner) || (getmetatable(owner) !== undefined && !isOurs)) return false;
	const members = table.clone(builtins);
	members.set("ClassName", info.name);
	const metatable: Table = new Map([["__index", members]]);
	startReporting(metatable);
	withMetatable(owner, metatable);
	return true;
}

/** A roblox-ts class has the built-in members behind it already, and lacks only its name. */
function addName(info: ClassInfo): boolean {
	for (const level of info.levels) {
		if (!isRobloxTsLevel(info, level)) continue;
		startReporting(getmetatable(level) as Table);
		allowStandIns(getmetatable(level) as Table);
	}
	if (isFrozen(info.class) || !isReporting(info.class)) return false;
	rawset(info.class, "ClassName", info.name);
	return true;
}

/** Whether the class would hide the built-in Destroy, which has to run the class's own as a hook. */
function hidesDestroy(info: ClassInfo): boolean {
	if (info.lowercaseDestroy !== undefined && info.class.get("destroy") !== info.lowercaseDestroy) return true;
	return info.class.get("Destroy") !== builtins.get("Destroy");
}

/**
 * Has the class keep its shape alive. A class whose metatable is not ours can still do that through the
 * tables that declare things, and has to: made again, the shape would see edits to them that it had not.
 */
function anchor(shape: Shape, hasOurMetatable: boolean): void {
	if (hasOurMetatable) {
		rawset(getmetatable(shape.info.class), "classifyShape", shape);
		return;
	}
	for (const key of DECLARING_KEYS) {
		const declared = rawget(shape.info.class, key);
		if (!isTable(declared) || isFrozen(declared)) continue;
		const isFree = getmetatable(declared) === undefined || metaField(declared, "classifyShape") !== undefined;
		if (isFree) withMetatable(declared, { classifyShape: shape });
	}
}

function partsOf(info: ClassInfo): ShapeParts {
	const { properties, metamethods } = info;
	return { info, className: info.name, lineage: [info], precedence: [info], properties, metamethods };
}

function makeShape(owner: Table, previous: Shape | undefined): Shape {
	const info = findLevels(owner, owner, false);
	readClass(info);
	const reachesBuiltins = isRobloxTsClass(info) ? addName(info) : addBuiltins(info);
	noteClassVersion(info);
	const isDirect = reachesBuiltins && !hidesDestroy(info);
	const shape = createShape(partsOf(info), false, isDirect);
	anchor(shape, reachesBuiltins);
	shapes.set(owner, shape);
	// Older objects may no longer reach the built-in members through the class.
	if (previous && !isDirect) useMembers(previous, false);
	return shape;
}

/** The up-to-date shape of a class's new objects. `method` is who asks, for the error. */
export function shapeOf(owner: unknown, method?: string): Shape {
	const shape = shapes.get(owner);
	if (shape && isCurrent(shape.info)) return shape;
	if (!isTable(owner) || usableObject(owner) !== undefined || isEmptied(owner)) {
		const hint = isTable(owner) ? ` ${messages.keepSetmetatable}` : "";
		fail("Classify", method, messages.notAClass + hint, describe(owner));
	}
	return makeShape(owner, shape);
}

/** The shape of a super that does not use Classify. Its objects find their methods in `first`, if anywhere. */
export function plainShapeOf(owner: Table, first: Table | undefined): Shape {
	let shape = plainShapes.get(owner);
	if (!shape || !rawequal(shape.info.levels[0], first) || !isCurrent(shape.info)) {
		const info = findLevels(owner, first, true);
		readClass(info);
		noteClassVersion(info);
		shape = createShape(partsOf(info), false, false);
		plainShapes.set(owner, shape);
	}
	return shape;
}
