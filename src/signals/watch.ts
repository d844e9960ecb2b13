/**
 * A Watch follows one name of one object. Every kind of change ends in `announce`, which compares the value with
 * the last one that listeners heard, so a change that is noticed twice fires once.
 */
import { readPlain } from "../access/access";
import type { ClassState } from "../class/shape";
import { warnAtCaller, toFailure } from "../core/errors";
import type { FieldListener, FieldState } from "../core/fields";
import { messages } from "../core/messages";
import type { Own } from "../core/state";
import { isSame, type Table, type Weak } from "../core/tables";
import type { Property } from "../properties/property";
import { type Inputs, noteInputs } from "./inputs";
import { drain, fire, post, refuseRunaway, type Signal } from "./signal";

export interface Watch {
	readonly state: Own<WatchState>;
	readonly name: unknown;
	property?: Property;
	/**
	 * The signals for this name that have handlers. There is more than one only if a super had its own before
	 * `_inherit`.
	 */
	signals: ChangedSignal[];
	/** The value that the listeners heard last. */
	last?: unknown;
	/**
	 * `sources` are the watches on the names that this value or its target depends on. `dependents` are the watches
	 * that depend on this one.
	 */
	sources?: Set<Watch>;
	dependents?: Set<Watch>;
	/** What the value is bound or redirected to, and our connection to that target's signal. */
	target?: unknown;
	targetConnection?: { readonly Connected: boolean; Disconnect(): void };
	/** If the target is another Classify object, the signal that `targetConnection` is connected to. */
	targetSignal?: ChangedSignal;
	/** Whether a source has changed since this value was last read for its listeners. */
	isDue: boolean;
	inputs?: Inputs;
	/** True from when a write to this name begins until its change is announced. */
	isMidWrite: boolean;
	isStopped: boolean;
	/** Whether the class has ever called `_notifyChanged` for it. */
	wasNotified?: true;
}

export interface ChangedSignal extends Signal {
	/** The object that the signal was made for. `_inherit` may since have made that an alias of another. */
	object: Table;
	/** All the object's signals, by name. The object holds this table weakly, so each signal keeps it alive. */
	siblings: Map<unknown, ChangedSignal>;
	watch?: Watch;
}

interface Watcher extends FieldListener {
	readonly keys: Map<unknown, Watch>;
	count: number;
	/**
	 * Goes up whenever a watch gains a source, or an Instance becomes its target. That tells `Inputs` when to list them
	 * again.
	 */
	wiring: number;
}

export interface WatchState extends ClassState, Omit<FieldState, "shape"> {
	listener?: Watcher;
	/** By name. A signal lasts while it has handlers or somebody holds it. */
	changedSignals?: Weak<Map<unknown, ChangedSignal>>;
}

export function isWriteOnly(property: Property | undefined): boolean {
	return property !== undefined && property.peek === undefined;
}

export function isBound(watch: Watch): boolean {
	return watch.property !== undefined && watch.property.binding !== undefined;
}

export function findWatch(state: WatchState, name: unknown): Watch | undefined {
	return state.listener ? state.listener.keys.get(name) : undefined;
}

function valueOf(watch: Watch): unknown {
	const { state, property } = watch;
	return property ? property.peek!(state.object) : readPlain(state.object, watch.name);
}

/** What `peek` gives where the getter threw. */
export const UNREADABLE = {};

function peekProtected(watch: Watch, isQuiet?: boolean): unknown {
	const [ok, result] = xpcall(valueOf, toFailure, watch);
	if (!ok && !isQuiet) warnAtCaller(watch.state.shape.name, watch.name, messages.getterFailed, result.traceback);
	return ok ? result : UNREADABLE;
}

/** Reads without `onRead`. It warns of a getter that throws, unless `isQuiet`. */
export function peek(watch: Watch, isQuiet?: boolean): unknown {
	const { state, property } = watch;
	// Most values are in a field, which can be read with no protected call.
	let value: unknown;
	if (!property) value = state.hidden && state.hidden.get(watch.name);
	else if (property.onlyReadsField) value = rawget(state.object, property.field);
	return value !== undefined ? value : peekProtected(watch, isQuiet);
}

/** Whether anything listens to a watch that has a value to compare. */
function isHeard(watch: Watch): boolean {
	return !watch.signals.isEmpty() && !isWriteOnly(watch.property);
}

/**
 * Throws before a write is stored, if the listeners are writing for ever. A signal that came from a super throws after
 * the write instead.
 */
export function refuseRunawayWrite(watch: Watch): void {
	const signal = watch.signals[0];
	if (signal !== undefined && signal.passedLimit !== false) refuseRunaway(signal);
}

export function tell(watch: Watch, value: unknown): void {
	const { signals, last } = watch;
	refuseRunawayWrite(watch);
	watch.last = value;
	if (signals.size() === 1) {
		fire(signals[0], value, last);
	} else {
		for (const signal of signals) post(signal, value, last);
		for (const signal of signals) drain(signal);
	}
}

export function announce(watch: Watch, isQuiet?: boolean, isForced?: boolean): void {
	watch.isMidWrite = false;
	if (!isHeard(watch)) return;
	noteInputs(watch);
	const value = peek(watch, isQuiet);
	if (value !== UNREADABLE && (isForced || !isSame(value, watch.last))) tell(watch, value);
}

/** Whether the value has changed unannounced: it was stored directly, or its Instance's event has yet to run. */
export function isBehind(watch: Watch): boolean {
	if (!isHeard(watch)) return false;
	const value = peek(watch, true);
	// A getter that returns a new table each time always looks changed, so the value counts only if a second read
	// agrees.
	return !isSame(value, watch.last) && value !== UNREADABLE && isSame(value, peek(watch, true));
}
