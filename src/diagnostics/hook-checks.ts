/** The checks of destroy hooks that do not run as their code seems to expect. */
import { findLevels } from "../class/info";
import { warnOnce } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { messages } from "../core/messages";
import { type Table, withMetatable } from "../core/tables";
import { By, isFinished, methodFor } from "../ownership/kinds";
import { classTitle, foreignTitle } from "./names";
import { report } from "./report";

/** An `async` hook returns at its first `await`, and Destroy goes on without it. */
export function checkHookResult(state: ClassState, name: string, result: unknown): void {
	if (methodFor(result) !== By.CancellingPromise) return;
	if (!isFinished(result, By.CancellingPromise))
		warnOnce(state.shape.info.class, classTitle(state.shape), name, messages.asyncHook);
}

function levelTitle(level: Table): string {
	return findLevels(level, level, true).name ?? foreignTitle(withMetatable(new Map(), { __index: level }), "new");
}

/**
 * Warns that a super's own `Destroy` is about to run, although the subclass's `Destroy` overrides it and did not call
 * it.
 */
export function reportSkippedSuper(shape: Shape, name: string, child: Table, parent: Table): void {
	report(shape, name, messages.skippedSuper.format(levelTitle(child), levelTitle(parent)), "super");
}
