/** `_markTrash` and `_protect`: what an object should clean, and what it should not. */
import { warnAtCaller, fail } from "../core/errors";
import { messages } from "../core/messages";
import {
	classNameOf,
	describe,
	destroyedName,
	failArgument,
	failReceiver,
	findOwnState,
	isEmptied,
	ownState,
	receiver,
	usableObject,
} from "../core/state";
import { isEmpty, isFunction, isInstance, isPlain, isString, pack, spread, type Table } from "../core/tables";
import { declareField } from "../ownership/declarations";
import { By, hasMethod, isContainer, type Method, methodFor } from "../ownership/kinds";
import { isCleanable } from "../ownership/owned-values";
import { clean } from "./clean";
import { addEntry, addItem, type TrashState, usableMethod } from "./trash";

/** Whether a value is a plain table of items, rather than one item. */
function isList(value: unknown, named: Method | undefined): value is Table {
	if (!isPlain(value) || methodFor(value) !== undefined || !isContainer(value)) return false;
	return named === undefined || (!isEmpty(value) && !hasMethod(value, named));
}

/** Finds the name of a cleanup method among the arguments after the item, and warns of any other argument. */
export function methodNameIn(className: string, caller: string, ...varargs: unknown[]): Method | undefined {
	const extras = pack(...varargs);
	let named: Method | undefined;
	for (const place of $range(1, extras.n)) {
		const [extra] = spread(extras, place, place);
		if (place === 1 && isString(extra)) {
			named = extra;
		} else if (extra !== undefined) {
			const wanted = "one item or a list, then at most the name of a method";
			warnAtCaller(className, caller, messages.extraArgument, describe(extra), wanted);
			break;
		}
	}
	return named;
}

/** Refuses an item that cannot be cleaned. For a signal it warns instead, and returns false. */
export function checkItem(className: string, caller: string, item: unknown, named: Method | undefined): boolean {
	if (typeIs(item, "RBXScriptSignal")) {
		warnAtCaller(className, caller, messages.signalAsTrash);
		return false;
	}
	if (named !== undefined && named !== "Destroy" && hasMethod(item, named)) return true;
	if (named !== undefined && !hasMethod(item, named) && !isEmptied(item)) {
		fail(className, caller, messages.missingMethod, describe(item), describe(named));
	}
	if (methodFor(item) === undefined || !isCleanable(item)) fail(className, caller, messages.badTrash, describe(item));
	return true;
}

/**
 * Cleans trash that is marked after Destroy, and then throws. So a constructor whose object was destroyed while it
 * waited leaks nothing.
 */
export function refuseLateTrash(value: unknown, caller: string, trash?: unknown, name?: unknown): never {
	if (isEmptied(value)) {
		const named = isString(name) ? name : undefined;
		const items: Table = isList(trash, named) ? trash : new Map([[1, trash]]);
		const cleaned = new Set<unknown>();
		for (const [, item] of items) {
			let method = usableMethod(item as defined, named);
			method ??= methodFor(item);
			if (method === undefined || (cleaned.has(item) && method !== By.Calling)) continue;
			cleaned.add(item);
			clean(destroyedName(value), caller, item, method);
		}
	}
	failReceiver(value, caller);
}

export function markTrash(value: unknown, trash: unknown, ...varargs: unknown[]): unknown {
	const caller = "_markTrash";
	const state =
		findOwnState<TrashState>(value) ??
		ownState<TrashState>(usableObject(value) ?? refuseLateTrash(value, caller, trash, ...varargs), caller);
	const named = select("#", ...varargs) > 0 ? methodNameIn(state.shape.name, caller, ...varargs) : undefined;
	if (named === undefined && isFunction(trash)) {
		addEntry(state, trash);
	} else if (!isList(trash, named)) {
		if (checkItem(state.shape.name, caller, trash, named)) addItem(state, trash as defined, named);
	} else if (isEmpty(trash)) {
		addItem(state, trash, By.Contents);
	} else {
		// Every item is checked before any is marked, so that a refused call marks nothing.
		const items: defined[] = [];
		for (const [, item] of trash) if (checkItem(state.shape.name, caller, item, named)) items.push(item as defined);
		for (const item of items) addItem(state, item, named);
	}
	return trash;
}

export function protect(value: unknown, ...varargs: unknown[]): void {
	const caller = "_protect";
	const object = receiver(value, caller);
	const wanted = "the name of the field";
	const given = pack(...varargs);
	const names: defined[] = [];
	for (const place of $range(1, math.max(1, given.n))) {
		const [argument] = spread(given, place, place);
		// An Instance here is nearly always the field's value, passed by mistake for its name. The field would still be
		// swept.
		if (argument === undefined || isInstance(argument)) {
			if (place === 1) failArgument(classNameOf(object), caller, argument, wanted);
			if (argument) warnAtCaller(classNameOf(object), caller, messages.extraArgument, describe(argument), wanted);
		} else if (isPlain(argument) && argument.has(1)) {
			for (const [, name] of argument) {
				if (isInstance(name)) failArgument(classNameOf(object), caller, name, wanted);
				names.push(name as defined);
			}
		} else {
			names.push(argument as defined);
		}
	}
	for (const name of names) declareField(object, caller, name, false);
}
