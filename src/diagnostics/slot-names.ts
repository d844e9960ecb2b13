/** The check for `_setTrash(item)`, where the name of the slot was left out. */
import { warnOnce } from "../class/levels";
import type { ClassState } from "../class/shape";
import { messages } from "../core/messages";
import { By, isConnectionOrThread, methodFor } from "../ownership/kinds";
import { classTitle, nounFor } from "./names";

/**
 * Warns if the only argument of `_setTrash` looks like an item rather than a name. An Instance or an object is often
 * used as a name, so those pass.
 */
export function checkSlotName(state: ClassState, name: unknown): void {
	const method = methodFor(name);
	if (isConnectionOrThread(method) || method === By.Calling || method === By.CancellingPromise)
		warnOnce(
			state.shape.info.class,
			classTitle(state.shape),
			"_setTrash",
			messages.namelessSlot.format(nounFor(name, method!)),
		);
}
