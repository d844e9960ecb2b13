/** The part of inheriting that depends only on the two classes, and so is done once for the pair. */
import { weakMap } from "../core/tables";
import { createShape } from "./create-shape";
import type { ClassInfo } from "./info";
import { levelOf } from "./levels";
import { declares, type Shape, type ShapeParts } from "./shape";

function hasClass(infos: ClassInfo[], info: ClassInfo): boolean {
	for (const other of infos) if (rawequal(other.class, info.class)) return true;
	return false;
}

/** A class that appears twice keeps its later place, so that it follows all of its children. */
function joinLineages(child: Shape, parent: Shape): ClassInfo[] {
	const lineage: ClassInfo[] = [];
	for (const info of child.lineage) {
		if (info === child.info || !hasClass(parent.lineage, info)) lineage.push(info);
	}
	for (const info of parent.lineage) if (!hasClass(lineage, info)) lineage.push(info);
	return lineage;
}

function mergeParts(child: Shape, parent: Shape, overwrite: boolean): ShapeParts {
	const winner = overwrite ? parent : child;
	const loser = overwrite ? child : parent;

	const properties = table.clone(winner.properties);
	for (const [name, property] of loser.properties) {
		if (declares(winner, name)) continue;
		properties.set(name, property);
		// A member of this name would beat the property, so the class must be read again if it gains one.
		for (const level of winner.levels) {
			const awaited = levelOf(level).awaited;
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
	return { info: child.info, className, lineage: joinLineages(child, parent), precedence, properties, metamethods };
}

/** The shape of an object of `child` that has inherited `parent`. With `overwrite`, the super's names win. */
export function mergeShapes(child: Shape, parent: Shape, overwrite: boolean): Shape {
	let cache = overwrite ? child.overwritten : child.derived;
	if (cache === undefined) {
		cache = weakMap("kv");
		if (overwrite) child.overwritten = cache;
		else child.derived = cache;
	}
	let merged = cache.get(parent);
	if (merged === undefined) {
		merged = createShape(mergeParts(child, parent, overwrite), false, false);
		merged.keeps = [child, parent];
		cache.set(parent, merged);
	}
	return merged;
}

/** The shape without one property, for an object on which a field of that name has won. */
export function withoutProperty(shape: Shape, name: unknown): Shape {
	const property = shape.properties.get(name);
	shape.derived ??= weakMap("kv");
	let reduced = shape.derived.get(property);
	if (reduced === undefined) {
		const parts = table.clone(shape) as Writable<ShapeParts>;
		parts.properties = table.clone(shape.properties);
		parts.properties.delete(name);
		reduced = createShape(parts, false, false);
		reduced.keeps = shape;
		shape.derived.set(property, reduced);
	}
	return reduced;
}
