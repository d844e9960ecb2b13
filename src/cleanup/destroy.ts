/**
 * What happens on Destroy:
 *
 * 1. The hooks run.
 * 2. The destroying signal fires, and the object's signals close.
 * 3. Connections and threads are cleaned.
 * 4. The other marked trash is cleaned, in the order marked.
 * 5. The other owned fields are cleaned.
 * 6. The object is emptied and frozen.
 *
 * Any step may throw, yield, call Destroy or have its thread cancelled. So progress is kept in a Job, and
 * moves on before each piece of the user's code runs.
 */
import { builtins } from "../core/builtins";
import { type Failure, toFailure } from "../core/errors";
import type { Job, State } from "../core/model";
import { failReceiver, isDestroyed, liveObject, stateOf } from "../core/state";
import { type Table, withMetatable } from "../core/tables";
import { type Arguments, callWith } from "../core/varargs";
import { leaks, untrack } from "../debug/leaks";
import { stopWatching } from "../signals/watcher";
import { cleanAs, reportFailure } from "./clean";
import { hooksOf } from "./hooks";
import { isUrgent, kindOf } from "./kinds";
import { beginRun, enclosingRun, endRun } from "./runs";
import { goneInstances, sweep } from "./sweep";
import { entomb } from "./tombstone";
import { CLEANED, countAsCleaned } from "./trash";

const enum Stage {
	Hooks,
	Signal,
	Items,
}

/** Luau allows about 200 nested protected calls, and each Destroy inside another uses a few. */
const MAX_DEPTH = 48;

/** Whether the object's destroying signal has fired, or is firing. */
export function hasAnnounced(state: State): boolean {
	return state.job !== undefined && state.job.stage !== Stage.Hooks;
}

/** The object's job, unless a living thread is doing it already. */
function claim(object: Table, thread: thread, args?: Arguments): Job | undefined {
	const state = stateOf(object, "Destroy");
	const job = state.job;
	if (job !== undefined) {
		if (coroutine.status(job.thread) !== "dead") return undefined;
		job.thread = thread;
		return job;
	}
	const fresh: Job = { state, thread, stage: Stage.Hooks, cursor: 0 };
	const hooks = hooksOf(state);
	if (hooks !== undefined) {
		fresh.hooks = hooks;
		fresh.args = args;
	}
	state.job = fresh;
	return fresh;
}

function runHooks(job: Job): void {
	const { state, hooks } = job;
	while (hooks !== undefined && job.cursor < hooks.size()) {
		const hook = hooks[job.cursor];
		job.cursor += 1;
		const [ok, failure] = xpcall(callWith, toFailure, hook, job.args, state.object);
		// A hand-written Destroy often ends by removing the metatable.
		if (!table.isfrozen(state.object)) withMetatable(state.object, state);
		if (ok) continue;
		// Only one error can reach the caller.
		if (job.failure === undefined) job.failure = failure;
		else reportFailure(state.shape.name, "_onDestroy", state.object, failure);
	}
}

function closeSignals(state: State): void {
	if (state.destroying !== undefined) for (const signal of state.destroying) signal.close();
	if (state.watcher === undefined) return;
	for (const watch of stopWatching(state)) {
		for (const signal of watch.signals) signal.close();
	}
}

/** An item that a slot has cleaned may still be in a field. */
function skipSpentItems({ trash }: State): void {
	if (trash?.slots === undefined) return;
	for (const [, item] of trash.slots.spent) if (!trash.places.has(item)) countAsCleaned(trash, item);
}

/** The place of the next item to clean: a connection or thread if any is left, or else the oldest. */
function nextPlace(job: Job): number | undefined {
	const trash = job.state.trash;
	if (trash === undefined) return undefined;
	const items = trash.items;
	if (trash.firstUrgent !== undefined) {
		for (const place of $range(trash.firstUrgent, items.size() - 1)) {
			if (!isUrgent(kindOf(items[place]))) continue;
			trash.firstUrgent = place + 1;
			return place;
		}
		trash.firstUrgent = undefined;
	}
	for (const place of $range(job.cursor, items.size() - 1)) {
		if (items[place] === false) continue;
		job.cursor = place + 1;
		return place;
	}
	return undefined;
}

