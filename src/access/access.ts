/** Gives an object the cheapest `__index` and `__newindex` that serve what it uses. */
import { type ClassState, forgetMethods, type Shape } from "../class/shape";
import { standInMetatable } from "../class/stand-in";
import { type FieldState, readField, writeField } from "../core/fields";
import { findOwnState, type Own, ownState, stateOf } from "../core/state";
import { type Table, withMetatable } from "../core/tables";
import { readRedirected, redirectFor, type RedirectState, writeRedirected } from "./redirect";

type AccessState = ClassState & FieldState & RedirectState;
type Index = (object: Table, key: unknown) => unknown;

interface AccessShape extends Shape {
	/** The metatable of its objects' stand-ins, for each `__index` function that they may have. */
	standIns?: Map<Index, object>;
}

/** Reads a key that is not a property. */
export function readPlain(object: Table, key: unknown): unknown {
	const value = readField(object, key);
	const redirect = stateOf<AccessState>(object).redirect;
	return value !== undefined || redirect === undefined ? value : readRedirected(redirect, key);
}

/** The `__index` of an object that is redirected or watched. */
function read(object: Table, key: unknown): unknown {
	const state = stateOf<AccessState>(object);
	const property = state.shape.properties.get(key);
	return property !== undefined ? property.read(object) : readPlain(object, key);
}

/** Its `__newindex`. A clone of the object has the same State, and must not write to the same redirect. */
export function write(object: Table, key: unknown, value: unknown): void {
	const state = stateOf<AccessState>(object);
	const property = state.shape.properties.get(key);
	if (property !== undefined) {
		property.write(object, value);
	} else {
		const redirect = rawequal(state.object, object) ? redirectFor(object, key) : undefined;
		if (redirect === undefined || !writeRedirected(object, redirect, key, value)) writeField(object, key, value);
	}
}

/** A table that stands in for the class as one object's `__index`, and passes each read to `index`. */
function standIn(shape: AccessShape, object: Table, index: Index): object {
	shape.standIns ??= new Map();
	let metatable = shape.standIns.get(index);
	if (metatable === undefined) {
		const forward = (from: { __object: Table }, key: unknown): unknown => index(from.__object, key);
		metatable = standInMetatable(shape.info.class, forward);
		shape.standIns.set(index, metatable);
	}
	return withMetatable({ __object: object }, metatable);
}

/** Call this when the object gains or loses a redirect, a listener or a shape. */
export function chooseAccess(state: Own<AccessState>): void {
	const { shape, listener } = state;
	const isDynamic = listener !== undefined || state.redirect !== undefined;
	const index = isDynamic ? read : shape.blank.__index;
	const needsStandIn = shape.info.compiledLevels !== undefined && typeIs(index, "function");
	state.__index = needsStandIn ? standIn(shape, state.object, index as Index) : index;
	state.__newindex = listener !== undefined ? listener.write : isDynamic ? write : shape.blank.__newindex;
}

/** Whether the shape's objects can start with its blank State. A stand-in needs one of their own. */
export function canShareState(shape: Shape): boolean {
	return shape.info.compiledLevels === undefined || shape.blank.__newindex === undefined;
}

/** Makes a table an object of the shape. If it is an object already, it keeps what its State holds. */
export function setShape(object: Table, shape: Shape): void {
	forgetMethods(shape);
	let state = findOwnState<AccessState>(object);
	if (state === undefined) {
		withMetatable(object, shape.blank);
		if (canShareState(shape)) return;
		state = ownState<AccessState>(object, undefined);
	} else {
		state.shape = shape;
		for (const [key, metamethod] of shape.metamethods) rawset(state, key, metamethod);
		withMetatable(state, getmetatable(shape.blank) as object | undefined);
	}
	chooseAccess(state);
}
