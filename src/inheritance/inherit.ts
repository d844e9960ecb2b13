/** `_inherit` and `_extend`: make an object of the super, and fold it into the child. */
import { setShape } from "../access/access";
import { moveRedirect, type RedirectState } from "../access/redirect";
import { mergeShapes } from "../class/derive";
import { findLevels } from "../class/info";
import type { ClassState } from "../class/shape";
import { clean } from "../cleanup/clean";
import { type HookState, moveHooks } from "../cleanup/hooks";
import { moveTrash } from "../cleanup/slots";
import type { TrashState } from "../cleanup/trash";
import { aliasesOf, makeAlias } from "../core/aliases";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import {
	classNameOf,
	describe,
	failArgument,
	failDestroyed,
	failReceiver,
	findOwnState,
	isEmptied,
	ownState,
	receiver,
	refuseOtherCopy,
	stateOf,
	usableObject,
} from "../core/state";
import { canSetMetatable, isFrozen, isFunction, isTable, lookUp, type Table, weakMap } from "../core/tables";
import { leaks, untrack } from "../diagnostics/leaks";
import type { OwnershipState } from "../ownership/declarations";
import { moveOwnership } from "../ownership/inherited";
import { methodFor } from "../ownership/kinds";
import { type DefaultsState, moveDefaultCopies } from "../properties/default-values";
import { moveSignals, type SignalState } from "../signals/lifecycle";
import { keepLosingDefault, moveFields, takeObservedFields } from "./fields";
import { settleValues } from "./property-fields";
import { noteSuperFields, shapeOfPlain } from "./supers";

type FullState = HookState & OwnershipState & RedirectState & SignalState & TrashState & DefaultsState;

/**
 * For each class that is inside a super's constructor right now, that super. A loop in this map means that a class
 * inherits itself.
 */
const waitingOn = weakMap<Table, Table>("kv");

function refuse(child: Table, method: string, message: string, owner: Table, detail?: string): never {
	const name = findLevels(owner, owner, true).name;
	fail(classNameOf(child), method, message, name !== undefined ? name : "the super", detail!);
}

/** Checks the super, runs its constructor, and returns what that returned. */
function constructSuper(child: Table, method: string, owner: Table, ...varargs: unknown[]): unknown {
	const shape = stateOf<ClassState>(child).shape;
	let create = isTable(owner) ? rawget(owner, "new") : undefined;
	if (create === undefined) {
		if (!isTable(owner) || usableObject(owner)) failArgument(shape.name, method, owner, "the super's class table");
		create = lookUp(owner, "new");
	}
	if (!isFunction(create)) refuse(child, method, messages.noConstructor, owner);
	if (shape.isDestroyedShape) failDestroyed(child, method);
	if (isFrozen(child)) fail(shape.name, method, messages.frozenObject);

	const childClass = shape.info.class;
	let current: Table | undefined = owner;
	while (current) {
		if (rawequal(current, childClass)) refuse(child, method, messages.inheritsItself, owner);
		current = waitingOn.get(current);
	}
	waitingOn.set(childClass, owner);
	const made = create(...varargs);
	waitingOn.delete(childClass);
	return made;
}

/**
 * The State of the object that a super's constructor returned. An object that does not use Classify has none, so its
 * class's blank State is used.
 */
function stateOfSuper(child: Table, method: string, owner: Table, made: unknown): FullState {
	const object = usableObject(made);
	if (!object) {
		refuseOtherCopy(made, classNameOf(child), method);
		if (isTable(made) && !isEmptied(made)) return shapeOfPlain(made, owner).blank as FullState;
	} else if (rawequal(object, made) && !rawequal(object, child) && !isFrozen(object)) {
		const state = stateOf<FullState>(object);
		if (!state.job && !state.shape.isDestroyedShape) return state;
	}
	refuse(child, method, messages.badSuperObject, owner, describe(made));
}

/** Gives the child all that the super's object has, and makes that object forward to the child. */
function merge(child: Table, method: string, object: Table, from: FullState, overwrite: boolean): void {
	const parent = from.shape;
	noteSuperFields(child, parent, object, method);
	const before = stateOf<ClassState>(child).shape;
	const merged = mergeShapes(before, parent, overwrite ? "overwritten" : "derived");
	const shape = moveFields(child, merged, object, from, overwrite);

	const taken =
		overwrite || parent.blank.__newindex === undefined ? undefined : takeObservedFields(child, before, shape);

	let adoptListeners: (() => void) | undefined;
	if (from.object !== false && rawequal(from.object, object)) {
		const to = ownState<FullState>(child, method);
		moveTrash(from as typeof to, to, overwrite);
		moveOwnership(from, child, method);
		moveHooks(from, to);
		if (from.defaultCopies)
			moveDefaultCopies(from, to, overwrite, (name, value) => keepLosingDefault(child, shape, name, value));
		moveRedirect(from, to, overwrite);
		adoptListeners = moveSignals(from, to);
	}
	const state = findOwnState<FullState>(child);
	setShape(child, shape, state);

	if (leaks.recorded) untrack(object);
	// A plain object that is frozen or protects its metatable cannot be made to forward.
	if (!parent.info.isPlain || canSetMetatable(object)) makeAlias(object, child, shape.metamethods);
	if (parent.lineage.size() > 1) for (const alias of aliasesOf(object)) makeAlias(alias, child, shape.metamethods);

	// These come last, because they run the user's handlers.
	settleValues(child, state, taken);
	if (adoptListeners) adoptListeners();
}

function findOnInherit(object: Table, from: FullState, owner: Table): unknown {
	// Where the object's `__index` is the class, one lookup covers both.
	if (rawequal(from.__index, owner)) return object.get("_onInherit");
	const own = rawget(object, "_onInherit");
	return own !== undefined ? own : lookUp(owner, "_onInherit");
}

/** Merges the super's object into the child, and calls the super's `_onInherit` with the arguments. */
function absorb(
	value: unknown,
	method: string,
	owner: Table,
	made: unknown,
	overwrite: boolean,
	...varargs: unknown[]
): Table {
	const child = usableObject(value);
	if (!child || stateOf(child).shape.isDestroyedShape) {
		// The child was destroyed while the constructor ran.
		const cleanup = methodFor(made);
		if (cleanup !== undefined) clean("Classify", method, made, cleanup);
		if (child) failDestroyed(child, method);
		failReceiver(value, method);
	}
	const from = stateOfSuper(child, method, owner, made);
	const onInherit = findOnInherit(made as Table, from, owner);
	merge(child, method, made as Table, from, overwrite);
	if (isFunction(onInherit)) onInherit(made, child, ...varargs);
	return child;
}

export function inherit(value: unknown, owner: Table, overwrite: unknown, ...varargs: unknown[]): Table {
	const method = "_inherit";
	const made = constructSuper(receiver(value, method), method, owner);
	return absorb(value, method, owner, made, overwrite !== undefined && overwrite !== false, ...varargs);
}

export function extend(value: unknown, owner: Table, ...varargs: unknown[]): Table {
	const method = "_extend";
	const made = constructSuper(receiver(value, method), method, owner, ...varargs);
	return absorb(value, method, owner, made, false);
}
