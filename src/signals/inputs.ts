/**
 * Tells apart two reasons why a value may differ from the last one that listeners heard. Either an event that will
 * report the change is still queued, or the value was stored without any announcement. Destroy delivers only the first
 * kind.
 */
import { isInstance, isSame, readKey, type Table } from "../core/tables";
import { readAttribute } from "../properties/bindings";
import type { Connection } from "./signal";
import type { Watch } from "./watch";

/**
 * Roblox does not show whether an Instance's event is queued. So a watch remembers the values of the Instance members
 * that it depends on, and any difference means that an event is on its way.
 */
export interface Inputs {
	/** The Watcher's `wiring` count when this list was made. If the count has moved on, the list is out of date. */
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

/**
 * Remembers the present values of the Instance members that a watch depends on. Call this as its value is read for its
 * listeners.
 */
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
