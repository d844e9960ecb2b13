/** The check for listeners that are left with an old value, because nothing told Classify of a change. */
import { hasWarned } from "../class/levels";
import { messages } from "../core/messages";
import { findOwnState } from "../core/state";
import { isInstance, isSame, isString, type Table } from "../core/tables";
import { hasChangeOnItsWay } from "../signals/inputs";
import { isBehind, peek, type Watch, type WatchState } from "../signals/watch";
import { FIELDS_PER_FRAME } from "./field-scans";
import { report } from "./report";

/** How often a watched value is read, in seconds. Reading it may run the user's getter. */
const READ_INTERVAL = 0.5;

/** How long the value must stay unlike the last one that listeners heard, in seconds. */
const PATIENCE = 1.5;

interface CheckedWatch extends Watch {
	/** When this check last read the value. */
	readAt?: number;
	/**
	 * While the listeners seem to be behind: since when, how often their signal had fired by then, and the value then.
	 */
	behind?: { readonly since: number; readonly fired: number; readonly value: unknown };
}

/** Whether the value has changed, and nothing is going to tell the listeners. */
function isUnannounced(watch: Watch): boolean {
	// Roblox reports what it can of an Instance, and a class can do nothing about physics.
	// Where the target is another object, that object's own watch is the one to blame.
	if (isInstance(watch.target) || watch.targetSignal) return false;
	return !hasChangeOnItsWay(watch) && isBehind(watch);
}

function cureFor(watch: Watch, name: string): string {
	const property = watch.property;
	if (property && property.handlers.get) return messages.staleGetter.format(name);
	const field = property && !property.binding ? property.field : undefined;
	return field !== undefined ? messages.staleField.format(name, field, name) : messages.staleTable.format(name);
}

function checkWatch(watch: CheckedWatch, name: string): void {
	const now = os.clock();
	if (watch.readAt !== undefined && now < watch.readAt + READ_INTERVAL) return;
	const isFirstSight = watch.readAt === undefined;
	watch.readAt = now;
	if (isFirstSight || !isUnannounced(watch) || watch.signals.isEmpty()) {
		watch.behind = undefined;
		return;
	}
	const [behind, fired, value] = [watch.behind, watch.signals[0].fired, peek(watch, true)];
	// A class that calls `_notifyChanged` may do so only now and then for a value that keeps moving, such as a
	// countdown.
	if (!behind || behind.fired !== fired || (watch.wasNotified && !isSame(value, behind.value)))
		watch.behind = { since: now, fired, value };
	else if (now >= behind.since + PATIENCE)
		report(watch.state.shape, name, `${messages.staleListeners} ${cureFor(watch, name)}`, "stale");
}

/** Returns how many watches it met. */
export function checkListeners(object: Table): number {
	const state = findOwnState<WatchState>(object);
	if (!state || !state.listener) return 0;
	const count = state.listener.count;
	if (count > FIELDS_PER_FRAME) return FIELDS_PER_FRAME;
	// A copy, because a getter may start and stop watches.
	for (const [name, watch] of table.clone(state.listener.keys)) {
		if (isString(name) && !watch.signals.isEmpty() && !hasWarned(state.shape.info.class, name, "stale"))
			checkWatch(watch, name);
	}
	return count;
}
