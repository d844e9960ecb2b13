/** Moves the fields of a super's object onto the child, and settles each name that both have. */
import { ownedKind } from "../cleanup/kinds";
import { isSweepOn } from "../cleanup/sweep";
import { allFields, hideField, ownField } from "../core/fields";
import type { Blueprint, Meta, Shape, State } from "../core/model";
import type { Table } from "../core/tables";
import { declares, passesOn, withoutProperty } from "./merge-shapes";

/** A super's object. One that Classify did not make has no `meta`. */
export interface Source {
	readonly object: Table;
	readonly blueprint: Blueprint;
	readonly meta: Meta | undefined;
}

/** Sets a field without firing its signal: watchers look once, when the merge is complete. */
function placeField(state: State, key: unknown, value: unknown, isPropertyStore: boolean): void {
	if (isPropertyStore || state.watcher?.intercepted.has(key)) hideField(state, key, value);
	else rawset(state.object, key, value);
}

/** Keeps a value that lost its name for Destroy, if the object that had it would have cleaned it. */
function orphan(state: State, shape: Shape, from: Table, meta: Meta | undefined, key: unknown, value: unknown): void {
	if (meta?.protectedKeys?.has(key) || ownedKind(shape, value) === undefined) return;
	if (rawequal(from, state.object) || isSweepOn(from, meta)) (state.orphans ??= new Map()).set(value, value);
}

/** Settles the child's fields against the super's properties and, when overwriting, its other members. */
function settleChildFields(state: State, merged: Shape, parent: Blueprint, overwrite: boolean): Shape {
	const object = state.object;
	for (const [key, value] of pairs(allFields(object))) {
		if (!overwrite) {
			if (merged.properties.has(key) && !state.shape.properties.has(key)) merged = withoutProperty(merged, key);
		} else if (passesOn(parent, key)) {
			orphan(state, merged, object, state, key, value);
			rawset(object, key, undefined);
			state.hidden?.delete(key);
		}
	}
	return merged;
}

/** Returns the shape that the child should have: `merged`, less each property that a field has beaten. */
export function mergeFields(state: State, merged: Shape, source: Source, overwrite: boolean): Shape {
	const { object: child, shape } = state;
	const { object, blueprint, meta } = source;
	if (overwrite || !blueprint.properties.isEmpty()) merged = settleChildFields(state, merged, blueprint, overwrite);

	for (const [key, value] of pairs(meta !== undefined ? allFields(object) : object)) {
		if (key === "_onInherit") continue;
		if (key === "_onDestroy" || key === "Destroy") {
			if (typeIs(value, "function")) {
				(state.superHooks ??= []).push({ class: blueprint.info.class, name: key, hook: value });
			}
			continue;
		}
		const existing = ownField(child, key);
		if (!overwrite && (existing !== undefined || declares(shape, key))) {
			orphan(state, merged, object, meta, key, value);
			continue;
		}
		if (existing !== undefined) orphan(state, merged, child, state, key, existing);
		const isPropertyStore = blueprint.properties.has(key);
		if (!isPropertyStore && merged.properties.has(key)) {
			merged = withoutProperty(merged, key);
			state.hidden?.delete(key);
		}
		placeField(state, key, value, isPropertyStore);
	}
	return merged;
}
