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

/** The borrowed arguments of each constructor that is under way, where their fields may not be declared yet. */
export const borrowedArguments = weakMap<unknown, Map<unknown, true>>("k");

const NO_VALUES = new Set<unknown>();

/**
 * The values that the sweep leaves in any field, because a class has them under a name, or a mixin's base or a lender
 * holds them. What a class has under any other key is a registry's entry, and is not shared.
 */
export function sharedValues(state: OwnershipState): ReadonlySet<unknown> {
	let shared = NO_VALUES;
	for (const level of state.shape.levels) {
		for (const [key, member] of pairs(level)) {
			// Not our guards: even inlined, they cost this loop over a large class about a tenth.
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
