/**
 * Notices changes to properties and fields. A name is watched only while something listens to it, or
 * to a name that depends on it. Every kind of change ends in `announce`, which compares the value with the last
 * one that listeners heard, so a change that is noticed twice fires once.
 */
import { chooseAccess, readPlain, write } from "../access/access";
import type { ClassState } from "../class/shape";
import { caution, toFailure } from "../core/errors";
import { type FieldListener, type FieldState, hideField, revealField } from "../core/fields";
import { messages } from "../core/messages";
import { findOwnState, liveObject, type Own, ownState } from "../core/state";
import { isEmpty, isFrozen, isTable, type Table, type Weak, weakly, weakMap } from "../core/tables";
import { tryReadFrom } from "../properties/bindings";
import type { Property } from "../properties/property";
import { connect, createSignal, drain, fire, post, refuseRunaway, type Signal } from "./signal";
import { addDependencies, addFieldsRead, eventOn, targetOf } from "./sources";

export interface Watch {
	readonly state: Own<WatchState>;
	readonly name: unknown;
	property?: Property;
	/** The signals that have handlers. There is more than one only where a super had its own. */
	signals: ChangedSignal[];
	/** The value that they heard last. */
	last?: unknown;
	/** Set where an observer has heard no value yet, because the getter threw. */
	isUnheard?: boolean;
	/** The watches on the names that decide its value or its target, and those for which it is such a name. */
	sources?: Set<Watch>;
	dependents?: Set<Watch>;
	/** What the value is bound or redirected to, and our connection to that. */
	target?: unknown;
	link?: { Disconnect(): void };
	isStopped: boolean;
}

export interface ChangedSignal extends Signal {
	/** It may have become an alias since. */
	object: Table;
	/** The table of `changedSignals`, which so lasts while any of them does. */
	siblings: Map<unknown, ChangedSignal>;
	watch?: Watch;
}

interface Watcher extends FieldListener {
	readonly keys: Map<unknown, Watch>;
	count: number;
}

export interface WatchState extends ClassState, Omit<FieldState, "shape"> {
	listener?: Watcher;
	/** By name. A signal lasts while it has handlers or somebody holds it. */
	changedSignals?: Weak<Map<unknown, ChangedSignal>>;
}

/** A table is the same only by identity. Datatypes compare by value, and NaN is no change from NaN. */
export function isSame(a: unknown, b: unknown): boolean {
	if (isTable(a)) return rawequal(a, b);
	return a === b || (a !== a && b !== b);
}

export function isWriteOnly(property: Property | undefined): boolean {
	return property !== undefined && property.peek === undefined;
}

export function findWatch(state: WatchState, name: unknown): Watch | undefined {
	return state.listener !== undefined ? state.listener.keys.get(name) : undefined;
}

function valueOf(watch: Watch): unknown {
	const { state, property } = watch;
	return property !== undefined ? property.peek!(state.object) : readPlain(state.object, watch.name);
}

/** Reads without `onRead`. Returns false if the getter threw, and warns of that unless `isQuiet`. */
export function peek(watch: Watch, isQuiet: boolean): LuaTuple<[boolean, unknown]> {
	const { state, property } = watch;
	// Most values are in a field, which can be read with no protected call.
	if (property !== undefined && property.onlyReadsField) {
		const value = rawget(state.object, property.field);
		if (value !== undefined) return $tuple(true, value);
	}
	const [ok, result] = xpcall(valueOf, toFailure, watch);
	if (!ok && !isQuiet) caution(watch.state.shape.name, watch.name, messages.getterFailed.format(result.traceback));
	return $tuple(ok, result);
}

export function tell(watch: Watch, value: unknown): void {
	const { signals, last } = watch;
	for (const signal of signals) refuseRunaway(signal);
	watch.last = value;
	if (watch.isUnheard) watch.isUnheard = false;
	if (signals.size() === 1) {
		fire(signals[0], value, last);
	} else {
		for (const signal of signals) post(signal, value, last);
		for (const signal of signals) drain(signal);
	}
}

