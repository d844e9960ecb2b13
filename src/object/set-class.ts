/** `Classify.setClass`: inheritance in which the super's object becomes the child. */
import { setShape } from "../access/access";
import { plainShapeOf, shapeOf } from "../class/cache";
import { isSameData, isUntouched } from "../class/defaults";
import { mergeShapes } from "../class/derive";
import { findLevels, memberOf } from "../class/info";
import { forgetMethods, isClass } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { addSuperHook, type HookState } from "../cleanup/hooks";
import type { TrashState } from "../cleanup/trash";
import { fail } from "../core/errors";
import { ownField, removeField } from "../core/fields";
import { messages } from "../core/messages";
import {
	describe,
	failArgument,
	failDestroyed,
	findOwnState,
	ownState,
	refuseUnusable,
	stateOf,
	usableObject,
} from "../core/state";
import {
	canSetMetatable,
	isFrozen,
	isFunction,
	isTable,
	metaField,
	type Table,
	weakMap,
	withMetatable,
} from "../core/tables";
import { settleValues, takePropertyFields } from "../inheritance/property-fields";
import { noteSuperFields, shapeOfPlain } from "../inheritance/supers";
import type { SignalState } from "../signals/lifecycle";
import { isStillReady, type ReadyShape, readyShapes, finishConstruction } from "./construct";

interface ReclassingShape extends ReadyShape {
	/**
	 * A cache of the calls in which `setClass` only had to swap one blank State for another: by the old State, the new
	 * shape.
	 */
	swaps?: Map<unknown, Shape>;
}

const SET_CLASS = "setClass";

/** Stands for the class of a table that has none, but has a `Destroy` of its own to run as a hook. */
const NO_CLASS: Table = table.freeze(new Map()) as Table;

/** The shape of what a table is before it becomes an object of `own`. A table literal has none. */
function formerShape(value: unknown, own: Shape): Shape | undefined {
	refuseUnusable(value, SET_CLASS);
	const wanted = "an object or a table, and then its class";
	if (!isTable(value)) failArgument(own.name, SET_CLASS, value, wanted);
	if (isClass(value))
		fail(own.name, SET_CLASS, `${messages.badArgument} ${messages.keepSetmetatable}`, describe(value), wanted);
	if (isFrozen(value)) fail(own.name, SET_CLASS, messages.frozenObject);
	const metatable = getmetatable(value);
	if (metatable === undefined)
		return rawget(value, "Destroy") !== undefined ? plainShapeOf(NO_CLASS, undefined) : undefined;
	if (!canSetMetatable(value)) failArgument(own.name, SET_CLASS, value, "a table whose metatable is not protected");
	const index = metaField(value, "__index");
	const owner = isTable(index) ? index : (metatable as Table);
	return rawequal(owner, own.info.class) ? undefined : shapeOfPlain(value, owner);
}

/**
 * Removes the object's copies of its super's table defaults, where they are unchanged and the subclass has a different
 * value.
 */
function dropSupersDefaults(object: Table, own: Shape, parent: Shape): void {
	for (const info of parent.lineage) {
		for (const entry of info.defaults) {
			const [member, value] = [memberOf(own.info, entry.key), ownField(object, entry.key)];
			if (member === undefined || rawequal(member, entry.source) || own.properties.get(entry.key)) continue;
			// The super's constructor may have kept a reference to its copy, so the copy stays if the subclass's
			// default is the same.
			if (isUntouched(value, entry) && !isSameData(value, member, new Map())) removeField(object, entry.key);
		}
	}
}

/**
 * A hook in a field belongs to the table's former class. It is moved aside, so that it runs as the super's and does not
 * replace the new class's hook.
 */
function keepAsSuperHook(object: Table, parent: Shape, name: string): void {
	const hook = rawget(object, name);
	if (!isFunction(hook)) return;
	addSuperHook(ownState<HookState>(object, SET_CLASS), parent.info.class, name, hook);
	rawset(object, name, undefined);
}

function reclass(value: unknown, own: Shape): Table {
	let object = usableObject(value);
	let parent: Shape | undefined;
	if (!object) {
		parent = formerShape(value, own);
		object = value as Table;
	} else {
		const state = stateOf<ClassState & TrashState>(object);
		if (state.job || state.shape.isDestroyedShape) failDestroyed(object, SET_CLASS);
		if (isFrozen(object)) fail(state.shape.name, SET_CLASS, messages.frozenObject);
		parent = state.shape;
	}

	const taken = own.blank.__newindex !== undefined ? takePropertyFields(object, own, parent) : undefined;
	const state = findOwnState<SignalState>(object);
	setShape(object, parent ? mergeShapes(own, parent, "reclassed") : own, state);
	if (parent) {
		dropSupersDefaults(object, own, parent);
		noteSuperFields(object, parent, object, SET_CLASS);
		keepAsSuperHook(object, parent, "_onDestroy");
		if (parent.info.isPlain) keepAsSuperHook(object, parent, "Destroy");
	}
	finishConstruction(object, own);
	settleValues(object, state, taken);
	return object;
}

/** Whether a table has a method of its own, as a class does even before it has a `new`. */
function hasFunctions(value: Table): boolean {
	for (const [, member] of pairs(value)) if (isFunction(member)) return true;
	return false;
}

/** Refuses `setClass(Class, object)`, before anything has treated that object as a class. */
function refuseSwapped(first: unknown, second: unknown): void {
	if (!isTable(first) || !isTable(second) || usableObject(first)) return;
	const isSwapped = usableObject(second)
		? isClass(first) || hasFunctions(first)
		: isClass(first) && !isClass(second) && !hasFunctions(second);
	if (isSwapped) fail(findLevels(first, first, true).name ?? "Classify", SET_CLASS, messages.swappedArguments);
}

export function setClass(value: Table, owner: unknown): Table {
	const ready = readyShapes.get(owner) as ReclassingShape | undefined;
	if (!ready || !isStillReady(ready, owner)) {
		refuseSwapped(value, owner);
		return reclass(value, shapeOf(owner, SET_CLASS));
	}

	// A constructor does the same thing every time, and most often that is only to swap one blank State for another.
	const before = getmetatable(value);
	const known = ready.swaps && ready.swaps.get(before);
	if (known && rawget(value, "_onDestroy") === undefined && !isFrozen(value)) {
		if (known.hasDefaults) dropSupersDefaults(value, ready, known);
		if (known.levelInfo.remembered) forgetMethods(known.levelInfo);
		return withMetatable(value, known.blank);
	}
	const wasBlank = metaField(value, "object") === false;
	const object = reclass(value, ready);
	const after = stateOf<ClassState>(object);
	if (wasBlank && after.object === false && ready.blank.__newindex === undefined) {
		ready.swaps ??= weakMap("kv");
		ready.swaps.set(before, after.shape);
	}
	return object;
}
