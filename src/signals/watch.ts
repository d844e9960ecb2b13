/**
 * A Watch follows one name of one object. Every kind of change ends in `announce`, which compares the value with
 * the last one that listeners heard, so a change that is noticed twice fires once.
 */
import { readPlain } from "../access/access";
import type { ClassState } from "../class/shape";
import { caution, toFailure } from "../core/errors";
import type { FieldListener, FieldState } from "../core/fields";
import { messages } from "../core/messages";
import type { Own } from "../core/state";
import { isTable, type Table, type Weak } from "../core/tables";
import { tryReadFrom } from "../properties/bindings";
import type { Property } from "../properties/property";
import { drain, fire, post, refuseRunaway, type Signal } from "./signal";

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
	/** The value on the target when it was last looked at. */
	onTarget?: unknown;
	/** Set from when something that it depends on changes until it is next looked at. */
	isStale: boolean;
	/** Likewise, from when a write to it begins. */
	isMidWrite: boolean;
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

export function isBound(watch: Watch): boolean {
	return watch.property !== undefined && watch.property.binding !== undefined;
}

export function findWatch(state: WatchState, name: unknown): Watch | undefined {
	return state.listener !== undefined ? state.listener.keys.get(name) : undefined;
}

export function readTarget(watch: Watch): unknown {
	const binding = watch.property && watch.property.binding;
	const member = binding !== undefined ? binding.member : watch.name;
	const [ok, value] = tryReadFrom(watch.target as Table, member, binding && binding.isAttribute);
	return ok ? value : undefined;
}

/** Whether the target has changed and its event has yet to run, as happens in Deferred mode. */
export function isBehindTarget(watch: Watch): boolean {
	return watch.link !== undefined && !isSame(readTarget(watch), watch.onTarget);
}

/** The watch, or one of its sources, if it is behind its target. */
export function findBehind(watch: Watch): Watch | undefined {
	if (isBehindTarget(watch)) return watch;
	if (watch.sources !== undefined) for (const source of watch.sources) if (isBehindTarget(source)) return source;
	return undefined;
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
	// The read may see a change whose event has yet to run, and that is undone before it does.
	if (findBehind(watch) !== undefined) watch.isStale = true;
	const [ok, result] = xpcall(valueOf, toFailure, watch);
	if (!ok && !isQuiet) caution(watch.state.shape.name, watch.name, messages.getterFailed.format(result.traceback));
	return $tuple(ok, result);
}

/** Refuses a write before it is stored, where the listeners write for ever. A super's signal refuses it afterwards. */
export function refuseRunawayWrite(watch: Watch): void {
	const signal = watch.signals[0];
	if (signal !== undefined && signal.isRunaway) refuseRunaway(signal);
}

export function tell(watch: Watch, value: unknown): void {
	const { signals, last } = watch;
	refuseRunawayWrite(watch);
	watch.last = value;
	if (watch.isUnheard) watch.isUnheard = false;
	if (signals.size() === 1) {
		fire(signals[0], value, last);
	} else {
		for (const signal of signals) post(signal, value, last);
		for (const signal of signals) drain(signal);
	}
}

export function announce(watch: Watch, isQuiet: boolean, isForced?: boolean): void {
	watch.isStale = false;
	watch.isMidWrite = false;
	if (watch.signals.isEmpty() || isWriteOnly(watch.property)) return;
	const [ok, value] = peek(watch, isQuiet);
	if (ok && (isForced || watch.isUnheard || !isSame(value, watch.last))) tell(watch, value);
}

/**
 * Marks and lists what depends on a watch. `dependsOn` is followed all the way already, so the only second step is
 * from a field that decides a target, by way of the property that is bound to it.
 */
export function markDependents(watch: Watch): Watch[] {
	const marked: Watch[] = [];
	for (const dependent of watch.dependents!) {
		marked.push(dependent);
		if (dependent.dependents === undefined || !isBound(dependent)) continue;
		for (const further of dependent.dependents) marked.push(further);
	}
	for (const dependent of marked) dependent.isStale = true;
	return marked;
}
