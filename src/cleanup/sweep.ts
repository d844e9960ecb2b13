/** Moves what an object owns through its fields onto its trash list. */
import type { State } from "../core/model";
import { type Table, tryRead, weakMap } from "../core/tables";
import { isUrgent, ownedKind } from "./kinds";
import { addItem } from "./trash";

/** Instances whose `Destroying` a link has heard. Destroying one again can throw. */
export const goneInstances = weakMap<unknown, true>("k");

export function isSweepOn(object: Table): boolean {
	return tryRead(object, "SelfCleaningEnabled") !== false;
}

function sweepValue(state: State, value: defined, urgentOnly: boolean): boolean {
	if (state.trash?.places.has(value)) return false;
	const kind = ownedKind(state.shape, value);
	return kind !== undefined && (!urgentOnly || isUrgent(kind)) && addItem(state, value, kind);
}

function sweepFields(state: State, fields: Table, urgentOnly: boolean): boolean {
	let added = false;
	for (const [key, value] of pairs(fields)) {
		if (!typeIs(value, "table") && !typeIs(value, "userdata")) continue;
		if (!state.protectedKeys?.has(key) && sweepValue(state, value as defined, urgentOnly)) added = true;
	}
	return added;
}

/** Returns whether it found anything that the list did not have. */
export function sweep(state: State, urgentOnly: boolean): boolean {
	if (!isSweepOn(state.object)) return false;
	let added = sweepFields(state, state.object, urgentOnly);
	if (state.hidden !== undefined && sweepFields(state, state.hidden, urgentOnly)) added = true;
	if (state.orphans !== undefined) {
		for (const value of state.orphans) if (sweepValue(state, value, urgentOnly)) added = true;
	}
	return added;
}
