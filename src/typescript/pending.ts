/** The part of a decorator's work that has to wait for the class's first object. */
import { warnOnce } from "../class/levels";
import { messages } from "../core/messages";
import { isEmptied, stateOf, usableObject } from "../core/state";
import {
	type Arguments,
	isEmpty,
	isFunction,
	isReference,
	joined,
	pack,
	spread,
	type Table,
	type UserFunction,
	weakMap,
} from "../core/tables";
import { declaredFor, declareField, type OwnershipState } from "../ownership/declarations";
import { borrowedArguments } from "../ownership/sweep";
import { PROBE } from "./base";
import { fieldsHolding, probeForFields } from "./parameters";

/**
 * Adds a name to a class's `__owned` or `__borrowed`. It makes a new list, because the old one may be frozen or shared,
 * and only a replacement is noticed.
 */
export function addToList(owner: Table, list: string, name: defined): void {
	const names = rawget(owner, list) as defined[] | undefined;
	owner.set(list, joined(names, [name]));
}

/** What goes in the list for a decorated field: its name, or each of the decorator's paths with that name in front. */
export function entriesForField(name: defined, paths: string[] | undefined): defined[] {
	return paths ? paths.map((path) => `${name}.${path}`) : [name];
}

export interface Pending {
	/** A member that was decorated on a class which does not extend `Classify.Base` or a mixin. */
	foreign?: string;
	/** The decorated parameters, by position: the list that each goes in, and its field once that is known. */
	readonly parameters: Map<number, { readonly list: string; readonly paths?: string[]; field?: defined }>;
	/** What the probe found, once it has run. */
	probed?: Map<number, defined>;
}

const pendings = weakMap<Table, Pending>("k");

/** Declares the fields that keep an object's decorated arguments. Returns whether the class now declares them all. */
function declareParameters(owner: Table, construct: UserFunction, object: Table, args: Arguments): boolean {
	const pending = pendings.get(owner)!;
	let isComplete = true;
	for (const [position, parameter] of pending.parameters) {
		const [argument] = spread(args, position, position);
		let keys = parameter.field !== undefined ? [parameter.field] : fieldsHolding(object, argument);
		if (keys.size() !== 1) {
			// The probe evaluates the arguments of `super()` a second time, so it is used only where the finished
			// object does not show the field.
			pending.probed ??= probeForFields(owner, construct, pending.parameters);
			if (pending.probed.has(position)) keys = [pending.probed.get(position)!];
		}
		if (keys.isEmpty())
			warnOnce(owner, tostring(owner), "constructor", messages.unknownParameter.format(`${position}`));

		// This object was made before the class declared the field, so it is declared on the object too.
		const declared = declaredFor(stateOf<OwnershipState>(object));
		for (const key of keys) {
			if (declared && declared.has(key)) continue;
			for (const entry of entriesForField(key, parameter.paths))
				declareField(object, "constructor", entry, parameter.list === "__owned");
		}
		if (keys.size() !== 1) {
			isComplete = false;
		} else if (parameter.field === undefined) {
			parameter.field = keys[0];
			for (const entry of entriesForField(keys[0], parameter.paths)) addToList(owner, parameter.list, entry);
		}
	}
	return isComplete;
}

/**
 * The waiting work of a class. The first call wraps the class's constructor, to examine each new object until that work
 * is done.
 */
export function pendingOf(owner: Table): Pending {
	const pending = pendings.get(owner) ?? { parameters: new Map() };
	const construct = rawget(owner, "constructor");
	if (pendings.get(owner) || !isFunction(construct)) return pending;
	pendings.set(owner, pending);
	function wrapper(object: Table, ...varargs: unknown[]): unknown {
		const args = pack(...varargs);
		// The object may be destroyed before its constructor returns, so its borrowed arguments are protected from the
		// start.
		const subclasses = borrowedArguments.get(object);
		const lent = subclasses ?? weakMap<unknown, true>("k");
		for (const [position, parameter] of pending.parameters) {
			const [argument] = spread(args, position, position);
			if (parameter.list === "__borrowed" && isReference(argument)) lent.set(argument, true);
		}
		borrowedArguments.set(object, lent);
		const result = (construct as UserFunction)(object, ...varargs);
		if (!subclasses) borrowedArguments.delete(object);
		if (isEmptied(object) || rawequal(getmetatable(object), PROBE)) return result;

		// A class that does not extend `Classify.Base` may still become a mixin's base, or call `setClass`. So the
		// warning waits for an object that has done neither.
		const isOurs = usableObject(object) !== undefined;
		if (!isOurs && pending.foreign !== undefined)
			warnOnce(owner, tostring(owner), pending.foreign, messages.foreignClass);
		const isDone = isOurs
			? declareParameters(owner, construct as UserFunction, object, args)
			: isEmpty(pending.parameters);
		if (isDone && rawget(owner, "constructor") === wrapper) rawset(owner, "constructor", construct);
		return result;
	}
	rawset(owner, "constructor", wrapper);
	return pending;
}
