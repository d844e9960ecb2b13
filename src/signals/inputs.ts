/**
 * Tells a change that is on its way to a watch's listeners from one that was stored unannounced. Both show as a value
 * other than the last that was heard, and Destroy delivers only the first kind.
 */
import { isInstance, isSame, readKey, type Table } from "../core/tables";
import { readAttribute } from "../properties/bindings";
import type { Connection } from "./signal";
import type { Watch } from "./watch";

/** Nothing shows that an Instance's event is waiting, so a watch notes the values on Instances that it rests on. */
export interface Inputs {
	/** The Watcher's `wiring` when these were listed. */
	readonly wiring: number;
	readonly values: Map<Watch, { value?: unknown }>;
}

function valueOnInstance(watch: Watch): unknown {
	const binding = watch.property && watch.property.binding;
	const read = binding && binding.isAttribute ? readAttribute : readKey;
	const [, value] = pcall(read, watch.target as Table, binding ? binding.member : watch.name);
	return value;
}

/** Adds a watch, and each that it depends on. */
function addInputs(found: Set<Watch>, watch: Watch): Set<Watch> {
	found.add(watch);
	if (watch.sources) for (const source of watch.sources) if (!found.has(source)) addInputs(found, source);
	return found;
}

/** Call this as the watch's value is read for its listeners. */
export function noteInputs(watch: Watch): void {
	if (!watch.targetConnection && !watch.sources) return;
	watch.isDue = false;
	const wiring = watch.state.listener!.wiring;
	if (!watch.inputs || watch.inputs.wiring !== wiring) {
		watch.inputs = { wiring, values: new Map() };
		for (const input of addInputs(new Set(), watch))
			if (isInstance(input.target)) watch.inputs.values.set(input, {});
	}
	for (const [input, noted] of watch.inputs.values)
		if (input.targetConnection && !input.targetSignal) noted.value = valueOnInstance(input);
}

function hasPendingChange(watch: Watch, asked: Set<Watch>): boolean {
	if (asked.has(watch)) return false;
	asked.add(watch);
	if (watch.isDue) return true;
	for (const input of addInputs(new Set(), watch)) {
		const { targetConnection, targetSignal } = input;
		if (input.isMidWrite) return true;
		if (targetSignal) {
			// Another object's property may be waiting for an Instance's event in turn.
			if (
				(targetConnection as unknown as Connection).heard < targetSignal.fired ||
				(targetSignal.watch && hasPendingChange(targetSignal.watch, asked))
			)
				return true;
		} else if (targetConnection) {
			const noted = watch.inputs && watch.inputs.values.get(input);
			if (!noted || !isSame(valueOnInstance(input), noted.value)) return true;
		}
	}
	return false;
}

export function hasChangeOnItsWay(watch: Watch): boolean {
	return (watch.targetConnection !== undefined || watch.sources !== undefined) && hasPendingChange(watch, new Set());
}
