/** Moves the fields of a super's object onto the child, and settles each name that both have. */
import { withoutProperty } from "../class/derive";
import { type ClassState, declares, isInherited, type Shape } from "../class/shape";
import { addSuperHook, type HookState } from "../cleanup/hooks";
import { markAsOwned, type TrashState } from "../cleanup/trash";
import { allFields, type FieldState, ownField, placeField, removeField, setHidden } from "../core/fields";
import { ownState, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { declaredFor, type Ownership, type OwnershipState } from "../ownership/declarations";
import { addUnnamedValue, addPartlyOwned } from "../ownership/inherited";
import { sharedValues, sweptMethod } from "../ownership/sweep";
import { isSweepOn } from "../ownership/switches";
import { storingField } from "../properties/property";

const INHERIT = "_inherit";

/** What `state` declares of a field. */
function ownershipOf(state: OwnershipState, key: unknown): Ownership | undefined {
	const declared = declaredFor(state);
	return declared ? declared.get(key) : undefined;
}

/**
 * Where the child and the super both have a field of one name, one value loses the field. This keeps that value for
 * Destroy, if its own side would have cleaned it. `from` is that side's State. If that side declares nothing about the
 * name, the other side's declaration counts.
 */
function keepLoser(
	child: Table,
	merged: Shape,
	from: ClassState,
	isSwept: boolean,
	key: unknown,
	value: unknown,
): void {
	let ownership = ownershipOf(from, key);
	if (ownership === undefined) ownership = ownershipOf(merged.blank as ClassState, key);
	if (ownership === true) {
		markAsOwned(ownState<TrashState>(child, INHERIT), value);
	} else if (ownership) {
		addPartlyOwned(ownState<OwnershipState>(child, INHERIT), value, ownership);
	} else if (ownership === undefined && isSwept) {
		if (sweptMethod(value) !== undefined && !sharedValues(merged.blank as ClassState).has(value))
			addUnnamedValue(ownState<OwnershipState>(child, INHERIT), value, key);
	}
}

/**
 * Decides each of the child's fields that has the name of a super's property or, with `overwrite`, of any member of the
 * super.
 */
function settleChildFields(child: Table, merged: Shape, parent: Shape, overwrite: boolean): Shape {
	for (const [key, value] of pairs(allFields(child))) {
		const state = stateOf<ClassState>(child);
		if (!overwrite) {
			if (merged.properties.get(key) && !state.shape.properties.get(key)) merged = withoutProperty(merged, key);
		} else if (isInherited(key) && declares(parent, key)) {
			keepLoser(child, merged, state, true, key, value);
			removeField(child, key);
		}
	}
	return merged;
}

/**
 * Moves one of the super's fields, whose name the child may have too. Returns `merged`, without any property that the
 * field has replaced.
 */
function settleField(
	child: Table,
	merged: Shape,
	object: Table,
	from: ClassState,
	overwrite: boolean,
	key: unknown,
	value: unknown,
): Shape {
	const state = stateOf<ClassState>(child);
	const rival = ownField(child, key);
	// If both sides have the same value under the name, no value is lost.
	const isContested = !rawequal(rival, value);
	// A child's property that only adds handlers to the super's does not compete for the name.
	const own = state.shape.properties.get(key);
	const isShared = own !== undefined && own.isAddition && from.shape.properties.has(key);
	if (key === "_onDestroy" || key === "Destroy") {
		addSuperHook(ownState<HookState>(child, INHERIT), from.shape.info.class, key, value);
	} else if (!overwrite && (rival !== undefined || (declares(state.shape, key) && !isShared))) {
		if (isContested) keepLoser(child, merged, from, from.shape.info.isPlain || isSweepOn(object, from), key, value);
	} else {
		if (rival !== undefined && isContested) keepLoser(child, merged, state, true, key, rival);
		if (from.shape.properties.get(key)) {
			setHidden(ownState(child, INHERIT), key, value); // This field stores the property of the same name.
			return merged;
		}
		if (merged.properties.get(key)) {
			merged = withoutProperty(merged, key);
			removeField(child, key);
		}
		placeField(child, key, value);
	}
	return merged;
}

/**
 * Moves all the super's fields. Returns the shape that the child should have: `merged`, without the properties that
 * fields have replaced. No signal fires here, because listeners are told once, when the merge is complete. `from` is
 * the State of the super's object.
 */
export function moveFields(
	child: Table,
	merged: Shape,
	object: Table,
	from: ClassState & FieldState,
	overwrite: boolean,
): Shape {
	const parent = from.shape;
	if (overwrite || parent.blank.__newindex !== undefined)
		merged = settleChildFields(child, merged, parent, overwrite);

	// If reading the child runs no code, one read shows whether a name is free. Nearly all are, and are simply copied.
	const state = stateOf<ClassState>(child);
	const canLookUp = state.shape.isDirect && state.__newindex === undefined && from.hidden === undefined;
	for (const [key, value] of pairs(from.hidden ? allFields(object) : object)) {
		if (key === "_onInherit") continue;
		if (canLookUp && key !== "_onDestroy" && !child.has(key)) rawset(child, key, value);
		else merged = settleField(child, merged, object, from, overwrite, key, value);
	}
	return merged;
}

/**
 * A child's property that only adds handlers stores its own value until it has a super. This takes such values out, so
 * that they can be written to where the super keeps them.
 */
export function takeObservedFields(child: Table, before: Shape, merged: Shape): Table {
	const taken: Table = new Map();
	for (const [name, own] of before.properties) {
		const property = merged.properties.get(name);
		if (!own.isAddition || !property || property.field === name || property.isReadOnly) continue;
		taken.set(name, ownField(child, name));
		removeField(child, name);
	}
	return taken;
}

/**
 * Where both sides had a copy of a property's table default, this keeps the one that lost for Destroy, if it is owned.
 */
export function keepLosingDefault(child: Table, merged: Shape, name: unknown, value: unknown): void {
	keepLoser(child, merged, merged.blank as ClassState, false, storingField(merged.properties, name), value);
}