function announce(watch: Watch, isQuiet: boolean, isForced?: boolean): void {
	if (watch.signals.isEmpty() || isWriteOnly(watch.property)) return;
	const [ok, value] = peek(watch, isQuiet);
	if (ok && (isForced || watch.isUnheard || !isSame(value, watch.last))) tell(watch, value);
}

/** Whether a change may have been made that has yet to be announced. */
function mayLag(watch: Watch): boolean {
	const property = watch.property;
	// A dependent hears after the listeners of what it depends on, and a target's event may be Deferred.
	if (property !== undefined && property.handlers.dependsOn !== undefined) return true;
	if (watch.link === undefined) return false;
	const binding = property && property.binding;
	const member = binding !== undefined ? binding.member : watch.name;
	const [, value] = tryReadFrom(watch.target as Table, member, binding && binding.isAttribute);
	return !isSame(value, watch.last);
}

/** Announces such a change now, before something happens that would lose it. */
export function catchUp(watch: Watch): void {
	if (mayLag(watch)) announce(watch, true);
}

function unlink(watch: Watch): void {
	const link = watch.link;
	watch.link = undefined;
	watch.target = undefined;
	if (link !== undefined) link.Disconnect();
}

/** Moves our connection to the present target. Returns whether that is another one. */
function follow(watch: Watch): boolean {
	const { state, name, property } = watch;
	const binding = property && property.binding;
	const target = targetOf(state.object, name, property !== undefined, binding);
	if (watch.isStopped || isSame(target, watch.target)) return false;
	unlink(watch);
	watch.target = target;
	const onChange = (): void => update(watch);
	const other = liveObject(target);
	if (typeIs(target, "Instance")) {
		const event = eventOn(target, name, binding);
		watch.link = event && event.Connect(onChange);
	} else if (other !== undefined && !isFrozen(other)) {
		const signal = changedSignal(other, binding !== undefined ? binding.member : name);
		watch.link = connect(signal, onChange, false) as unknown as Watch["link"];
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
		source.dependents ??= new Set();
		source.dependents.add(watch);
		sources.add(source);
	}
	watch.sources = isEmpty(sources as unknown as Table) ? undefined : sources;
	if (previous === undefined) return;
	for (const source of previous) {
		if (sources.has(source) || source.dependents === undefined) continue;
		source.dependents.delete(watch);
		if (isEmpty(source.dependents as unknown as Table)) source.dependents = undefined;
		stopIfUnused(source);
	}
}

/**
 * Finds again what the watch must hear about. Only one that has listeners follows `dependsOn`, and it
 * follows it all the way, so that names that depend on each other cannot keep each other watched.
 */
export function rewire(watch: Watch): void {
	const { state, name } = watch;
	const property = state.shape.properties.get(name);
	watch.property = property;
	if (watch.isStopped || (property === undefined && watch.sources === undefined)) return;
	const names = new Set<unknown>();
	if (!watch.signals.isEmpty()) addDependencies(names, state.shape.properties, name);
	if (property !== undefined && property.binding !== undefined) addFieldsRead(names, state, property.binding.target);
	setSources(watch, names);
}

/** Looks again at the names that depend on this one. */
function updateDependents(watch: Watch): void {
	if (watch.dependents === undefined) return;
	// A copy, because handlers may connect and disconnect.
	for (const dependent of table.clone(watch.dependents)) {
		const isBound = dependent.property !== undefined && dependent.property.binding !== undefined;
		if (isBound) rewire(dependent);
		const hasMoved = isBound && follow(dependent);
		announce(dependent, false);
		if (hasMoved) updateDependents(dependent);
	}
}

/** Call this when the value may have changed. */
export function update(watch: Watch, isForced?: boolean, isQuiet?: boolean): void {
	if (watch.isStopped) return;
	const isBound = watch.property === undefined || watch.property.binding !== undefined || watch.target !== undefined;
	if (isBound && follow(watch)) rewire(watch);
	announce(watch, isQuiet === true, isForced);
	updateDependents(watch);
}

