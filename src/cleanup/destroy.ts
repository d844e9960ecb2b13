/**
 * Destroy: hooks, gather, clean, bury.
 *
 * Any of the user's code may throw, yield, call Destroy or have its thread cancelled. So progress is kept in a
 * Job, and moves on before each piece of that code runs, and another thread can take the job up.
 */
import { refreshClassValues } from "../class/shape";
import { builtins } from "../core/builtins";
import { failReceiver, findOwnState, isDestroyed, liveObject, ownState, stateOf } from "../core/state";
import { isFrozen, isReference, roomForFour, type Table } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { beginReview, endReview, type Review } from "../diagnostics/checks";
import { CALL, CONTENTS, type Method } from "../ownership/kinds";
import { declaredFor } from "../ownership/rules";
import {
	announceDestroying,
	announceLateChanges,
	closeSignals,
	hasSignals,
	type SignalState,
} from "../signals/lifecycle";
import { beginTask, enclosingTask, endTask, type Task } from "../threads/tasks";
import { bury } from "./bury";
import { clean, reportFailure } from "./clean";
import { gatherContents, gatherFields, gatherUrgent, type HolderState, type Queue } from "./gather";
import { type HookState, mayHaveHooks, prepareHooks, runHooks } from "./hooks";
import { markedItems, readEntry } from "./trash";

type DestroyState = HolderState & HookState & SignalState & { job?: Job };

interface Job extends Task, Queue {
	readonly state: DestroyState;
	step: "hooks" | "announcing" | "cleaning";
	/** How much of the queue has been taken. */
	queueTaken: number;
	/** The trash list that is being cleaned, and how much of it has been taken. */
	marked?: defined[];
	markedTaken?: number;
	/** The owned object that is being destroyed, and the job of which this one is such a part. */
	child?: Table;
	owner?: Job;
	review?: Review;
	/** The calls that were nested too deeply to start. This one does them before it returns. */
	postponed?: Job[];
}

/** Luau allows about 200 nested protected calls, and each Destroy inside another uses a few. */
const MAX_DEPTH = 48;

/** Takes a job to its end, or to an owned object that must go first, whose job it returns. */
function advance(job: Job): Job | undefined {
	const state = job.state;

	// 1. The hooks and the destroying signal, which see the object whole.
	if (job.step === "hooks") {
		if (hasSignals(state)) announceLateChanges(state);
		if (state.hooks !== undefined) {
			runHooks(state, state.hooks);
			announceLateChanges(state);
		}
		job.step = "announcing";
		if (hasSignals(state)) announceDestroying(state);
	}

	// 2. Gather the connections and threads, which go before all else.
	if (job.step === "announcing") {
		job.step = "cleaning";
		if (hasSignals(state)) closeSignals(state);
		refreshClassValues(state.shape);
		if (checks.recording !== undefined) {
			const [marked] = markedItems(state);
			job.review = beginReview(state, marked, state.hooks !== undefined);
		}
		gatherUrgent(job, state);
	}

	// 3. Clean those, then the marked trash, then the fields, until cleaning has added nothing more.
	while (true) {
		if (job.child !== undefined) {
			// Unless its thread was cancelled, the child has gone or is going by the second time that we get here.
			const childJob = claimChild(job.child, job);
			if (childJob !== undefined) return childJob;
			job.child = undefined;
		}
		const [item, method] = takeNext(job);
		if (item === undefined) break;
		if (method === "Destroy" && isChild(item)) job.child = liveObject(item);
		else clean(state.shape.name, "Destroy", item, method);
	}

	// 4. Bury.
	if (hasSignals(state)) closeSignals(state); // any that the items asked for
	if (job.review !== undefined) endReview(state, job.review, job.cleaned);
	bury(state.object, state);
	return undefined;
}

/** The next item to clean, and how. Cleaning may mark trash and fill fields, so each is looked at as late as can be. */
function takeNext(job: Job): LuaTuple<[defined | undefined, Method]> {
	const { state, queue, cleaned } = job;
	while (true) {
		const taken = job.queueTaken;
		if (taken < queue.size()) {
			job.queueTaken = taken + 2;
			const item = queue[taken];
			const method = queue[taken + 1] as Method;
			if (method === CALL) cleaned.add(item);
			return $tuple(item, method);
		} else if (job.marked !== undefined && job.markedTaken! < job.marked.size()) {
			const [item, method] = readEntry(state, job.marked[job.markedTaken!]);
			job.markedTaken! += 1;
			if (method === undefined || (method !== CALL && cleaned.has(item))) continue;
			cleaned.add(item);
			if (method !== CONTENTS) return $tuple(item, method);
			gatherContents(job, item as Table, false, true);
		} else if (state.trash !== undefined) {
			job.marked = state.trash;
			job.markedTaken = 0;
			state.trash = undefined;
		} else {
			gatherFields(job, state, false);
			if (taken === queue.size()) return $tuple(undefined, "");
		}
	}
}

