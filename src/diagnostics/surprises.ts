/** The checks of what Destroy and the trash do rightly, but not as the code seems to expect. */
import { findLevels } from "../class/info";
import { warnOnce } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { copyFields } from "../core/fields";
import { messages } from "../core/messages";
import type { Own } from "../core/state";
import { isInstance, type Table, weakMap, withMetatable } from "../core/tables";
import { belongsToEngine } from "../ownership/instances";
import { By, isFinished, isUrgent, type Method, methodFor, walkContents } from "../ownership/kinds";
import { declaredFor, type OwnershipState } from "../ownership/rules";
import type { Signal } from "../signals/signal";
import { checks } from "./ages";
import { classTitle, foreignTitle, nounFor } from "./names";
import { report } from "./report";

/** An `async` hook returns at its first `await`, and Destroy goes on without it. */
export function checkHookResult(state: ClassState, name: string, result: unknown): void {
	if (!checks.recording || methodFor(result) !== By.CancellingPromise) return;
	if (!isFinished(result, By.CancellingPromise))
		warnOnce(state.shape.info.class, classTitle(state.shape), name, messages.asyncHook);
}

function levelTitle(level: Table): string {
	return findLevels(level, level, true).name ?? foreignTitle(withMetatable(new Map(), { __index: level }), "new");
}

/** For a super's own `Destroy`, which is about to run though the one that overrides it did not call it. */
export function reportSkippedSuper(shape: Shape, name: string, child: Table, parent: Table): void {
	report(shape, name, messages.skippedSuper.format(levelTitle(child), levelTitle(parent)), "super");
}

/** For a signal that Destroy closed before a thread in its `Wait` had heard the fire. */
export function reportLostWait(state: Own<ClassState>, signal: Signal): void {
	let name = signal.key;
	for (const [key, value] of copyFields(state.object)) if (rawequal(value, signal)) name = key;
	report(state.shape, name, messages.lostWait, "wait");
}

/** For a name that is given to `_setTrash` alone, and is no slot's. An Instance or an object may well be a name. */
export function checkSlotName(state: ClassState, name: unknown): void {
	const method = methodFor(name);
	if (isUrgent(method) || method === By.Calling || method === By.CancellingPromise)
		warnOnce(
			state.shape.info.class,
			classTitle(state.shape),
			"_setTrash",
			messages.namelessSlot.format(nounFor(name, method!)),
		);
}

/** By object that is usable after Destroy: what it held then, and what has been marked on it since. */
export const dealtWith = weakMap<Table, Map<unknown, true>>("k");

/** Calls `visit` with each item in the fields that are not borrowed, and in the owned tables there. */
function forEachHeld(state: Own<OwnershipState>, visit: (item: defined, method: Method, field: unknown) => void): void {
	const declared = declaredFor(state);
	for (const [field, value] of copyFields(state.object)) {
		const isOwned = declared && declared.get(field);
		if (isOwned === false) continue;
		walkContents(
			[value] as never,
			(item, method) => visit(item, method, field),
			undefined,
			() => isOwned === true,
		);
	}
}

/** Call this as such an object's Destroy ends. */
export function noteDealtWith(state: Own<OwnershipState>): void {
	const known = weakMap<unknown, true>("k");
	dealtWith.set(state.object, known);
	forEachHeld(state, (item) => known.set(item, true));
}

/** At a later Destroy, warns of anything else that it holds. */
export function checkRefilled(state: Own<OwnershipState>): void {
	const known = dealtWith.get(state.object);
	if (!known) return;
	forEachHeld(state, (item, method, field) => {
		if (known.get(item) || method === By.Calling || isFinished(item, method)) return;
		if (isInstance(item) && belongsToEngine(item)) return;
		report(state.shape, "Destroy", messages.refilled.format(tostring(field)), "refilled");
	});
}
