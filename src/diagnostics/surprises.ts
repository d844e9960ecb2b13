/** The checks of what Destroy and the trash do rightly, but not as the code seems to expect. */
import { warnOnce } from "../class/levels";
import type { ClassState } from "../class/shape";
import { messages } from "../core/messages";
import { By, isFinished, methodFor } from "../ownership/kinds";
import { checks } from "./ages";
import { classTitle } from "./names";

/** An `async` hook returns at its first `await`, and Destroy goes on without it. */
export function checkHookResult(state: ClassState, name: string, result: unknown): void {
	if (!checks.recording || methodFor(result) !== By.CancellingPromise) return;
	if (!isFinished(result, By.CancellingPromise))
		warnOnce(state.shape.info.class, classTitle(state.shape), name, messages.asyncHook);
}
