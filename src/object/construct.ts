/** Makes a table an object of a class. */
import { setShape } from "../access/access";
import { shapeOf } from "../class/cache";
import { liteShapeOf } from "../class/derive";
import { copyDefault } from "../class/defaults";
import { type ClassInfo, sourcesHold } from "../class/info";
import { unchanged } from "../class/levels";
import type { Shape } from "../class/shape";
import { ownField, placeField } from "../core/fields";
import { roomForFour, type Table, withMetatable } from "../core/tables";
import { checks, noteCreation } from "../diagnostics/ages";
import { leaks, track } from "../diagnostics/leaks";

/** A shape, with copies of the two parts of its ClassInfo that construction must check. The copies save a lookup. */
export interface ReadyShape extends Shape, Pick<ClassInfo, "metatable" | "sources"> {
	/**
	 * Most classes have only their `__properties` to check, and this is that table. It is false for any other class.
	 */
	onlySource: unknown;
}

/**
 * By class, the shapes for which making an object is only setting its metatable. This is empty while leaks are tracked
 * or the checks are on, so the quick path need not ask about either.
 */
export const readyShapes = unchanged as Map<unknown, ReadyShape>;

export function isStillReady(shape: ReadyShape, owner: unknown): boolean {
	if (getmetatable(owner as Table) !== shape.metatable) return false;
	return !shape.sources || rawget(owner, "__properties") === shape.onlySource || sourcesHold(shape.sources);
}

/**
 * Copies the class's table defaults into a new object, and tells the leak report and the checks of it. `own` is the
 * shape of its class alone, without supers.
 */
export function finishConstruction(object: Table, own: Shape): void {
	const defaults = own.info.defaults;
	for (const entry of defaults) {
		if (ownField(object, entry.key) !== undefined) continue;
		placeField(object, entry.key, entry.sameAs !== undefined ? ownField(object, entry.sameAs) : copyDefault(entry));
	}
	if (own.lite) return;
	if (leaks.tracking) track(object, own);
	if (checks.recording) noteCreation(object, own.levelInfo);
	if (leaks.tracking || checks.recording || !own.reports || !defaults.isEmpty()) return;
	const [ready, sources] = [own as ReadyShape, own.info.sources];
	ready.metatable = own.info.metatable;
	ready.sources = sources;
	ready.onlySource = sources && !sources.next && sources.key === "__properties" && sources.value;
	readyShapes.set(own.info.class, ready);
}

export function initialize(object: Table, shape: Shape): Table {
	setShape(object, shape, undefined);
	finishConstruction(object, shape);
	return object;
}

/** `Classify(Class, lite)`. It is the library's `__call`, so the library itself comes first. */
export function construct(_: unknown, owner: Table, lite?: boolean): Table {
	const object = roomForFour();
	const shape = readyShapes.get(owner);
	if (shape && !lite && isStillReady(shape, owner)) return withMetatable(object, shape.blank);
	return initialize(object, lite ? liteShapeOf(shapeOf(owner)) : shapeOf(owner));
}
