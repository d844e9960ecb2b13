/** The part of inheriting that depends only on the two classes, and so is done once for the pair. */
import { memberOf, membersOf } from "../class/info";
import { createShape } from "../class/shape";
import type { Blueprint, Shape } from "../core/model";
import { weakMap } from "../core/tables";

/** Members that describe a class or belong to its own level, and so do not pass to a child. */
const NOT_INHERITED = new Set<unknown>([
	"__index",
	"__newindex",
	"__metatable",
	"__properties",
	"__classname",
	"ClassName",
	"new",
	"constructor",
	"Destroy",
	"_onDestroy",
	"_onInherit",
]);

/** Whether the name is a property, method or class-level value of the blueprint. */
export function declares(blueprint: Blueprint, key: unknown): boolean {
	if (key === "ClassName") return blueprint.className !== undefined || blueprint.properties.has(key);
	return blueprint.properties.has(key) || blueprint.inherited.has(key) || memberOf(blueprint.info, key) !== undefined;
}

/** Whether inheriting the blueprint passes on something of this name. */
export function passesOn(blueprint: Blueprint, key: unknown): boolean {
	return !NOT_INHERITED.has(key) && declares(blueprint, key);
}

/** A class that appears twice keeps its later place, so that it follows all of its children. */
function joinLineages(child: Blueprint, parent: Blueprint): Blueprint["lineage"] {
	const earlier = child.lineage.filter((info) => !parent.lineage.some((other) => rawequal(other.class, info.class)));
	return [...earlier, ...parent.lineage];
}

function mergeBlueprints(child: Blueprint, parent: Blueprint, overwrite: boolean, foreign: boolean): Blueprint {
	const inherited = table.clone(child.inherited);
	const properties = table.clone(child.properties);
	const metamethods = table.clone(child.metamethods);

	const members = membersOf(parent.info);
	for (const [key, value] of parent.inherited) members.set(key, value);
	for (const [key, value] of members) {
		if (NOT_INHERITED.has(key) || (foreign && key === "__tostring")) continue;
		if (parent.properties.has(key) || (!overwrite && declares(child, key))) continue;
		inherited.set(key, value);
		properties.delete(key);
	}
	for (const [key, property] of parent.properties) {
		if (!overwrite && declares(child, key)) continue;
		properties.set(key, property);
		child.info.index?.assumedAbsent.add(key);
	}
	for (const [key, metamethod] of parent.metamethods) {
		if (overwrite || !metamethods.has(key)) metamethods.set(key, metamethod);
	}
	const className = child.className ?? parent.className;
	return { info: child.info, className, lineage: joinLineages(child, parent), inherited, properties, metamethods };
}

/**
 * A merge assumes that the child's class lacks each name that it took from the super. A class with an
 * index reports such a key. For any other, this has to look.
 */
function stillHolds(merged: Shape, child: Shape): boolean {
	const info = child.info;
	for (const [key] of merged.inherited) {
		if (!child.inherited.has(key) && memberOf(info, key) !== undefined) return false;
	}
	for (const [key] of merged.properties) {
		if (!child.properties.has(key) && memberOf(info, key) !== undefined) return false;
	}
	return true;
}

export function mergeShapes(child: Shape, parent: Blueprint, overwrite: boolean): Shape {
	const cache = overwrite ? (child.overwrites ??= weakMap("kv")) : (child.merges ??= weakMap("kv"));
	let merged = cache.get(parent);
	if (merged === undefined || (child.info.index === undefined && !overwrite && !stillHolds(merged, child))) {
		merged = createShape(mergeBlueprints(child, parent, overwrite, !("meta" in parent)), false);
		merged.keeps = [child, parent];
		cache.set(parent, merged);
	}
	return merged;
}

/** The shape without one property, for an object on which a field of that name has won. */
export function withoutProperty(shape: Shape, key: unknown): Shape {
	const cache = (shape.reductions ??= new Map());
	let reduced = cache.get(key) as Shape | undefined;
	if (reduced === undefined) {
		const blueprint = table.clone(shape) as Writable<Blueprint>;
		blueprint.properties = table.clone(shape.properties);
		blueprint.properties.delete(key);
		reduced = createShape(blueprint, false);
		reduced.keeps = shape;
		cache.set(key, reduced);
	}
	return reduced;
}