function onStored(state: Own, key: unknown): void {
	update(findWatch(state as Own<WatchState>, key)!);
}

/** The `__newindex` of a watched object. */
function writeWatched(object: Table, key: unknown, value: unknown): void {
	const state = findOwnState<WatchState>(object);
	const watch = state && findWatch(state, key);
	if (watch === undefined) {
		write(object, key, value);
		return;
	}
	for (const signal of watch.signals) refuseRunaway(signal);
	if (mayLag(watch)) {
		announce(watch, true);
		if (isFrozen(object)) return;
	}
	// A setter may store the value and then throw, and its listeners must hear all the same.
	const [ok, thrown] = pcall(write, object, key, value);
	// A handler may have ended this watch, and begun another.
	const current = watch.isStopped ? findWatch(state!, key) : watch;
	if (current !== undefined) {
		if (ok && isWriteOnly(current.property)) tell(current, value);
		// A field that was stored has been announced already.
		if (current.property !== undefined || current.target !== undefined) update(current);
	}
	if (!ok) error(thrown, 0);
}

function startWatch(state: Own<WatchState>, name: unknown): Watch {
	if (state.listener === undefined) {
		state.listener = { keys: new Map(), count: 0, onStored, write: writeWatched };
		chooseAccess(state);
	}
	let watch = state.listener.keys.get(name);
	if (watch === undefined) {
		watch = { state, name, signals: [], isStopped: false };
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
		if (state.hidden !== undefined && isEmpty(state.hidden)) state.hidden = undefined;
		chooseAccess(state);
	}
	unlink(watch);
	if (watch.sources !== undefined) setSources(watch, new Set());
}

function stopIfUnused(watch: Watch): void {
	if (watch.signals.isEmpty() && watch.dependents === undefined) stopWatch(watch);
}

/** Makes sure that a signal which is getting a handler hears of changes from now on. */
export function listen(signal: ChangedSignal): void {
	if (signal.watch !== undefined) catchUp(signal.watch);
	if (signal.watch !== undefined || signal.closed) return;
	const object = liveObject(signal.object);
	const watch = object && startWatch(ownState<WatchState>(object, signal.key), signal.key);
	if (watch === undefined || watch.isStopped) {
		signal.closed = true;
		return;
	}
	const isFirst = watch.signals.isEmpty();
	signal.watch = watch;
	// A new list, as `tell` may be walking the old one.
	watch.signals = table.clone(watch.signals);
	watch.signals.push(signal);
	if (!isFirst) return;
	rewire(watch);
	if (isWriteOnly(watch.property)) return;
	// A getter may throw while the object is half built. That is no news.
	const [ok, value] = peek(watch, true);
	watch.last = ok ? value : undefined;
}

function stopListening(signal: ChangedSignal): void {
	const watch = signal.watch;
	if (watch === undefined) return;
	signal.watch = undefined;
	const others: ChangedSignal[] = [];
	for (const other of watch.signals) if (other !== signal) others.push(other);
	watch.signals = others;
	if (!others.isEmpty()) return;
	watch.last = undefined;
	if (watch.dependents !== undefined) rewire(watch);
	stopIfUnused(watch);
}

/** The object's signals, by name. */
export function signalsOf(state: WatchState): Map<unknown, ChangedSignal> {
	let signals = state.changedSignals && state.changedSignals.value;
	if (signals === undefined) {
		signals = weakMap<unknown, ChangedSignal>("v");
		state.changedSignals = weakly(signals);
	}
	return signals;
}

export function changedSignal(object: Table, name: unknown): ChangedSignal {
	const state = ownState<WatchState>(object, "GetPropertyChangedSignal");
	const signals = signalsOf(state);
	let signal = signals.get(name);
	if (signal === undefined) {
		signal = createSignal(state.shape.name, name) as ChangedSignal;
		signal.object = object;
		signal.siblings = signals;
		signal.onConnect = listen;
		signal.onIdle = stopListening;
		signals.set(name, signal);
	}
	return signal;
}
