/**
 * What happens on Destroy. `takeApart` has the steps in order.
 *
 * Any of the user's code may throw, yield, call Destroy or have its thread cancelled. So progress is kept in a Job,
 * which is updated before each piece of that code runs. Another thread can then carry on from where the first one
 * stopped.
 */
import { atUserLine, toFailure } from "../core/errors";
import {
	destroyers,
	failReceiver,
	findOwnState,
	isDestroyed,
	isEmptied,
	ownState,
	stateOf,
	usableObject,
} from "../core/state";
import { isFrozen, isReference, pack, roomForFour, spread, type Table } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { noteHeldAtDestroy } from "../diagnostics/late-stores";
import { reportLostWait } from "../diagnostics/lost-waits";
import { beginReview, type Review } from "../diagnostics/review";
import { runCheck } from "../diagnostics/run-check";
import { endReview } from "../diagnostics/verdicts";
import { declaredFor } from "../ownership/declarations";
import { staysUsable } from "../ownership/switches";
import { announceDestroyed, announceDestroying, announceLateChanges, closeSignals } from "../signals/lifecycle";
import type { Signal } from "../signals/signal";
import { beginTask, enclosingTask, endTask } from "../threads/tasks";
import { reportFailure } from "./clean";
import { emptyObject } from "./empty";
import { hasOwnHooks, mayHaveHooks, runHooks, startHooks } from "./hooks";
import { cleanConnections, cleanMarked, cleanObjects, hasMarked, markOwned, settleDeclared, sweep } from "./items";
import { type DestroyState, type Job, Step } from "./job";
import { accountedFor, mayOwnMore, rememberOwnedItems } from "./owned";
import { restoreMetatable } from "./restore-metatable";
import { skipAlreadyCleaned } from "./trash";
import { destroyUsableAgain, leaveUsable } from "./usable";

/** Luau allows about 200 nested protected calls, and each Destroy inside another uses a few. */
const MAX_DEPTH = 48;

function hasSignals(state: DestroyState): boolean {
	return state.listener !== undefined || state.destroying !== undefined;
}

function beginReviewOf({ state, cleaned }: Job): Review {
	return beginReview(state, accountedFor(state, cleaned), hasOwnHooks(state));
}

/**
 * Runs the steps that the job has not done yet. It stops early if a nested Destroy was too deep to start, and was
 * postponed.
 */
function takeApart(job: Job, ...varargs: unknown[]): void {
	const state = job.state;

	// 1. The hooks, which run while the object still has all its fields.
	if (job.step === Step.Waiting) {
		job.step = Step.Hooks;
		if (hasSignals(state)) rememberOwnedItems(state);
		if (state.listener) announceLateChanges(state);
		startHooks(job, ...varargs);
	}
	if (job.step === Step.Hooks) {
		if (job.hooks) runHooks(job, job.hooks);
		if (job.postponed) return;

		// 2. The destroying signal. Then the object's signals close, and Destroy works out which values it must skip.
		job.step = Step.Signal;
		if (hasSignals(state)) {
			announceDestroying(state);
			restoreMetatable(state);
		}
		if (state.alreadyCleaned) skipAlreadyCleaned(state, job.cleaned);
		const declared = declaredFor(state);
		if (declared) settleDeclared(job, declared);
		if (checks.recording) job.review = runCheck(beginReviewOf, job);
	}

	// 3 to 5. The items are cleaned in one protected call. If an item throws, that is reported, and another call cleans
	// the rest.
	while (!job.postponed) {
		const [ok, failure] = xpcall(cleanItems, toFailure, job);
		if (ok) break;
		// An error that no item caused, such as a stack overflow, would only happen again, so it goes to the caller.
		if (job.item === false) error(failure.thrown, 0);
		reportFailure(state.shape.name, "Destroy", job.item, failure);
		job.item = false;
	}
	if (job.postponed) return;

	// 6. Empties and freezes the object, unless it stays usable, and tells those who listen to `Destroyed`.
	job.step = Step.Done;
	if (hasSignals(state)) closeSignals(state); // An item's cleanup may have asked for a new signal.
	if (job.review) {
		runCheck(endReview, state, job.review, job.cleaned);
		if (job.cutShort !== undefined) runCheck(reportLostWait, state, job.cutShort as Signal);
		if (job.staysUsable) runCheck(noteHeldAtDestroy, state, job.review.hadHooks);
	}
	// These signals refer to this State and its trash, so an object that stays usable must not keep them.
	const lastSignals = state.lastSignals;
	if (lastSignals) state.lastSignals = undefined;
	if (job.staysUsable && !state.original) leaveUsable(state);
	else emptyObject(state.object, state);
	if (lastSignals) announceDestroyed(lastSignals);
}

