/** What is left of an object after Destroy. */
import type { Shape } from "../class/shape";
import { aliasesOf } from "../core/aliases";
import { ownField } from "../core/fields";
import { destroyedToString, destroyers, failDestroyed } from "../core/state";
import { doNothing, isFrozen, type Table, withMetatable } from "../core/tables";
import { leaks, untrack } from "../diagnostics/leaks";
import type { OwnershipState } from "../ownership/declarations";
import { markTrash } from "./mark";
import type { RestoringState } from "./restore-metatable";
import { setTrash } from "./slots";

interface EmptyingState extends OwnershipState, Omit<RestoringState, "shape"> {
	/** `destroyedMetatable` is the metatable that the shape's objects get when destroyed. */
	shape: Shape & { destroyedMetatable?: object };
}

/**
 * What can be read from a destroyed object. The two trash methods stay so that they can clean what they are given
 * before they throw.
 */
const STILL_READABLE = new Map<unknown, unknown>([
	["Destroyed", true],
	["Destroy", doNothing],
	["_markTrash", markTrash],
	["_setTrash", setTrash],
]);

/**
 * Fusion and Vide read these keys to find out how to clean a value, and an error would stop the rest of their cleanup.
 * They read as nil, so those libraries go on to `Destroy`, which does nothing.
 */
const PROBED_KEYS = new Set<unknown>(["destroy", "disconnect", "Disconnect", 1]);

/** The metatable of destroyed objects. It has only the class's name, so that a destroyed object keeps nothing alive. */
function createDestroyedMetatable(name: string, hasLowercaseDestroy: boolean): object {
	function index(object: Table, key: unknown): unknown {
		if (hasLowercaseDestroy && key === "destroy") return doNothing;
		return STILL_READABLE.has(key) || PROBED_KEYS.has(key) ? STILL_READABLE.get(key) : failDestroyed(object, key);
	}
	return { name, __tostring: destroyedToString, __index: index, __newindex: failDestroyed };
}

function clearAndFreeze(object: Table, destroyedMetatable: object, kept?: Table): void {
	table.clear(object);
	if (kept) for (const [key, value] of kept) rawset(object, key, value);
	table.freeze(withMetatable(object, destroyedMetatable));
}

/** Empties and freezes an object, along with its aliases. */
export function emptyObject(object: Table, state: EmptyingState): void {
	const shape = state.shape;
	if (leaks.recorded) untrack(state.original ?? object);
	shape.destroyedMetatable ??= createDestroyedMetatable(shape.name, shape.info.lowercaseDestroy !== undefined);
	const destroyedMetatable = shape.destroyedMetatable;
	if (shape.hasInherited) {
		for (const alias of aliasesOf(state.original ?? object)) {
			destroyers.set(alias, destroyers.get(object));
			if (!isFrozen(alias)) clearAndFreeze(alias, destroyedMetatable);
		}
	}

	if (state.object !== false && isFrozen(object)) {
		// A hook has frozen the object, so it cannot be given another metatable. Its metatable is its own State, so
		// that is rewritten instead.
		for (const [key] of shape.metamethods) rawset(state, key, undefined);
		for (const [key, value] of pairs(destroyedMetatable)) rawset(state, key, value);
		state.object = false;
	} else if (state.baseFields) {
		// The fields of a mixin's base stay readable, because its framework may use them after Destroy.
		const kept: Table = new Map();
		for (const key of state.baseFields) rawset(kept, key, ownField(object, key));
		clearAndFreeze(object, destroyedMetatable, kept);
	} else {
		clearAndFreeze(object, destroyedMetatable);
	}
}
