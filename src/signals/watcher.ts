/**
 * Starts, wires and stops an object's watches. A name is watched only while something listens to it, or to a
 * name that depends on it.
 */
import { chooseAccess, write } from "../access/access";
import { hideField, revealField } from "../core/fields";
import { findOwnState, isDestroyed, type Own, ownState, usableObject } from "../core/state";
import { isEmpty, isFrozen, isInstance, isSame, joined, type Table, weakly, weakMap } from "../core/tables";
import type { Property } from "../properties/property";
import { noteInputs } from "./inputs";
import { connect, createSignal } from "./signal";
import { addDependencies, addFieldsRead, addSource, eventOn, presentTarget } from "./sources";
import {
	announce,
	type ChangedSignal,
	findWatch,
	isBehind,
	isBound,
	isWriteOnly,
	peek,
	refuseRunawayWrite,
	tell,
	UNREADABLE,
	type Watch,
	type WatchState,
} from "./watch";

const MAX_REREADS = 1000;

function leaveTarget(watch: Watch): void {
	const targetConnection = watch.targetConnection;
	watch.targetConnection = undefined;
	watch.targetSignal = undefined;
	watch.target = undefined;
	if (targetConnection) targetConnection.Disconnect();
}

/** Moves our connection to the present target. Returns whether it had to. */
function follow(watch: Watch): boolean {
	const { state, name, property } = watch;
	const binding = property && property.binding;
	const target = presentTarget(state.object, name, property !== undefined, binding);
	if (watch.isStopped) return false;
	// Roblox cuts a connection when the script that it was made for ends.
	if (isSame(target, watch.target) && (!watch.targetConnection || watch.targetConnection.Connected)) return false;
	if (isInstance(target) && !isInstance(watch.target)) state.listener!.wiring += 1;
	leaveTarget(watch);
	watch.target = target;
	const onChange = (): void => update(watch);
	const other = usableObject(target);
	if (isInstance(target)) {
		const event = eventOn(target, name, binding);
		watch.targetConnection = event && event.Connect(onChange);
	} else if (other && !isFrozen(other) && !isDestroyed(other)) {
		watch.targetSignal = changedSignal(other, binding ? binding.member : name);
		watch.targetConnection = connect(watch.targetSignal, onChange, false) as unknown as Watch["targetConnection"];
	}
	return true;
}

/** Makes the watch a dependent of these names, and of no others. */
function setSources(watch: Watch, names: Set<unknown>): void {
	const previous = watch.sources;
	const sources = new Set<Watch>();
	for (const name of names) {
		if (name === watch.name || watch.isStopped) continue;
		const source = startWatch(watch.state, name);
		if (!previous || !previous.has(source)) watch.state.listener!.wiring += 1;
		source.dependents ??= new Set();
		source.dependents.add(watch);
		sources.add(source);
	}
	watch.sources = isEmpty(sources) ? undefined : sources;
	if (!previous) return;
	for (const source of previous) {
		if (sources.has(source) || !source.dependents) continue;
		source.dependents.delete(watch);
		if (isEmpty(source.dependents)) source.dependents = undefined;
		stopIfUnused(source);
	}
}

/**
 * Works out again which names the watch depends on. `dependsOn` is followed only from a watch that has listeners, and
 * then all the way down. Otherwise names that depend on each other would keep each other watched for ever.
 */
export function rewire(watch: Watch): void {
	const { state, name } = watch;
	const property = typeIs(name, "table") ? (name as Property) : state.shape.properties.get(name);
	watch.property = property;
	if (watch.isStopped || (!property && !watch.sources)) return;
	const names = new Set<unknown>();
	if (!watch.signals.isEmpty()) addDependencies(names, state.shape.properties, name);
	const binding = property && property.binding;
	if (binding) addFieldsRead(names, state, binding.target);
	if (binding && binding.within !== undefined) addSource(names, binding.within);
	setSources(watch, names);
}

/**
 * Lists the watches that depend on a changed one, and finds their targets again. Only bound watches need recursion,
 * since `rewire` has followed `dependsOn` all the way.
 */
function addDependents(found: Watch[], listed: Set<Watch>, dependents: Set<Watch>): void {
	for (const dependent of table.clone(dependents)) {
		if (listed.has(dependent)) continue;
		listed.add(dependent);
		found.push(dependent);
		dependent.isDue = true;
		if (!isBound(dependent)) continue;
		rewire(dependent);
		follow(dependent);
		if (dependent.dependents) addDependents(found, listed, dependent.dependents);
	}
}

/** Call this when the value may have changed. */
export function update(watch: Watch, isQuiet?: boolean, isForced?: boolean): void {
	if (watch.isStopped) return;
	const mayHaveTarget = watch.property === undefined || watch.target !== undefined || isBound(watch);
	if (mayHaveTarget && follow(watch)) rewire(watch);
	if (!watch.dependents) {
		announce(watch, isQuiet, isForced);
		return;
	}
	// The dependents find their new targets before any listener runs, because a listener may change a value on one of
	// those.
	const dependents: Watch[] = [];
	addDependents(dependents, new Set(), watch.dependents);
	announce(watch, isQuiet, isForced);
	for (const dependent of dependents) announce(dependent, isQuiet);
}

/**
 * Announces a change that the listeners have not heard, before a new listener connects or the object is destroyed. With
 * `isDue`, only a change that it accepts is announced.
 */
