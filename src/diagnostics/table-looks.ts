/** Looks into the tables in an object's fields between frames, to learn what they have held. */
import { ownField } from "../core/fields";
import { hasGone, stateOf, usableObject } from "../core/state";
import { isReference, type Table, weakMap } from "../core/tables";
import { isContainer, methodFor, walkEntries } from "../ownership/kinds";
import { declaredFor, type OwnershipState } from "../ownership/rules";
import { objectAge } from "./ages";
import { FIELDS_PER_FRAME } from "./looks";

/** Returns how many entries it read. */
export function lookAtTables(object: Table): number {
	if (!rawequal(usableObject(object), object) || hasGone(object)) return 0;
	const [age, state] = [objectAge(object), stateOf<OwnershipState>(object)];
	const declared = declaredFor(state);
	let count = 0;
	function note(entry: defined): void {
		if (!isReference(entry)) return;
		age.seenOwned ??= weakMap("k");
		age.seenOwned.set(entry, true);
	}
	if (!declared) return 0;
	for (const [key, isOwned] of declared) {
		const value = isOwned && ownField(object, key);
		if (isContainer(value) && methodFor(value) === undefined)
			count += walkEntries(value, note, FIELDS_PER_FRAME - count);
	}
	return count;
}
