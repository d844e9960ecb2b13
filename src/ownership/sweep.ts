/** Which values Destroy takes from the fields that are not declared, and which it leaves. */
import { isClass } from "../class/levels";
import { ownField } from "../core/fields";
import { isInstance, isReference, isTable, type Table, weakMap } from "../core/tables";
import type { OwnershipState } from "./declarations";
import { belongsToEngine } from "./instances";
import { engineMethod, type Method, tableMethod } from "./kinds";

function sweptEngineMethod(value: unknown): Method | undefined {
	if (!isInstance(value)) return engineMethod(value);
	const [readable, isEngines] = pcall(belongsToEngine, value);
	return readable && !isEngines ? "Destroy" : undefined;
}

/** How the sweep cleans the value of a field that is not declared, or nil if it leaves such a value alone. */
export function sweptMethod(value: unknown): Method | undefined {
	if (!isTable(value)) return sweptEngineMethod(value);
	const method = tableMethod(value);
	return method !== undefined && !isClass(value) ? method : undefined;
}

/**
 * By object, the borrowed arguments of a roblox-ts constructor that is still running. Their fields may not be declared
 * until it returns.
 */
export const borrowedArguments = weakMap<unknown, Map<unknown, true>>("k");

const NO_VALUES = new Set<unknown>();

/**
 * The values that the sweep leaves in any field: the class's own values and defaults, what a mixin's base holds, and a
 * running constructor's borrowed arguments. A value that the class has under a key that is not a string is an entry of
 * a registry, and does not count.
 */
export function sharedValues(state: OwnershipState): ReadonlySet<unknown> {
	let shared = NO_VALUES;
	for (const level of state.shape.levels) {
		for (const [key, member] of pairs(level)) {
			// This uses `typeIs` in place of our own helpers. Even inlined, those made this loop about a tenth slower
			// on a large class.
			if (typeIs(member, "function") || !typeIs(key, "string")) continue;
			if (!isReference(member) || rawequal(member, level)) continue;
			if (shared === NO_VALUES) shared = new Set();
			shared.add(member);
		}
	}
	if (state.shape.defaulted) {
		if (shared === NO_VALUES) shared = new Set();
		for (const [, { handlers }] of state.shape.defaulted)
			if (isReference(handlers.default)) shared.add(handlers.default);
	}
	const lent = borrowedArguments.get(state.object);
	if (!state.baseFields && !lent) return shared;
	shared = table.clone(shared);
	if (lent) for (const [value] of lent) shared.add(value);
	for (const key of state.baseFields ?? []) {
		const value = ownField(state.object as Table, key);
		if (isReference(value)) shared.add(value);
	}
	return shared;
}