export function reread(watch: Watch, isDue?: (watch: Watch) => boolean): void {
	// This is a loop because the listeners may change the value again without announcing it.
	for (const _ of $range(1, MAX_REREADS)) {
		if ((isDue && !isDue(watch)) || !isBehind(watch)) return;
		update(watch, true);
	}
}

function onStored(state: Own, key: unknown): void {
	update(findWatch(state as Own<WatchState>, key)!);
}

/** The `__newindex` of a watched object. */
function writeWatched(object: Table, key: unknown, value: unknown): void {
	const state = findOwnState<WatchState>(object);
	const watch = state && findWatch(state, key);
	if (!watch) {
		write(object, key, value);
		return;
	}
	refuseRunawayWrite(watch);
	// If the old value was never announced, the listeners hear it first. That is skipped where a setter is writing its
	// own property again.
	if (!watch.isMidWrite && isBehind(watch)) {
		update(watch, true);
		if (isFrozen(object)) return;
	}
	watch.isMidWrite = true;
	if (!watch.property) {
		write(object, key, value);
		// A field that was stored has been announced already. This is for a write that was redirected.
		if (watch.isMidWrite || watch.target !== undefined) update(watch);
		return;
	}
	// A setter may store the value and then throw, and its listeners must hear all the same.
	const [ok, result] = pcall(watch.property.write, object, value);
	// A handler may have ended this watch, and begun another.
	const current = watch.isStopped ? findWatch(state!, key) : watch;
	if (current) {
		if (ok && isWriteOnly(current.property)) tell(current, current.property!.handlers.coerce ? result : value);
		update(current);
	}
	if (!ok) error(result, 0);
}

function startWatch(state: Own<WatchState>, name: unknown): Watch {
	if (!state.listener) {
		state.listener = { keys: new Map(), count: 0, wiring: 0, onStored, write: writeWatched };
		chooseAccess(state);
	}
	let watch = state.listener.keys.get(name);
	if (!watch) {
		watch = { state, name, signals: [], isDue: false, isMidWrite: false, isStopped: false };
		state.listener.keys.set(name, watch);
		state.listener.count += 1;
		hideField(state, name);
		rewire(watch);
		follow(watch);
	}
	return watch;
}

/** Ends a watch, and leaves the object as it was before. */
export function stopWatch(watch: Watch): void {
	if (watch.isStopped) return;
	const { state, name } = watch;
	const watcher = state.listener!;
	watch.isStopped = true;
	for (const signal of watch.signals) signal.watch = undefined;
	watch.signals = [];
	watcher.keys.delete(name);
	watcher.count -= 1;
	if (!isFrozen(state.object)) revealField(state, name);
	if (watcher.count === 0) {
		state.listener = undefined;
		if (state.hidden && isEmpty(state.hidden)) state.hidden = undefined;
		chooseAccess(state);
	}
	leaveTarget(watch);
	if (watch.sources) setSources(watch, new Set());
}

function stopIfUnused(watch: Watch): void {
	if (watch.signals.isEmpty() && !watch.dependents) stopWatch(watch);
}

/** Makes sure that a signal which is getting a handler hears of changes from now on. */
export function listen(signal: ChangedSignal): void {
	const state = findOwnState<WatchState>(usableObject(signal.object));
	const earlier = state && findWatch(state, signal.key);
	if (earlier) {
		if (follow(earlier)) rewire(earlier);
		if (earlier.sources) for (const source of earlier.sources) follow(source);
		reread(earlier);
	}
	if (signal.watch || signal.closed) return;
	const object = isDestroyed(signal.object) ? undefined : usableObject(signal.object);
	const watch = object && startWatch(ownState<WatchState>(object, signal.key), signal.key);
	if (!watch || watch.isStopped) {
		signal.closed = true;
		return;
	}
	const isFirst = watch.signals.isEmpty();
	signal.watch = watch;
	watch.signals = joined(watch.signals, [signal]);
	if (!isFirst) return;
	rewire(watch);
	if (isWriteOnly(watch.property)) return;
	noteInputs(watch);
	// A getter may throw while the object is half built, so this read gives no warning.
	const value = peek(watch, true);
	watch.last = value !== UNREADABLE ? value : undefined;
}

function stopListening(signal: ChangedSignal): void {
	const watch = signal.watch;
	if (!watch) return;
	signal.watch = undefined;
	// A new list, as `tell` may be walking the old one.
	watch.signals = table.clone(watch.signals);
	watch.signals.remove(watch.signals.indexOf(signal));
	if (!watch.signals.isEmpty()) return;
	watch.last = undefined;
	watch.inputs = undefined;
	if (watch.dependents) rewire(watch);
	stopIfUnused(watch);
}

/** The object's signals, by name. */
export function signalsOf(state: WatchState): Map<unknown, ChangedSignal> {
	let signals = state.changedSignals && state.changedSignals.value;
	if (!signals) {
		signals = weakMap<unknown, ChangedSignal>("v");
		state.changedSignals = weakly(signals);
	}
	return signals;
}

export function changedSignal(object: Table, name: unknown): ChangedSignal {
	const state = ownState<WatchState>(object, "GetPropertyChangedSignal");
	const signals = signalsOf(state);
	let signal = signals.get(name);
	if (!signal) {
		signal = createSignal(state.shape.name, name) as ChangedSignal;
		signal.object = object;
		signal.siblings = signals;
		signal.onConnect = listen;
		signal.onIdle = stopListening;
		signals.set(name, signal);
	}
	return signal;
}
