/** The part of inheriting that depends only on the two classes, and so is done once for the pair. */
import { weakMap } from "../core/tables";
import { compileProperty, type Property } from "../properties/property";
import { createShape } from "./create-shape";
import { type ClassInfo, warnOfValue } from "./info";
import { levelInfoOf } from "./levels";
import { declares, findMember, type Shape, type ShapeParts } from "./shape";

function hasClass(infos: ClassInfo[], info: ClassInfo): boolean {
	for (const other of infos) if (rawequal(other.class, info.class)) return true;
	return false;
}

/**
 * The classes of both shapes, each child before its super. A class that is in both keeps its later place, so that it
 * comes after all of its children.
 */
function joinLineages(child: Shape, parent: Shape): ClassInfo[] {
	const lineage: ClassInfo[] = [];
	for (const info of child.lineage) {
		if (info === child.info || !hasClass(parent.lineage, info)) lineage.push(info);
	}
	for (const info of parent.lineage) if (!hasClass(lineage, info)) lineage.push(info);
	return lineage;
}

/** A super's property, with the child's `onRead`, `onWrite`, `default` and `coerce` added. */
function withAdditions(name: unknown, own: Property, inherited: Property): Property {
	const layers = table.clone(own.layers);
	for (const layer of inherited.layers) if (!layers.includes(layer)) layers.push(layer);
	return compileProperty(name as string, layers)!;
}

/**
 * How a class gets a super: by `_inherit`, by `_inherit` with `overwriteChild`, or by `setClass`. Each is also the name
 * of a cache on the Shape.
 */
type Way = "derived" | "overwritten" | "reclassed";

function mergeParts(child: Shape, parent: Shape, way: Way): ShapeParts {
	const overwrite = way === "overwritten";
	const winner = overwrite ? parent : child;
	const loser = overwrite ? child : parent;

	const properties = table.clone(winner.properties);
	for (const [name, property] of loser.properties) {
		const own = properties.get(name);
		if (own) {
			if (own.isAddition && !overwrite) properties.set(name, withAdditions(name, own, property));
			continue;
		}
		if (declares(winner, name)) {
			// Under `_inherit` the child's name is meant to win, so only `setClass` warns.
			if (way === "reclassed") warnOfValue(child.info.class, child.name, name, findMember(child, name));
			continue;
		}
		properties.set(name, property);
		// A member of this name would beat the property, so the class must be read again if it gains one.
		for (const level of winner.levels) {
			const awaited = levelInfoOf(level).awaited;
			awaited.add(name);
		}
	}
	const metamethods = table.clone(loser.metamethods);
	for (const [key, metamethod] of winner.metamethods) metamethods.set(key, metamethod);
	const precedence = table.clone(winner.precedence);
	for (const info of loser.precedence) {
		if (info === child.info || !hasClass(precedence, info)) precedence.push(info);
	}
	const className = child.className !== undefined ? child.className : parent.className;
	const hasInherited = way !== "reclassed" || parent.hasInherited;
	const lineage = joinLineages(child, parent);
	return { info: child.info, className, lineage, precedence, properties, metamethods, hasInherited };
}

/** The shape of an object of `child` that has inherited `parent`. */
export function mergeShapes(child: Shape, parent: Shape, way: Way): Shape {
	child[way] ??= weakMap("kv");
	const cache = child[way];
	let merged = cache.get(parent);
	if (!merged) {
		merged = createShape(mergeParts(child, parent, way), false, false);
		// An object that goes back and forth between classes must not keep a shape for each step.
		const longer = parent.lineage.size() > child.lineage.size() ? parent : child;
		merged.keeps = merged.lineage.size() > longer.lineage.size() ? [child, parent] : longer.keeps;
		cache.set(parent, merged);
	}
	return merged;
}

/**
 * A copy of a shape with one difference: it is lite, is destroyed, or lacks the property `without`. `key` names the
 * difference in the cache.
 */
function variantOf(shape: Shape, key: unknown, lite: boolean, without?: unknown): Shape {
	shape.derived ??= weakMap("kv");
	let variant = shape.derived.get(key);
	if (!variant) {
		const properties = table.clone(shape.properties);
		if (without !== undefined) properties.delete(without);
		variant = createShape(
			{
				info: shape.info,
				className: shape.className,
				lineage: shape.lineage,
				precedence: shape.precedence,
				properties,
				metamethods: shape.metamethods,
				hasInherited: shape.hasInherited,
				isDestroyedShape: key === "destroyed",
			},
			lite,
			false,
		);
		variant.keeps = shape;
		shape.derived.set(key, variant);
	}
	return variant;
}

export function liteShapeOf(shape: Shape): Shape {
	return variantOf(shape, "lite", true);
}

/** The shape of an object that is still usable after Destroy. */
export function destroyedShapeOf(shape: Shape): Shape {
	return variantOf(shape, "destroyed", shape.lite);
}

/** The shape without one property, for an object on which a field of that name has won. */
export function withoutProperty(shape: Shape, name: unknown): Shape {
	return variantOf(shape, shape.properties.get(name), false, name);
}
