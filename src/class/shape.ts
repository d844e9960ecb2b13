/** A Shape is what the objects of one class, with the same supers, share: their members, properties and blank State. */
import type { BasicShape, State } from "../core/state";
import type { Properties } from "../properties/property";
import { type ClassInfo, memberOf } from "./info";
import { DESCRIPTIVE_KEYS, type LevelInfo } from "./levels";

/** What a Shape is made from. */
export interface ShapeParts {
	/** The object's own class. */
	readonly info: ClassInfo;
	readonly className?: string;
	/** The class and its supers, each child before its super. */
	readonly lineage: ClassInfo[];
	/** The same, in the order that a name is looked up. */
	readonly precedence: ClassInfo[];
	readonly properties: Properties;
	readonly metamethods: Map<string, unknown>;
	/** Whether its objects have used `_inherit` or `_extend`. */
	readonly hasInherited?: boolean;
	readonly isDestroyedShape?: boolean;
}

export interface Shape extends BasicShape, ShapeParts {
	readonly properties: Properties;
	readonly lite: boolean;
	/** What is known of the class's own table. */
	readonly levelInfo: LevelInfo;
	/** Whether any of its classes has a default. */
	readonly hasDefaults: boolean;
	/** The properties that have a `default`, if any do. */
	readonly defaulted: Properties | false;
	/**
	 * Whether a class has members that are in none of its levels: behind an `__index` function, or a mixin's `destroy`.
	 */
	readonly hasUnlisted: boolean;
	/** Whether all its levels tell us when they gain a key, so that construction need not search them. */
	readonly reports: boolean;
	/** Whether its objects need a stand-in, and so a State of their own, from the start. */
	needsStandIn: boolean;
	/** Whether `members` is the class itself. */
	isDirect: boolean;
	/**
	 * Caches of the shapes that were made from this one, by inheriting or as a variant. They are weak: only objects
	 * keep a shape alive.
	 */
	derived?: Map<unknown, Shape>;
	overwritten?: Map<unknown, Shape>;
	reclassed?: Map<unknown, Shape>;
	/** The shapes that this one was made from. Holding them keeps this shape's entry in their weak caches. */
	keeps?: object;
}

export interface ClassState extends State {
	shape: Shape;
}

/** Members that belong to their own class, and do not pass to a child. */
const NOT_INHERITED = new Set<unknown>(["new", "constructor", "Destroy", "_onDestroy", "_onInherit"]);

export function isInherited(key: unknown): boolean {
	return !NOT_INHERITED.has(key) && !DESCRIPTIVE_KEYS.has(key);
}

/** The method or value that the shape's classes have under `key` now. Built-in members do not count. */
export function findMember(shape: ShapeParts, key: unknown): unknown {
	for (const info of shape.precedence) {
		const value = memberOf(info, key);
		if (value === undefined) continue;
		if (info === shape.info || (isInherited(key) && !(info.isPlain && key === "__tostring"))) return value;
	}
	return undefined;
}

/** Whether the name is a property, method or class-level value of the shape. */
export function declares(shape: ShapeParts, key: unknown): boolean {
	if (shape.properties.get(key)) return true;
	return key === "ClassName" ? shape.className !== undefined : findMember(shape, key) !== undefined;
}
