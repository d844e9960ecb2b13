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
import { toFailure } from "../core/errors";
import type { Job, State } from "../core/model";
import { failReceiver, isDestroyed, liveObject, metaOf, ownState, stateOf } from "../core/state";
import { roomForFour, type Table } from "../core/tables";
import type { Arguments } from "../core/varargs";
import { stopWatching } from "../signals/watcher";
import { reportFailure } from "./clean";
import { hooksOf, mayHaveHooks, runHooks } from "./hooks";
import { asChild, cleanItems } from "./items";
import { enclosingRun, LATEST, runs } from "../core/threads";
import { skipSpentItems } from "./slots";
import { hasReferences, listConnections } from "./sweep";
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

/** Gives the object's job to `thread`, unless a living thread is doing it already. */
function claim(state: State, thread: thread, args?: Arguments): Job | undefined {
	let job = state.job;
	if (job === undefined) {
		job = { thread, cursor: Stage.Hooks, item: false, done: roomForFour() as unknown as Set<defined> };
		if (mayHaveHooks(state.object, state)) job.hooks = { list: hooksOf(state), started: 0, args };
		state.job = job;
	} else {
		if (coroutine.status(job.thread) !== "dead") return undefined;
		job.thread = thread;
	}
	return job;
}

function claimChild(child: Table | undefined, thread: thread): State | undefined {
	if (child === undefined) return undefined;
	const state = stateOf(child, "Destroy");
	return claim(state, thread) !== undefined ? state : undefined;
}

function closeSignals(state: State): void {
	if (state.destroying !== undefined) for (const signal of state.destroying) signal.close();
	for (const watch of stopWatching(state)) {
		for (const signal of watch.signals) signal.close();
	}
}

/** Takes a job to its end, or to an owned object that must go first, which it claims and returns. */
function advance(state: State, job: Job): State | undefined {
	if (job.cursor === Stage.Hooks) {
		if (job.hooks !== undefined) runHooks(state, job, job.hooks);
		job.cursor = Stage.Announced;
		if (state.destroying !== undefined) for (const signal of state.destroying) signal.fire();
	}
	if (job.cursor === Stage.Announced) {
		job.cursor = 0;
		if (state.destroying !== undefined || state.watcher !== undefined) closeSignals(state);
		if (state.slots !== undefined) skipSpentItems(state.slots, job.done);
		listConnections(state, state.object, state.protectedKeys);
		if (state.hidden !== undefined) listConnections(state, state.hidden, state.protectedKeys);
		if (state.orphans !== undefined) listConnections(state, state.orphans, undefined);
	} else {
		// The last item is an object that is still alive if its thread was cancelled.
		const interrupted = claimChild(asChild(job.item), job.thread);
		if (interrupted !== undefined) return interrupted;
	}

	// One protected call serves all the items. After an error, it is made again for the rest.
	while (true) {
		const [ok, result] = xpcall(cleanItems, toFailure, state, job);
		if (ok) {
			if (result === undefined) break;
			const child = claimChild(result, job.thread);
			if (child !== undefined) return child;
		} else {
			// An error with no item under way, such as a stack overflow, would only come again.
			if (job.item === false) error(result.thrown, 0);
			if (job.item !== true) reportFailure(state.shape.name, "Destroy", job.item, result);
			job.item = false;
		}
	}

	if (state.destroying !== undefined || state.watcher !== undefined) closeSignals(state); // any that items asked for
	entomb(state.object, state);
	return undefined;
}

/** Does a whole job. Owned objects go on a list of our own, not the call stack, so a chain can be of any length. */
function finish(root: State, rootJob: Job): void {
	const first = advance(root, rootJob);
	if (first === undefined) return;
	const chain = [root, first];
	while (!chain.isEmpty()) {
		const state = chain[chain.size() - 1];
		const job = state.job!;
		const child = advance(state, job);
		if (child !== undefined) {
			chain.push(child);
			continue;
		}
		chain.pop();
		const owner = chain[chain.size() - 1];
		if (owner !== undefined && job.failure !== undefined) {
			reportFailure(owner.shape.name, "Destroy", state.object, job.failure);
		}
	}
}

/** The list may grow while it is walked. Their callers have returned, so a hook's error can only be a warning. */
function finishPostponed(states: State[]): void {
	let finished = 0;
	while (finished < states.size()) {
		const state = states[finished];
		finished += 1;
		const job = state.job!;
		finish(state, job);
		if (job.failure !== undefined) reportFailure(state.shape.name, "Destroy", state.object, job.failure);
	}
}

/** The State to destroy, for a value that has none yet. Nil if that leaves nothing to do. */
function prepare(value: unknown): State | undefined {
	const object = liveObject(value);
	if (object === undefined) return isDestroyed(value) ? undefined : failReceiver(value, "Destroy");
	const meta = metaOf(object);
	if (
		meta.object !== false ||
		hasReferences(object) ||
		mayHaveHooks(object, meta) ||
		table.isfrozen(object as object)
	) {
		return stateOf(object, "Destroy");
	}
	entomb(object, meta);
	return undefined;
}

export function destroy(value: unknown, args?: Arguments): void {
	const state = ownState(value) ?? prepare(value);
	if (state === undefined) return;

	const thread = coroutine.running();
	const outer = enclosingRun(thread);
	const outerJob = outer?.job;
	if (outerJob !== undefined && outerJob.depth === MAX_DEPTH) {
		if (claim(state, outerJob.thread, args) !== undefined) (outerJob.postponed ??= []).push(state);
		return;
	}
	const job = claim(state, thread, args);
	if (job === undefined) return;
	if (outerJob !== undefined) {
		job.outer = outer;
		job.depth = (outerJob.depth ?? 0) + 1;
	}

	const previous = runs.get(thread);
	runs.set(thread, state);
	runs.set(LATEST, state);
	finish(state, job);
	if (job.postponed !== undefined) finishPostponed(job.postponed);
	runs.set(thread, previous);
	runs.set(LATEST, outer);

	if (job.afterwards !== undefined) for (const callback of job.afterwards) task.defer(callback);
	if (job.failure !== undefined) error(job.failure.thrown, 0);
}
