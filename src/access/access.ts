/** Gives an object the cheapest `__index` and `__newindex` that serve what it uses. */
import { indexWithProperties } from "../class/create-shape";
import { isRobloxTsClass } from "../class/info";
import { forgetMethods } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { objectOf, standInMetatable } from "../class/stand-in";
import { type FieldState, readField, writeField } from "../core/fields";
import { createState, type Own, stateOf } from "../core/state";
import { isFrozen, type Table, withMetatable } from "../core/tables";
import { readRedirected, redirectFor, type RedirectState, writeRedirected } from "./redirect";

type AccessState = ClassState & FieldState & RedirectState;

interface AccessShape extends Shape {
	/** The metatables of the stand-ins that roblox-ts objects use as their `__index`. See `class/stand-in.ts`. */
	propertyStandIn?: object;
	dynamicStandIn?: object;
}

/** Reads a key that is not a property. */
export function readPlain(object: Table, key: unknown): unknown {
	const value = readField(object, key);
	const redirect = stateOf<AccessState>(object).redirect;
	return value !== undefined || !redirect ? value : readRedirected(redirect, key);
}

/** The `__index` of an object that is redirected or watched. */
function read(object: Table, key: unknown): unknown {
	const state = stateOf<AccessState>(object);
	const property = state.shape.properties.get(key);
	return property ? property.read(object) : readPlain(object, key);
}

/**
 * The `__newindex` of an object that is redirected or watched. A `table.clone` of the object shares its State, so the
 * redirect is used only where the State really is this object's.
 */
export function write(object: Table, key: unknown, value: unknown): void {
	const state = stateOf<AccessState>(object);
	const property = state.shape.properties.get(key);
	if (property) {
		property.write(object, value);
	} else {
		const redirect = rawequal(state.object, object) ? redirectFor(object, key) : undefined;
		if (!redirect || !writeRedirected(object, redirect, key, value)) writeField(object, key, value);
	}
}

function readByStandIn(standIn: Table, key: unknown): unknown {
	return read(objectOf(standIn), key);
}

/**
 * The `__index` of a roblox-ts object that needs a function there: a table that passes for the class, with the function
 * behind it.
 */
function standInFor(object: Table, shape: AccessShape, isDynamic: boolean): object {
	if (isDynamic) shape.dynamicStandIn ??= standInMetatable(shape.info.class, readByStandIn);
	else shape.propertyStandIn ??= standInMetatable(shape.info.class, indexWithProperties(shape, true));
	return withMetatable({ __object: object }, isDynamic ? shape.dynamicStandIn! : shape.propertyStandIn!);
}

/** Call this when the object gains or loses a redirect, a listener or a shape. */
export function chooseAccess(state: Own<AccessState>): void {
	const { shape, listener } = state;
	const blank = shape.blank;
	// The hidden fields of a frozen object cannot go back in its table.
	if (listener || state.redirect || (state.hidden && isFrozen(state.object))) {
		state.__index = isRobloxTsClass(shape.info) ? standInFor(state.object, shape, true) : read;
		state.__newindex = listener ? listener.write : write;
	} else {
		state.__index = shape.needsStandIn ? standInFor(state.object, shape, false) : blank.__index;
		if (state.__newindex !== blank.__newindex) state.__newindex = blank.__newindex;
	}
}

/** Makes a table that has no State of its own an object of the shape. */
export function giveShape(object: Table, shape: Shape): void {
	if (!shape.needsStandIn) {
		withMetatable(object, shape.blank);
		return;
	}
	const state = createState(object, shape);
	state.__index = standInFor(object, shape, false);
}

/**
 * Gives a table a shape. If the table has a State of its own, pass it as `state`, and its trash and signals are kept.
 */
export function setShape(object: Table, shape: Shape, state: Own<AccessState> | undefined): void {
	if (shape.levelInfo.remembered) forgetMethods(shape.levelInfo);
	if (!state) {
		giveShape(object, shape);
		return;
	}
	if (isRobloxTsClass(shape.info) || isRobloxTsClass(state.shape.info)) {
		withMetatable(state, getmetatable(shape.blank) as object | undefined);
	}
	state.shape = shape;
	for (const [key, metamethod] of shape.metamethods) rawset(state, key, metamethod);
	chooseAccess(state);
}
