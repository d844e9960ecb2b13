/** Scans the tables in an object's fields between frames, to learn what they have held, and since when. */
import type { FieldState } from "../core/fields";
import { isDestroyed, stateOf, usableObject } from "../core/state";
import { isReference, type Table, weakMap } from "../core/tables";
import { declaredFor, type OwnershipState } from "../ownership/declarations";
import { isContainer, methodFor, walkEntries } from "../ownership/kinds";
import { copiesOfDefaults } from "../ownership/owned-values";
import { selectParts } from "../ownership/paths";
import { checks, objectAge } from "./ages";
import { FIELDS_PER_FRAME } from "./field-scans";

/**
 * How many entries of a table that the object does not own are read. It may be a large config that many objects share.
 */
const ENTRIES_OF_OTHER_TABLES = 200;

/** `tables` has those that were empty when they were marked, which are owned too. */
type TablesState = OwnershipState & FieldState & { tables?: Map<unknown, true> };

/** Returns how many fields and entries it read. */
export function scanTables(object: Table): number {
	const age = objectAge(object);
	if (!rawequal(usableObject(object), object) || isDestroyed(object) || age.maker) return 0;
	const state = stateOf<TablesState>(object);
	const [declared, scannedAt] = [declaredFor(state), age.tablesScannedAt ?? age.frame];
	function noteHeld(entry: defined): void {
		age.inTablesSince ??= weakMap("k");
		if (isReference(entry) && !age.inTablesSince.has(entry)) age.inTablesSince.set(entry, scannedAt);
	}
	function noteOwned(entry: defined): void {
		noteHeld(entry);
		if (isReference(entry)) (age.seenOwned ??= weakMap("k")).set(entry, true);
	}

	let [count, sawAll] = [0, true];
	for (const fields of [object, copiesOfDefaults(state), state.hidden]) {
		for (const [key, value] of pairs(fields!)) {
			count += 1;
			if (count >= FIELDS_PER_FRAME) return count;
			if (!isContainer(value) || methodFor(value) !== undefined) continue;
			const ownership = state.tables?.has(value) || declared?.get(key);
			if (ownership === false) continue;
			const limit = ownership === true ? FIELDS_PER_FRAME : ENTRIES_OF_OTHER_TABLES;
			const read = walkEntries(value, ownership === true ? noteOwned : noteHeld, limit);
			count += read;
			if (read === limit) sawAll = false;
			else if (ownership && ownership !== true) walkEntries(selectParts(value, ownership), noteOwned, limit);
		}
	}
	if (sawAll) age.tablesScannedAt = checks.frame;
	return count;
}
