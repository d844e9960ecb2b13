/** Moves what an object owns through its fields onto its trash list. */
import type { State } from "../core/model";
import { type Table, tryRead } from "../core/tables";
import { ownedKind } from "./kinds";
import { addItem } from "./trash";

export function isSweepOn(object: Table): boolean {
	return tryRead(object, "SelfCleaningEnabled") !== false;
}

/** A quick test that spares the first sweep a close look at most fields. */
function mayBeConnection(value: unknown, valueType: string): boolean {
	return valueType === "table" ? rawget(value, "Connected") !== undefined : valueType === "RBXScriptConnection";
}

function sweepTable(state: State, values: Table, exempt: Set<unknown> | undefined, connectionsOnly: boolean): boolean {
	let added = false;
	for (const [key, value] of pairs(values)) {
		const valueType = typeOf(value);
		if (connectionsOnly) {
			if (!mayBeConnection(value, valueType)) continue;
		} else if (valueType !== "table" && valueType !== "Instance" && valueType !== "RBXScriptConnection") {
			continue;
		}
		if (state.trash !== undefined && state.trash.kinds.has(value as defined)) continue;
		if (exempt !== undefined && exempt.has(key)) continue;
		const kind = ownedKind(state.shape, value);
		if (kind === undefined || (connectionsOnly && kind !== "Disconnect")) continue;
		if (!added && !isSweepOn(state.object)) return false;
		added = addItem(state, value as defined, kind);
	}
	return added;
}

/** Returns whether it found anything that the list did not have. */
export function sweep(state: State, connectionsOnly: boolean): boolean {
	const { object, hidden, orphans, protectedKeys } = state;
	let added = sweepTable(state, object, protectedKeys, connectionsOnly);
	if (hidden !== undefined && sweepTable(state, hidden, protectedKeys, connectionsOnly)) added = true;
	if (orphans !== undefined && sweepTable(state, orphans as unknown as Table, undefined, connectionsOnly)) added = true;
	return added;
}
