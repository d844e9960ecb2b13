/** Finds what an object owns through its fields. */
import { isClass, livesOnClass } from "../class/info";
import { builtins } from "../core/builtins";
import type { Job, Meta, State } from "../core/model";
import { type Table, tryRead, type UserFunction } from "../core/tables";
import { cleanAs } from "./clean";
import { ownedKind } from "./kinds";
import { addItem } from "./trash";

const SWITCH = "SelfCleaningEnabled";

export function isSweepOn(object: Table, meta: Meta | undefined): boolean {
	// With an `__index` table, the read cannot throw.
	if (meta !== undefined && meta.__newindex === undefined) return object.get(SWITCH) !== false;
	return tryRead(object, SWITCH) !== false;
}

/** Whether any field could hold something to clean. */
export function hasReferences(object: Table): boolean {
	for (const [, value] of pairs(object)) {
		const valueType = type(value);
		if (valueType === "table" || valueType === "userdata") return true;
	}
	return false;
}

/** Puts the connections among `values` on the trash list, where they go first. */
export function listConnections(state: State, values: Table, exempt: Set<unknown> | undefined): void {
	for (const [key, value] of pairs(values)) {
		const valueType = typeOf(value);
		if (valueType === "table") {
			if (rawget(value, "Connected") === undefined) continue;
		} else if (valueType !== "RBXScriptConnection") {
			continue;
		}
		if (exempt?.has(key) || ownedKind(state.shape, value) !== "Disconnect") continue;
		if (isSweepOn(state.object, state)) addItem(state, value as defined, "Disconnect");
	}
}

/**
 * Cleans the owned ones among `values`, and returns whether there were any. A table is cleaned in line and
 * read without a `pcall`, because this is the hot part of Destroy.
 *
 * It runs in Destroy's protected call, which starts it again after an error, so a value counts as done
 * before it is touched. Luau may skip or repeat keys of a table that changes during a loop: the same record
 * stops a repeat, and the next sweep finds what was skipped.
 */
export function sweep(state: State, job: Job, values: Table, exempt: Set<unknown> | undefined): boolean {
	const done = job.done;
	let found = false;
	for (const [key, value] of pairs(values as Map<unknown, defined>)) {
		const valueType = typeOf(value);
		if (valueType !== "table" && valueType !== "Instance" && valueType !== "RBXScriptConnection") continue;
		if (done.has(value)) continue;
		if (exempt !== undefined && exempt.has(key)) continue;
		if (!found && !isSweepOn(state.object, state)) return false;

		if (valueType !== "table") {
			const kind = ownedKind(state.shape, value);
			if (kind === undefined) continue;
			done.add(value);
			job.item = value;
			cleanAs(kind, value);
		} else {
			done.add(value);
			job.item = true;
			const destroy = (value as Table).get("Destroy");
			if (type(destroy) !== "function" || isClass(value as Table) || livesOnClass(state.shape, value)) {
				done.delete(value);
				continue;
			}
			if (destroy !== builtins.get("Destroy")) {
				job.item = value;
				(destroy as UserFunction)(value);
			} else {
				// A Classify object goes by way of the list, so that a chain of them needs no recursion.
				done.delete(value);
				addItem(state, value, "Destroy");
			}
		}
		found = true;
	}
	return found;
}
