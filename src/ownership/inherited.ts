/** What an object goes on owning after an inheritance, where two values met under one name and one lost its field. */
import { ownState } from "../core/state";
import type { Table } from "../core/tables";
import { declareField, type OwnershipState } from "./declarations";
import type { PathTree } from "./paths";

export function addUnnamedValue(state: OwnershipState, value: unknown, name: unknown): void {
	state.unnamedValues ??= new Map();
	state.unnamedValues.set({ name }, value);
}

export function addPartlyOwned(state: OwnershipState, value: unknown, paths: PathTree): void {
	state.partlyOwned ??= [];
	state.partlyOwned.push({ value, paths });
}

/**
 * Hands the child what the super's object has protected, and the values that lost their field in the super's own
 * inheritance.
 */
export function moveOwnership(from: OwnershipState, child: Table, method: string): void {
	if (from.declared) {
		for (const [name, isOwned] of from.declared) declareField(child, method, name, isOwned);
	}
	if (from.partlyOwned)
		for (const { value, paths } of from.partlyOwned) addPartlyOwned(ownState(child, method), value, paths);
	if (from.unnamedValues) {
		for (const [key, value] of from.unnamedValues)
			addUnnamedValue(ownState<OwnershipState>(child, method), value, key.name);
	}
}
