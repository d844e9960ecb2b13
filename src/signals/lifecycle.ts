/** What inheriting and Destroy do to an object's signals. */
import { type Own, ownState } from "../core/state";
import { isSame, joined, type Table } from "../core/tables";
import { hasChangeOnItsWay } from "./inputs";
import { close, createSignal, fire, flush, type Signal } from "./signal";
import { type ChangedSignal, findWatch, isWriteOnly, peek, UNREADABLE, type Watch, type WatchState } from "./watch";
import { listen, reread, rewire, signalsOf, stopWatch, update } from "./watcher";

interface LastSignal {
	readonly signal: Signal;
	readonly watch: Watch;
}

export interface SignalState extends WatchState {
	/** The destroying signals. The first is the object's own, and the rest came from supers. */
	destroying?: Signal[];
	/**
	 * The signals for `Destroyed` and for what depends on it. They stay open until Destroy has finished, so that they
	 * can fire.
	 */
	lastSignals?: LastSignal[];
}

/** A copy, because a handler may start and stop watches. */
function listWatches(state: WatchState): Watch[] {
	const watches: Watch[] = [];
	if (state.listener) for (const [, watch] of state.listener.keys) watches.push(watch);
	return watches;
}

export function destroyingSignal(object: Table, method: string): Signal {
	const state = ownState<SignalState>(object, method);
	state.destroying ??= [createSignal(state.shape.name, method)];
	if (state.shape.isDestroyedShape) state.destroying[0].closed = true;
	return state.destroying[0];
}

/** Announces the changes whose events are still queued, since they would never be heard after Destroy. */
export function announceLateChanges(state: SignalState): void {
	for (const watch of listWatches(state)) {
		// A value that was stored directly is not on its way: the class chose not to announce it.
		reread(watch, hasChangeOnItsWay);
		for (const signal of watch.signals) flush(signal);
	}
}

/** Fires the destroying signal, and then closes all of them. */
export function announceDestroying(state: SignalState): void {
	announceLateChanges(state);
	if (state.destroying) for (const signal of state.destroying) fire(signal);
	closeSignals(state);
}

/**
 * Closes the object's signals, except those that must still report `Destroyed`. A signal with no handlers is not listed
 * here, and closes when something next connects to it.
 */
export function closeSignals(state: SignalState): void {
	if (state.destroying) for (const signal of state.destroying) close(signal);
	const destroyedWatch = findWatch(state, "Destroyed");
	const dependents = destroyedWatch && destroyedWatch.dependents;
	for (const watch of listWatches(state)) {
		const signals = watch.signals;
		const staysOpen = watch === destroyedWatch || (dependents && dependents.has(watch));
		stopWatch(watch);
		for (const signal of signals) {
			if (staysOpen) state.lastSignals = joined(state.lastSignals, [{ signal, watch }]);
			else close(signal);
		}
	}
}

/** Fires the signals that waited for `Destroyed`, and closes them. Call this once Destroy has finished. */
export function announceDestroyed(lastSignals: LastSignal[]): void {
	for (const { signal, watch } of lastSignals) {
		const value = watch.name === "Destroyed" || peek(watch);
		if (value !== UNREADABLE && !isSame(value, watch.last)) fire(signal, value, watch.last);
		close(signal);
	}
}

/**
 * Finds again what every watched name means, after an inheritance or a redirect. Nothing fires until it is written or
 * refreshed.
 */
export function rewireWatches(state: WatchState): void {
	for (const watch of listWatches(state)) {
		watch.isMidWrite = true;
		rewire(watch);
	}
}

/** `rewireWatches`, and then announces the values that have changed. */
export function refreshWatches(state: WatchState): void {
	rewireWatches(state);
	for (const watch of listWatches(state)) update(watch, true);
}

/**
 * Hands a super's signals to the child. Call the function that it returns once the child has its new shape:
 * that runs handlers, which hear a change if the child's value won.
 */
export function moveSignals(from: SignalState, to: Own<SignalState>): (() => void) | undefined {
	if (from.destroying) to.destroying = joined(to.destroying, from.destroying);
	if (!from.changedSignals) return undefined;
	const signals = signalsOf(to);
	for (const [name, signal] of signalsOf(from)) {
		if (signals.get(name)) continue;
		signals.set(name, signal);
		signal.siblings = signals;
	}

	const lastHeard = new Map<ChangedSignal, { readonly value: unknown }>();
	const watches = listWatches(from);
	for (const watch of watches) for (const signal of watch.signals) lastHeard.set(signal, { value: watch.last });
	for (const watch of watches) stopWatch(watch);
	return () => {
		for (const [signal, heard] of lastHeard) {
			if (signal.connections.isEmpty()) continue;
			listen(signal);
			const watch = signal.watch;
			if (!watch) close(signal);
			else if (!isWriteOnly(watch.property) && !isSame(watch.last, heard.value))
				fire(signal, watch.last, heard.value);
		}
	};
}
