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

/** A shape with the two parts of its ClassInfo that could still be out of date, a lookup nearer to hand. */
export interface ReadyShape extends Shape, Pick<ClassInfo, "metatable" | "sources"> {
	/** The class's own `__properties`, if it has no other source, as most do not. Otherwise false. */
	onlySource: unknown;
}

/**
 * By class, the shapes whose new objects need nothing but to be given them. There are none while leaks are tracked
 * or ownership is checked, so that neither costs a test.
 */
export const readyShapes = unchanged as Map<unknown, ReadyShape>;

export function isStillReady(shape: ReadyShape, owner: unknown): boolean {
	if (getmetatable(owner as Table) !== shape.metatable) return false;
	return !shape.sources || rawget(owner, "__properties") === shape.onlySource || sourcesHold(shape.sources);
}

/** What follows once a table has its shape. `own` is the shape of its class alone. */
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
