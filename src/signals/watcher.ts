/** Notices changes to the properties and fields that somebody watches, and fires their signals. */
import type { Emitter, Meta, State, Watch, Watcher } from "../core/model";
import { isDestroyed, liveObject, metaOf, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { chooseAccess, readPlain, redirectFor, write } from "../access/dynamic";
import { changedSignalOf } from "../access/redirected";
import { intercept, interceptDependencies } from "./intercept";
import { Signal } from "./signal";

/** A table is the same only by identity. Datatypes compare by value, and NaN is no change from NaN. */
function isSame(a: unknown, b: unknown): boolean {
	if (typeOf(a) === "table") return rawequal(a, b);
	return a === b || (a !== a && b !== b);
}

export function isWriteOnly(meta: Meta, name: unknown): boolean {
	const property = meta.shape.properties.get(name);
	return property !== undefined && property.peek === undefined;
}

/** Reads without `onRead`. A getter may throw while the object is half built: that is no news. */
function peek(state: State, watch: Watch): unknown {
	const read = state.shape.properties.get(watch.name)?.peek;
	const [ok, value] = read !== undefined ? pcall(read, state.object) : pcall(readPlain, state.object, watch.name);
	return ok ? value : watch.last;
}

function fire(watch: Watch, value: unknown): void {
	const old = watch.last;
	watch.last = value;
	for (const signal of watch.signals) signal.fire(value, old);
}

/** Whether the object is still watched: any handler or getter may have destroyed it. */
function isCurrent(state: State, watch: Watch): boolean {
	return state.watcher?.watches.get(watch.name) === watch;
}

/**
 * Fires if the value is not the last one seen. Every kind of change ends here, so one that is noticed
 * twice, as a write and as an Instance's event, fires once whichever comes first.
 */
function fireIfChanged(state: State, watch: Watch): void {
	if (!isCurrent(state, watch) || isWriteOnly(state, watch.name)) return;
	const value = peek(state, watch);
	if (!isSame(value, watch.last)) fire(watch, value);
}

function stopListening(watch: Watch): void {
	watch.listener?.Disconnect();
	watch.listener = undefined;
	watch.target = undefined;
}

function targetOf(state: State, name: unknown): unknown {
	const property = state.shape.properties.get(name);
	if (property === undefined) return redirectFor(state, name);
	if (property.binding === undefined) return undefined;
	const [ok, target] = pcall(property.binding.target, state.object);
	return ok ? target : undefined;
}

/** The signal that tells when something else changes a member of the target, if it has one. */
function signalOn(target: unknown, member: unknown): RBXScriptSignal | Signal | undefined {
	if (typeIs(target, "Instance")) return changedSignalOf(target, member);
	const object = liveObject(target);
	if (object === undefined || table.isfrozen(object)) return undefined;
	return watchOf(stateOf(object, "GetPropertyChangedSignal"), member).signals[0] as Signal;
}

/** Moves the listener to the current target. `retrace` says that what decides the target has changed. */
function follow(state: State, watch: Watch, retrace: boolean): void {
	if (!isCurrent(state, watch)) return;
	const target = targetOf(state, watch.name);
	const moved = !isSame(target, watch.target);
	if (!moved && !retrace) return;

	const binding = state.shape.properties.get(watch.name)?.binding;
	if (binding !== undefined && isCurrent(state, watch)) {
		watch.dependencies = interceptDependencies(state, state.watcher!, binding.target);
	}
	if (!moved || !isCurrent(state, watch)) return;
	stopListening(watch);
	watch.target = target;
	const signal = signalOn(target, binding?.member ?? watch.name) as RBXScriptSignal | undefined;
	watch.listener = signal?.Connect(() => update(state, watch, false));
}

export function update(state: State, watch: Watch, retrace: boolean): void {
	follow(state, watch, retrace);
	fireIfChanged(state, watch);
}

/** A copy, because a handler may add watches. */
function listWatches(state: State): Watch[] {
	const watches: Watch[] = [];
	if (state.watcher !== undefined) for (const [, watch] of state.watcher.watches) watches.push(watch);
	return watches;
}

function onFieldWritten(state: State, key: unknown): void {
	let dependents: Watch[] | undefined;
	const watches = state.watcher!.watches;
	for (const [, watch] of watches) {
		if (watch.dependencies?.has(key)) (dependents ??= []).push(watch);
	}
	const own = watches.get(key);
	if (own !== undefined) update(state, own, false);
	if (dependents !== undefined) for (const watch of dependents) update(state, watch, true);
}

/**
 * Makes `watch.last` the present value. A change that the target's event has yet to report, as in
 * Deferred mode, is fired now so that it is not lost.
 */
function catchUp(state: State, watch: Watch): void {
	if (watch.listener !== undefined) fireIfChanged(state, watch);
	else if (!isWriteOnly(state, watch.name)) watch.last = peek(state, watch);
}

/** The `__newindex` of a watched object. */
function writeWatched(object: Table, key: unknown, value: unknown): void {
	const state = metaOf(object) as State;
	const watch = state.watcher!.watches.get(key);
	if (watch === undefined) return write(object, key, value);
	catchUp(state, watch);
	if (!isCurrent(state, watch)) return;
	write(object, key, value);
	if (isWriteOnly(state, key)) fire(watch, value);
	else update(state, watch, false);
}

function watcherOf(state: State): Watcher {
	if (state.watcher === undefined) {
		state.watcher = { watches: new Map(), intercepted: new Set(), write: writeWatched, onFieldWritten };
		chooseAccess(state);
	}
	return state.watcher;
}

/** The watch on a name, which starts on first use. */
export function watchOf(state: State, name: unknown, signal?: Emitter): Watch {
	const watcher = watcherOf(state);
	let watch = watcher.watches.get(name);
	if (watch === undefined) {
		watch = { name, signals: [signal ?? new Signal(state.shape.name, name)] };
		watcher.watches.set(name, watch);
		intercept(state, watcher, name);
		catchUp(state, watch);
		follow(state, watch, true);
	}
	return watch;
}

/** Looks at every watched name again, after an inheritance or a redirect has changed what they mean. */
export function refreshWatches(state: State): void {
	for (const watch of listWatches(state)) update(state, watch, true);
}

/** Stops watching, and returns the watches so that their signals can be closed or handed on. */
export function stopWatching(state: State): Watch[] {
	const watches = listWatches(state);
	for (const watch of watches) stopListening(watch);
	state.watcher?.watches.clear();
	return watches;
}

/** Takes over a super's watches. Their listeners hear a change if the child's value won. */
export function adoptWatches(state: State, watches: Watch[]): void {
	for (const { name, signals, last } of watches) {
		if (isDestroyed(state.object)) {
			for (const signal of signals) signal.close();
			continue;
		}
		const watch = watchOf(state, name, signals[0]);
		for (const signal of signals) if (!watch.signals.includes(signal)) watch.signals.push(signal);
		if (!isWriteOnly(state, name) && !isSame(watch.last, last)) {
			for (const signal of signals) signal.fire(watch.last, last);
		}
	}
}
