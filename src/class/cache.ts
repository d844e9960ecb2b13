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

// The values are weak as well as the keys, because a shape refers to its class. If a shape is collected, the next
// object makes an identical one.
const shapes = weakMap<unknown, Shape>("kv");
const plainShapes = weakMap<unknown, Shape>("kv");

/**
 * A method call is fastest when an object's `__index` is the class itself, and that also keeps replaced methods
 * visible. So a class with no metatable is given one. That metatable supplies the built-in members, and tells us when
 * the class gains a key. The class table itself is not changed. Returns whether the class has such a metatable now.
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

/**
 * A roblox-ts class already inherits the built-in members, so this only gives it its `ClassName`. Returns whether it
 * could.
 */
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
 * Makes the class hold a reference to its shape, so that the shape is not collected. If it were, the next one would
 * pick up edits inside `__properties` that the first did not, and results would depend on the garbage collector. Where
 * the class's metatable is the user's, the reference goes on the metatable of its `__properties`, `__borrowed` or
 * `__owned`.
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
	// The class has stopped supplying the built-in members, so its existing objects need another way to reach them.
	if (previous && !isDirect) useMembers(previous, false);
	return shape;
}

/** The up-to-date shape of a class's new objects. `method` is the name that an error gives. */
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
