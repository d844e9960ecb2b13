/** The check for `_setTrash(item)`, where the name of the slot was left out. */
import { warnOnce } from "../class/levels";
import type { ClassState } from "../class/shape";
import { messages } from "../core/messages";
import { By, isConnectionOrThread, methodFor } from "../ownership/kinds";
import { classTitle, nounFor } from "./names";

/** For a name that is given to `_setTrash` alone, and is no slot's. An Instance or an object may well be a name. */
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