/** The Classify object that an item is, if its Destroy is the built-in one. */
function asChild(item: defined): Table | undefined {
	const object = liveObject(item);
	return object?.get("Destroy") === builtins.get("Destroy") && !table.isfrozen(object!) ? object : undefined;
}

/** Cleans items until none is left, or until one is a Classify object: then it returns that one's job. */
function cleanItems(job: Job): Job | undefined {
	const state = job.state;
	while (true) {
		const place = nextPlace(job);
		if (place === undefined) {
			// Cleaning may have filled more fields, so this goes on until a sweep finds nothing new.
			if (sweep(state, false)) continue;
			return undefined;
		}
		const trash = state.trash!;
		const item = trash.items[place] as defined;
		trash.items[place] = false;
		trash.places.set(item, CLEANED);
		const child = asChild(item);
		if (child !== undefined) {
			job.child = child;
			const childJob = claim(child, job.thread);
			if (childJob !== undefined) return childJob;
		} else if (!goneInstances.has(item)) {
			cleanAs(kindOf(item), item, state.shape.name, "Destroy");
		}
	}
}

/** Takes a job to its end, or to an owned object that must go first: then it returns that one's job. */
function advance(job: Job): Job | undefined {
	const state = job.state;
	if (job.stage === Stage.Hooks) {
		runHooks(job);
		job.stage = Stage.Signal;
		if (state.destroying !== undefined) for (const signal of state.destroying) signal.fire();
	}
	if (job.stage === Stage.Signal) {
		job.stage = Stage.Items;
		job.cursor = 0;
		closeSignals(state);
		skipSpentItems(state);
		sweep(state, true);
	}

	// A child is still alive here only if its thread was cancelled, or is another one.
	const interrupted = job.child !== undefined ? liveObject(job.child) : undefined;
	const childJob = (interrupted !== undefined ? claim(interrupted, job.thread) : undefined) ?? cleanItems(job);
	if (childJob !== undefined) return childJob;

	closeSignals(state); // those that the items asked for
	if (leaks.recorded) untrack(state.object);
	entomb(state);
	return undefined;
}

/** Owned objects go on a list of our own, not the call stack, so that a chain can be of any length. */
function finish(root: Job): void {
	let job = root;
	let owners: Job[] | undefined;
	while (true) {
		const child = advance(job);
		if (child !== undefined) {
			(owners ??= []).push(job);
			job = child;
			continue;
		}
		const owner = owners?.pop();
		if (owner === undefined) return;
		if (job.failure !== undefined) reportFailure(owner.state.shape.name, "Destroy", owner.child, job.failure);
		job = owner;
	}
}

export function destroy(value: unknown, args?: Arguments): void {
	const object = liveObject(value);
	if (object === undefined) return isDestroyed(value) ? undefined : failReceiver(value, "Destroy");

	const thread = coroutine.running();
	const outer = enclosingRun(thread);
	const tooDeep = outer !== undefined && outer.depth >= MAX_DEPTH;
	const job = claim(object, tooDeep ? outer.thread : thread, args);
	if (job === undefined) return;
	if (tooDeep) {
		(outer.postponed ??= []).push(job);
		return;
	}

	const run = beginRun(object, thread, outer);
	finish(job);
	// The list may grow while it is walked.
	for (let index = 0; run.postponed !== undefined && index < run.postponed.size(); index++) {
		const postponed = run.postponed[index];
		const { object: postponedObject, shape } = postponed.state;
		finish(postponed);
		if (postponed.failure !== undefined) reportFailure(shape.name, "Destroy", postponedObject, postponed.failure);
	}
	endRun(run);
	if (job.failure !== undefined) error((job.failure as Failure).thrown, 0);
}
