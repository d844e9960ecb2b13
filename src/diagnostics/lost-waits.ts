/** The check for a thread in `Wait` that Destroy cancelled while its event was firing. */
import type { ClassState } from "../class/shape";
import { copyFields } from "../core/fields";
import { messages } from "../core/messages";
import type { Own } from "../core/state";
import type { Signal } from "../signals/signal";
import { report } from "./report";

/** Warns that Destroy closed a signal in the middle of a fire, before a thread in its `Wait` had heard that fire. */
export function reportLostWait(state: Own<ClassState>, signal: Signal): void {
	let name = signal.key;
	for (const [key, value] of copyFields(state.object)) if (rawequal(value, signal)) name = key;
	report(state.shape, name, messages.lostWait, "wait");
}