function cleanItems(job: Job): void {
	const state = job.state;
	// If the job's thread was cancelled in the middle of an owned object's Destroy, that Destroy is finished first.
	const owned = job.item !== false && findOwnState<DestroyState>(usableObject(job.item));
	if (owned && owned.job) destroy(job.item);

	// 3. Every connection and thread, so that no code of theirs runs on a half-cleaned object.
	if (job.step === Step.Signal) {
		cleanConnections(job, declaredFor(state));
		job.step = Step.Rest;
	} else if (job.startedObjects !== undefined) {
		cleanObjects(job, job.objects!);
	}

	// Cleaning may mark more trash and fill more fields, so these go round until neither finds anything.
	while (!job.postponed) {
		// 4. The other marked trash, in the order marked.
		if (hasMarked(job)) cleanMarked(job, state.trash!);
		if (job.postponed) return;

		// 5. The other fields. Another library's table, such as a Maid, may hold connections, so Classify objects wait
		// until those tables are cleaned.
		restoreMetatable(state);
		const declared = declaredFor(state);
		if (job.objects) job.objects = undefined;
		if (sweep(job, state.object, declared, false)) continue;
		if (mayOwnMore(state, declared)) markOwned(job, declared);
		if (hasMarked(job)) continue;
		if (!job.objects) return;
		cleanObjects(job, job.objects);
	}
}

/**
 * Finishes `root` and the nested Destroys that were too deep to start. It uses a list in place of the call stack. Each
 * job waits for the jobs that it caused, so the order is the same as if they had not been postponed.
 */
function finishPostponed(root: Job): void {
	const jobs = [root];
	while (!jobs.isEmpty()) {
		const job = jobs[jobs.size() - 1];
		const { postponed, failure } = job;
		root.current = job;
		job.thread = root.thread;
		if (postponed) {
			const inner = postponed.jobs[postponed.finished];
			if (inner === undefined) job.postponed = false;
			else if (inner.postponed || inner.step !== Step.Done) jobs.push(inner);
			else postponed.finished += 1;
		} else if (job.step !== Step.Done) {
			const args = job.args ?? pack();
			takeApart(job, ...spread(args, 1, args.n));
		} else {
			jobs.pop();
			// The caller of a postponed Destroy has already returned, so a hook's error can only be a warning.
			if (failure && job !== root) reportFailure(job.state.shape.name, "Destroy", job.state.object, failure);
		}
	}
}

/**
 * Whether an object with no State of its own has nothing to clean and no hook, so that Destroy only has to empty it.
 */
function holdsNothing(object: Table, blank: DestroyState): boolean {
	for (const [, value] of pairs(object)) if (isReference(value)) return false;
	if ((blank.object as unknown) !== false || checks.recording || isFrozen(object)) return false;
	if (declaredFor(blank) !== undefined || mayHaveHooks(object, blank)) return false;
	// If `UsableAfterDestroy` is a property, its getter is the user's code. That must run exactly once, so it is left
	// to the full Destroy.
	return !blank.shape.properties.get("UsableAfterDestroy") && !staysUsable(object, blank);
}

export function destroy(value: unknown, ...varargs: unknown[]): void {
	let state = findOwnState<DestroyState>(value);
	if (!state) {
		const object = usableObject(value);
		if (!object) return isEmptied(value) ? undefined : failReceiver(value, "Destroy");
		const blank = stateOf<DestroyState>(object);
		if (holdsNothing(object, blank)) return emptyObject(object, blank);
		state = ownState<DestroyState>(object, "Destroy");
	}

	const thread = coroutine.running();
	const outer = enclosingTask(thread) as Job | false;
	const isTooDeep = outer && outer.depth === MAX_DEPTH;
	let job = state.job as Job | undefined;
	if (!job) {
		const isUsable = staysUsable(state.object, state);
		if (isUsable && state.shape.isDestroyedShape) return destroyUsableAgain(state);
		if (checks.recording && !destroyers.has(state.object)) destroyers.set(state.object, atUserLine("call"));
		const cleaned = roomForFour<Set<unknown>>();
		job = { state, thread, outer: false, step: Step.Waiting, cleaned, started: 0, item: false, postponed: false };
		if (isUsable) job.staysUsable = true;
		state.job = job;
	} else if (coroutine.status(job.thread) === "dead") {
		job.thread = thread;
	} else if (!isTooDeep || job.step !== Step.Waiting || job.thread !== outer.thread) {
		// A second call does nothing, unless the first one's thread was cancelled, or it is still postponed.
		return;
	}

	if (isTooDeep) {
		const waiting = outer.current ?? outer;
		job.thread = outer.thread;
		job.args = pack(...varargs);
		waiting.postponed ||= { jobs: [], finished: 0 };
		waiting.postponed.jobs.push(job);
		return;
	}

	beginTask(job, outer);
	takeApart(job, ...varargs);
	if (job.postponed) finishPostponed(job);
	endTask(job);
	if (job.failure) error(job.failure.thrown, 0);
}

/**
 * A mixin's `destroy`. A framework calls this, and may abandon its own cleanup if the call throws, so a hook's error
 * becomes a warning.
 */
export function lowercaseDestroy(value: unknown, ...varargs: unknown[]): void {
	const state = findOwnState<DestroyState>(usableObject(value));
	if (state && !state.job) state.warnsOfHooks = true;
	destroy(value, ...varargs);
}

/** Whether the object's destroying signal has fired, or is firing. */
export function hasAnnounced(object: Table): boolean {
	const state = findOwnState<DestroyState>(object);
	const job = state && state.job;
	return job ? job.step !== Step.Waiting && job.step !== Step.Hooks : isDestroyed(object);
}
