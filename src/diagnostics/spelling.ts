/**
 * The check for a near miss of a special name, such as `_borrowed`. The value must look like a declaration too, since a
 * class may well have a field called `_owned`.
 */
import { stepsOfPath } from "../class/info";
import { type ClassState, findMember } from "../class/shape";
import { ownField, readField } from "../core/fields";
import { messages } from "../core/messages";
import { stateOf } from "../core/state";
import { isFunction, isPlain, isString, joined, type Table } from "../core/tables";
import { declaredFor, type Ownership, type OwnershipState } from "../ownership/declarations";
import { report } from "./report";

/**
 * For each special name, a pattern for its near misses, which are first put in lower case and stripped of underscores.
 */
const NEAR_MISSES = {
	__borrowed: "^bor+ow[eds]*$",
	__owned: "^own[eds]*$",
	__properties: "^prop[er]+t[eisy]+$",
	_onDestroy: "^ond[ei]st[or]+y$",
	_onInherit: "^oninh[eir]+t$",
	SelfCleaningEnabled: "^selfclean",
	UsableAfterDestroy: "^use?ableafterdes",
};

function looksThePart(object: Table, name: string, key: string, value: unknown): boolean {
	if (name.sub(1, 1) !== "_") return value === (name === "UsableAfterDestroy");
	// A class that has its own Destroy may call the method from there, so its name does not matter.
	if (name.sub(1, 3) === "_on")
		return isFunction(value) && findMember(stateOf<ClassState>(object).shape, "Destroy") === undefined;
	if (!isPlain(value)) return false;
	for (const [, entry] of value) {
		if (key.sub(1, 2) === "__" || (isString(entry) && ownField(object, entry) !== undefined)) return true;
		if (isPlain(entry))
			for (const handler of ["get", "set", "internal", "bindTarget"]) if (entry.has(handler)) return true;
	}
	return false;
}

/** A path among the borrowed names does nothing, and may have been meant to spare a part of an owned table. */
function checkBorrowedPaths(object: Table): void {
	const state = stateOf<OwnershipState>(object);
	for (const [name, ownership] of declaredFor(state) ?? new Map<unknown, Ownership>()) {
		const steps = ownership === false ? stepsOfPath(state.shape.properties, name) : undefined;
		if (!steps || ownField(object, name) !== undefined) continue;
		const isPathLike =
			steps.includes("*") || state.shape.properties.has(steps[0]) || readField(object, steps[0]) !== undefined;
		if (isPathLike) report(state.shape, name, messages.borrowedPath.format(steps[0]), "spelling");
	}
}

export function checkSpelling(object: Table): void {
	checkBorrowedPaths(object);
	const shape = stateOf<ClassState>(object).shape;
	for (const holder of joined(shape.levels, [object])) {
		for (const [key, value] of pairs(holder)) {
			if (!isString(key)) continue;
			// A method called OnDestroy may well be an ordinary handler. On the object itself, only the two switches
			// have any meaning.
			const isDeclaring = isPlain(value) || (isFunction(value) && key.sub(1, 1) === "_");
			if (!typeIs(value, "boolean") && (!isDeclaring || rawequal(holder, object))) continue;
			const [bare] = key.lower().gsub("_", "");
			for (const [name, pattern] of pairs(NEAR_MISSES)) {
				if (
					bare.match(pattern)[0] !== undefined &&
					rawget(holder, name) === undefined &&
					looksThePart(object, name, key, value)
				)
					report(shape, key, messages.misspelt.format(name), "spelling");
			}
		}
	}
}
