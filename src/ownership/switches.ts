/** Reads `SelfCleaningEnabled` and `UsableAfterDestroy`, which an object, its class or a super may set. */
import { type ClassState, findMember } from "../class/shape";
import { fieldIn } from "../core/fields";
import { type Table, tryRead } from "../core/tables";

/** The value of a switch. It is never cached, because a class may set it at any time. */
function readSwitch(object: Table, state: ClassState, key: string): unknown {
	const shape = state.shape;
	const own = shape.properties.get(key) ? tryRead(object, key) : fieldIn(object, state, key);
	if (own !== undefined) return own;
	return shape.isDirect ? shape.members.get(key) : findMember(shape, key);
}

/** Whether `object[key]` gives a switch's value without running any of the user's code. */
function readsPlainly(state: ClassState): boolean {
	return state.shape.isDirect && state.__newindex === undefined;
}

/** Whether `SelfCleaningEnabled` leaves the sweep on. */
export function isSweepOn(object: Table, state: ClassState): boolean {
	const key = "SelfCleaningEnabled";
	return (readsPlainly(state) ? object.get(key) : readSwitch(object, state, key)) !== false;
}

/** Whether `UsableAfterDestroy` is set, or was when the object was destroyed. */
export function staysUsable(object: Table, state: ClassState): boolean {
	const key = "UsableAfterDestroy";
	return (
		(readsPlainly(state) ? object.get(key) : state.shape.isDestroyedShape || readSwitch(object, state, key)) ===
		true
	);
}
