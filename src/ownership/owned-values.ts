/** What the fields that are declared owned hold, and how to clean it. */
import { isClass, isOwnIndex } from "../class/levels";
import type { Shape } from "../class/shape";
import { ownField, readField } from "../core/fields";
import type { Own } from "../core/state";
import { isInstance, isTable, type Table } from "../core/tables";
import { type DefaultsState, isTableDefault, ownCopyOf } from "../properties/default-values";
import { storingField } from "../properties/property";
import type { Declared, Ownership, OwnershipState } from "./declarations";
import { isIndestructible } from "./instances";
import { By, isContainer, type Method, methodFor } from "./kinds";
import { selectParts } from "./paths";

/** Whether a value that has a cleanup method may be marked or declared owned. */
export function isCleanable(item: unknown): boolean {
	if (isTable(item)) return !isClass(item) || isOwnIndex(item);
	if (!isInstance(item)) return true;
	// Even reading an Instance throws if the script lacks the permission for it.
	const [readable, indestructible] = pcall(isIndestructible, item);
	return readable && !indestructible;
}

/** How to clean the value of a field that is declared owned, or nil if there is no way. */
export function ownedMethod(value: unknown): Method | undefined {
	const method = methodFor(value);
	if (method === undefined) return isContainer(value) ? By.Contents : undefined;
	return isCleanable(value) ? method : undefined;
}

/**
 * The value of a field. If the field is empty and its property has a table default, this is the object's copy of that
 * default.
 */
export function heldIn(object: Table, shape: Shape, field: unknown): unknown {
	const value = ownField(object, field);
	if (value !== undefined || !shape.defaulted || readField(object, field) !== undefined) return value;
	for (const [name, property] of shape.defaulted) {
		const fallback = property.handlers.default;
		if (property.field !== undefined && isTableDefault(fallback) && storingField(shape.properties, name) === field)
			return ownCopyOf(object, name, fallback);
	}
	return undefined;
}

/** What a declaration owns of a value: all of it, a table of the parts that its paths name, or nothing. */
export function ownedPartOf(
	value: unknown,
	ownership: Ownership | undefined,
	originals?: Map<unknown, Table>,
): unknown {
	if (!ownership || value === undefined) return undefined;
	return ownership === true ? value : selectParts(value, ownership, originals);
}

/** Calls `visit` with what each declaration owns, and with its field if it still has one. */
export function forEachOwnedValue(
	state: Own<OwnershipState>,
	declared: Declared,
	visit: (value: unknown, field: unknown) => void,
	originals?: Map<unknown, Table>,
): void {
	for (const [field, ownership] of declared) {
		const value = ownership
			? ownedPartOf(heldIn(state.object, state.shape, field), ownership, originals)
			: undefined;
		if (value !== undefined) visit(value, field);
	}
	if (state.partlyOwned)
		for (const { value, paths } of state.partlyOwned) visit(selectParts(value, paths, originals), undefined);
}

/** The copies of table defaults that an object has made, by the empty field that each stands in for. */
export function copiesOfDefaults(state: OwnershipState & DefaultsState): Table {
	const copies: Table = new Map();
	if (!state.defaultCopies || !state.object) return copies;
	for (const [name, { value }] of state.defaultCopies) {
		const field = storingField(state.shape.properties, name);
		if (readField(state.object, field) === undefined) copies.set(field, value);
	}
	return copies;
}
