/** What a roblox-ts class extends: `Classify.Base`, or `Classify.mixin(Parent)`. */
import { giveShape } from "../access/access";
import { shapeOf } from "../class/cache";
import { findLevels, isRobloxTsClass } from "../class/info";
import { allowStandIns } from "../class/stand-in";
import { lowercaseDestroy } from "../cleanup/destroy";
import { addSuperFields, type HookState } from "../cleanup/hooks";
import { Base, builtins } from "../core/builtins";
import { allFields, fieldNames } from "../core/fields";
import { failArgument, ownState, usableObject } from "../core/state";
import { doNothing, isFunction, isTable, lookUp, type Table, type UserFunction, withMetatable } from "../core/tables";
import { checks, noteMaker } from "../diagnostics/ages";
import { settleValues, takePropertyFields } from "../inheritance/property-fields";
import { initialize, isStillReady, readyShapes } from "../object/construct";
import { declareField, type OwnershipState } from "../ownership/declarations";

/**
 * The metatable of a probe: a table that is passed to a constructor only to see where the arguments are stored. The
 * constructors in this file ignore a probe.
 */
export const PROBE: Table = new Map();

/**
 * The constructor of `Classify.Base`. roblox-ts has already made the object, with its class as the metatable, and this
 * replaces that with a State.
 */
function adopt(object: Table): void {
	const owner = getmetatable(object);
	const ready = readyShapes.get(owner);
	if (ready && isStillReady(ready, owner)) {
		giveShape(object, ready);
	} else if (!rawequal(owner, PROBE)) {
		const shape = shapeOf(owner);
		initialize(object, shape);
		// The stack has one constructor for each level of the class, and above those the function that made the object.
		if (checks.recording) noteMaker(object, owner as Table, shape.levels.size() + 1);
	}
}

/** Fills in `Classify.Base`. The methods must be in `builtins` by now. */
export function createBase(): Table {
	for (const [key, value] of builtins) Base.set(key, value);
	Base.set("__index", Base);
	Base.set("constructor", adopt);
	Base.set("_onDestroy", doNothing); // This lets a hook call `super._onDestroy()`.
	const metatable: Table = new Map([["__tostring", () => "Classify.Base"]]);
	allowStandIns(metatable);
	table.freeze(withMetatable(Base, metatable));
	return Base;
}

/** The fields that exist when the base's constructor returns belong to the base, so Destroy leaves them. */
function leaveFieldsToBase(object: Table): void {
	const keys = fieldNames(object);
	for (const key of keys) declareField(object, "mixin", key, false);
	const state = ownState<OwnershipState & HookState>(object, "mixin");
	state.baseFields = keys;
	addSuperFields(state, allFields(object));
}

/** `Classify.mixin`: a class that extends `parent`, and has everything that `Classify.Base` has. */
export function mixin(parent: unknown): Table {
	const constructParent = isTable(parent) ? lookUp(parent, "constructor") : undefined;
	if (!isTable(parent) || !isFunction(constructParent))
		failArgument("Classify", "mixin", parent, "a roblox-ts class");
	if (isRobloxTsClass(findLevels(parent, parent, false))) return parent;

	const mixed: Table = new Map();
	for (const [key, value] of builtins) if (lookUp(parent, key) === undefined) mixed.set(key, value);
	mixed.set("Destroy", builtins.get("Destroy"));
	if (lookUp(parent, "destroy") !== undefined) mixed.set("destroy", lowercaseDestroy);
	if (lookUp(parent, "_onDestroy") === undefined) mixed.set("_onDestroy", doNothing);
	mixed.set("__index", mixed);
	mixed.set("constructor", (object: Table, ...varargs: unknown[]) => {
		const owner = getmetatable(object);
		if (rawequal(owner, PROBE)) return;
		// A framework may have put fields in the object before it calls the constructor.
		const taken = takePropertyFields(object, shapeOf(owner));
		adopt(object);
		settleValues(object, undefined, taken);
		(parent.get("constructor") as UserFunction)(object, ...varargs);
		if (usableObject(object) !== undefined) leaveFieldsToBase(object);
	});

	const metatable: Table = new Map<unknown, unknown>([
		["__index", parent],
		["__tostring", () => `Classify.mixin(${parent})`],
	]);
	allowStandIns(metatable, Base);
	return withMetatable(mixed, metatable);
}
