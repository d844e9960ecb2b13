/** Moves the fields of a super's object onto the child, and settles each name that both have. */
import { withoutProperty } from "../class/derive";
import { type ClassState, declares, isInherited, refreshClassValues, type Shape } from "../class/shape";
import { addSuperHook, type HookState } from "../cleanup/hooks";
import { addItem, type TrashState } from "../cleanup/trash";
import { allFields, ownField, placeField, removeField, setHidden } from "../core/fields";
import { ownState, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { CONTENTS } from "../ownership/kinds";
import { addOrphan, declaredFor, isSweepOn, ownedMethod, type OwnershipState, sweptMethod } from "../ownership/rules";

const METHOD = "_inherit";

/** What `state` declares of a field: true if it is owned, false if borrowed. */
function isDeclaredOwned(state: OwnershipState, key: unknown): boolean | undefined {
	const declared = declaredFor(state);
	return declared !== undefined ? declared.get(key) : undefined;
}

/**
 * Keeps a value that lost its name for Destroy, if the side that had it would have cleaned it. `from` is that
 * side's State. Where that side declares nothing of the name, the other side's classes may.
 */
function keepLoser(
	child: Table,
	merged: Shape,
	from: ClassState,
	isSwept: boolean,
	key: unknown,
	value: unknown,
): void {
	let isOwned = isDeclaredOwned(from, key);
	if (isOwned === undefined) isOwned = isDeclaredOwned(merged.blank as ClassState, key);
	if (isOwned === true) {
		const method = ownedMethod(value);
		if (method === undefined) return;
		addItem(ownState<TrashState>(child, METHOD), value as defined, method === CONTENTS ? method : undefined);
	} else if (isOwned === undefined && isSwept) {
		refreshClassValues(merged);
		if (sweptMethod(merged, value) !== undefined) addOrphan(ownState<OwnershipState>(child, METHOD), value, key);
	}
}

/** Settles the child's fields against the super's properties and, when overwriting, its other members. */
function settleChildFields(child: Table, merged: Shape, parent: Shape, overwrite: boolean): Shape {
	for (const [key, value] of pairs(allFields(child))) {
		const state = stateOf<ClassState>(child);
		if (!overwrite) {
			if (merged.properties.has(key) && !state.shape.properties.has(key)) merged = withoutProperty(merged, key);
		} else if (isInherited(key) && declares(parent, key)) {
			keepLoser(child, merged, state, true, key, value);
			removeField(child, key);
		}
	}
	return merged;
}

/**
 * Returns the shape that the child should have: `merged`, less each property that a field has beaten. It fires
 * no signal: watchers look once, when the merge is complete. `from` is the State of the super's object.
 */
export function moveFields(child: Table, merged: Shape, object: Table, from: ClassState, overwrite: boolean): Shape {
	const parent = from.shape;
	const shape = stateOf<ClassState>(child).shape;
	const isPlain = parent.info.isPlain;
	if (overwrite || parent.blank.__newindex !== undefined)
		merged = settleChildFields(child, merged, parent, overwrite);

	for (const [key, value] of pairs(isPlain ? object : allFields(object))) {
		if (key === "_onDestroy" || key === "Destroy") {
			addSuperHook(ownState<HookState>(child, METHOD), parent.info.class, key, value);
			continue;
		} else if (key === "_onInherit") {
			continue;
		}

		// A value that both sides have under one name has not lost it.
		const rival = ownField(child, key);
		if (!overwrite && (rival !== undefined || declares(shape, key))) {
			if (!rawequal(rival, value)) keepLoser(child, merged, from, isPlain || isSweepOn(object), key, value);
			continue;
		} else if (rival !== undefined && !rawequal(rival, value)) {
			keepLoser(child, merged, stateOf<ClassState>(child), true, key, rival);
		}

		if (!merged.properties.has(key)) {
			placeField(child, key, value);
		} else if (parent.properties.has(key)) {
			setHidden(ownState(child, METHOD), key, value); // the store of a property that has the field's name
		} else {
			merged = withoutProperty(merged, key);
			removeField(child, key);
			placeField(child, key, value);
		}
	}
	return merged;
}