/** Whether an item is a Classify object whose Destroy is the built-in one. */
function isChild(item: unknown): boolean {
	const object = liveObject(item);
	return object !== undefined && object.get("Destroy") === builtins.get("Destroy") && !isFrozen(object);
}

/** Gives the object's job to `thread`, unless a living thread is doing it already. */
function claim(state: DestroyState, thread: thread, ...varargs: unknown[]): Job | undefined {
	let job = state.job as Job | undefined;
	if (job === undefined) {
		const cleaned = roomForFour<Set<unknown>>();
		job = { state, thread, rescue, depth: 0, step: "hooks", cleaned, queue: table.create(4), queueTaken: 0 };
		state.job = job;
		if (mayHaveHooks(state.object, state)) prepareHooks(state, ...varargs);
	} else if (coroutine.status(job.thread) === "dead") {
		job.thread = thread;
	} else {
		return undefined;
	}
	return job;
}

function claimChild(child: Table, owner: Job): Job | undefined {
	const object = liveObject(child);
	const job = object && claim(ownState<DestroyState>(object, "Destroy"), owner.thread);
	if (job !== undefined) job.owner = owner;
	return job;
}

/** A hook's error can only be a warning where nobody called Destroy on its object, or the call has returned. */
function reportHookError(job: Job, className: string): void {
	const hooks = job.state.hooks;
	if (hooks !== undefined && hooks.failure !== undefined)
		reportFailure(className, "Destroy", job.state.object, hooks.failure);
}

/** Does a whole job. Owned objects are linked through their jobs, not the call stack, so a chain can be of any length. */
function finish(root: Job): void {
	let job = root;
	while (true) {
		const childJob = advance(job);
		if (childJob !== undefined) {
			job = childJob;
		} else if (job === root) {
			return;
		} else {
			reportHookError(job, job.owner!.state.shape.name);
			job = job.owner!;
		}
	}
}

/** Whether burying is all that Destroy would do to an object that has no State of its own. */
function holdsNothing(object: Table): boolean {
	for (const [, value] of pairs(object)) if (isReference(value)) return false;
	const blank = stateOf<DestroyState>(object);
	if (blank.object !== (false as never) || checks.recording !== undefined || isFrozen(object)) return false;
	return declaredFor(blank) === undefined && !mayHaveHooks(object, blank);
}

export function destroy(value: unknown, ...varargs: unknown[]): void {
	let state = findOwnState<DestroyState>(value);
	if (state === undefined) {
		if (isDestroyed(value)) return;
		const object = liveObject(value) ?? failReceiver(value, "Destroy");
		if (holdsNothing(object)) return bury(object, stateOf(object));
		state = ownState<DestroyState>(object, "Destroy");
	}

	const thread = coroutine.running();
	const outer = enclosingTask(thread) as Job | undefined;
	const isTooDeep = outer !== undefined && outer.depth === MAX_DEPTH;
	const job = claim(state, isTooDeep ? outer.thread : thread, ...varargs);
	if (job === undefined) return;
	if (isTooDeep) {
		outer.postponed ??= [];
		outer.postponed.push(job);
		return;
	}

	beginTask(job, outer);
	finish(job);
	while (job.postponed !== undefined) {
		const postponed = job.postponed;
		job.postponed = undefined;
		for (const later of postponed) {
			finish(later);
			reportHookError(later, later.state.shape.name);
		}
	}
	endTask(job);
	if (state.hooks !== undefined && state.hooks.failure !== undefined) error(state.hooks.failure.thrown, 0);
}

function rescue(job: Job): void {
	destroy(job.state.object);
}

/** Whether the object's destroying signal has fired, or is firing. */
export function hasAnnounced(object: Table): boolean {
	const state = findOwnState<DestroyState>(object);
	return state !== undefined && state.job !== undefined && (state.job as Job).step !== "hooks";
}
