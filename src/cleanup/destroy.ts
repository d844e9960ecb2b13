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
import { toFailure } from "../core/errors";
import type { Job, Kind, State, Trash } from "../core/model";
import { failReceiver, isDestroyed, liveObject, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import type { Arguments } from "../core/varargs";
import { leaks, untrack } from "../debug/leaks";
import { stopWatching } from "../signals/watcher";
import { cleanAs, reportFailure } from "./clean";
import { hooksOf, runHooks } from "./hooks";
import { URGENT } from "./kinds";
import { beginRun, enclosingRun, endRun } from "./runs";
import { skipSpentItems } from "./slots";
import { sweep } from "./sweep";
import { entomb } from "./tombstone";

/** Before the items, a job's cursor is one of these. */
const enum Stage {
	Hooks = -2,
	Announced = -1,
}

/** Luau allows about 200 nested protected calls, and each Destroy inside another uses a few. */
const MAX_DEPTH = 48;

/** Whether the object's destroying signal has fired, or is firing. */
export function hasAnnounced(state: State): boolean {
	return state.job !== undefined && state.job.cursor !== Stage.Hooks;
}

/** The object's job, unless a living thread is doing it already. */
function claim(object: Table, thread: thread, args?: Arguments): Job | undefined {
	const state = stateOf(object, "Destroy");
	let job = state.job;
	if (job === undefined) {
		job = { state, thread, cursor: Stage.Hooks, item: false };
		const hooks = hooksOf(state);
		if (hooks !== undefined) job.hooks = { list: hooks, started: 0, args };
		state.job = job;
	} else {
		if (coroutine.status(job.thread) !== "dead") return undefined;
		job.thread = thread;
	}
	return job;
}

function closeSignals(state: State): void {
	if (state.destroying !== undefined) for (const signal of state.destroying) signal.close();
	if (state.watcher === undefined) return;
	for (const watch of stopWatching(state)) {
		for (const signal of watch.signals) signal.close();
	}
}

function takeUrgent(trash: Trash, from: number): defined | undefined {
	for (const place of $range(from, trash.items.size() - 1)) {
		const item = trash.items[place];
		if (item === false || !URGENT.has(trash.kinds.get(item))) continue;
		trash.firstUrgent = place + 1;
		return item;
	}
	trash.firstUrgent = undefined;
	return undefined;
}

/** The Classify object that an item is, if its Destroy is the built-in one. */
function asChild(item: defined): Table | undefined {
	const object = liveObject(item);
	if (object === undefined || object.get("Destroy") !== builtins.get("Destroy")) return undefined;
	return table.isfrozen(object) ? undefined : object;
}

/** Cleans the listed items until none is left, or until one is a Classify object: then it returns that one's job. */
function cleanItems(job: Job, trash: Trash): Job | undefined {
	const { items, kinds } = trash;
	while (true) {
		let item = trash.firstUrgent !== undefined ? takeUrgent(trash, trash.firstUrgent) : undefined;
		if (item === undefined) {
			item = items[job.cursor];
			if (item === undefined) return undefined;
			job.cursor += 1;
		}
		const kind = kinds.get(item);
		if (!kind) continue;
		kinds.set(item, false);
		job.item = item;
		const child = kind === "Destroy" ? asChild(item) : undefined;
		if (child === undefined) {
			cleanAs(kind as Kind, item);
		} else {
			const childJob = claim(child, job.thread);
			if (childJob !== undefined) return childJob;
		}
	}
}

/** Cleaning may fill more fields, so this goes on until a sweep finds nothing new. */
function cleanEverything(job: Job): Job | undefined {
	const state = job.state;
	do {
		const childJob = state.trash !== undefined ? cleanItems(job, state.trash) : undefined;
		if (childJob !== undefined) return childJob;
	} while (sweep(state, false));
	return undefined;
}

/** Takes a job to its end, or to an owned object that must go first: then it returns that one's job. */
function advance(job: Job): Job | undefined {
	const state = job.state;
	if (job.cursor === Stage.Hooks) {
		if (job.hooks !== undefined) runHooks(job, job.hooks);
		job.cursor = Stage.Announced;
		if (state.destroying !== undefined) for (const signal of state.destroying) signal.fire();
	}
	if (job.cursor === Stage.Announced) {
		job.cursor = 0;
		closeSignals(state);
		if (state.trash?.slots !== undefined) skipSpentItems(state.trash, state.trash.slots);
		sweep(state, true);
	} else {
		// The last item is an object that is still alive if its thread was cancelled.
		const child = asChild(job.item);
		const childJob = child !== undefined ? claim(child, job.thread) : undefined;
		if (childJob !== undefined) return childJob;
	}

	// One protected call serves all the items. After an error, it is made again for the rest.
	while (true) {
		const [ok, result] = xpcall(cleanEverything, toFailure, job);
		if (ok && result !== undefined) return result;
		if (ok) break;
		// An error with no item under way, such as a stack overflow, would only come again.
		if (job.item === false) error(result.thrown, 0);
		reportFailure(state.shape.name, "Destroy", job.item, result);
		job.item = false;
	}

	closeSignals(state); // those that the items asked for
	if (leaks.recorded) untrack(state.object);
	entomb(state);
	return undefined;
}

/** Owned objects go on a list of our own, not the call stack, so that a chain can be of any length. */
function finish(root: Job): void {
	let child = advance(root);
	if (child === undefined) return;
	const owners = [root];
	let job = child;
	while (true) {
		child = advance(job);
		if (child !== undefined) {
			owners.push(job);
			job = child;
			continue;
		}
		const owner = owners.pop();
		if (owner === undefined) return;
		if (job.failure !== undefined) reportFailure(owner.state.shape.name, "Destroy", owner.item, job.failure);
		job = owner;
	}
}

/** The list may grow while it is walked. Their callers have returned, so a hook's error can only be a warning. */
function finishPostponed(jobs: Job[]): void {
	for (const [, job] of ipairs(jobs)) {
		const { object, shape } = job.state;
		finish(job);
		if (job.failure !== undefined) reportFailure(shape.name, "Destroy", object, job.failure);
	}
}

export function destroy(value: unknown, args?: Arguments): void {
	const object = liveObject(value);
	if (object === undefined) return isDestroyed(value) ? undefined : failReceiver(value, "Destroy");

	const thread = coroutine.running();
	const outer = enclosingRun(thread);
	if (outer !== undefined && outer.depth === MAX_DEPTH) {
		const postponed = claim(object, outer.thread, args);
		if (postponed !== undefined) (outer.postponed ??= []).push(postponed);
		return;
	}

	const job = claim(object, thread, args);
	if (job === undefined) return;
	beginRun(job, outer);
	finish(job);
	if (job.postponed !== undefined) finishPostponed(job.postponed);
	endRun(job);
	if (job.failure !== undefined) error(job.failure.thrown, 0);
}
