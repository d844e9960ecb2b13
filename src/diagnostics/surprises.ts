/** The checks of what Destroy and the trash do rightly, but not as the code seems to expect. */
import { findLevels } from "../class/info";
import { warnOnce } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { copyFields } from "../core/fields";
import { messages } from "../core/messages";
import type { Own } from "../core/state";
import { type Table, withMetatable } from "../core/tables";
import { By, isFinished, isUrgent, methodFor } from "../ownership/kinds";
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
