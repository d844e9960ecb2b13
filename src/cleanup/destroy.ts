/**
 * Destroy. `takeApart` has its steps in order, and `finish` the last of them.
 *
 * Any of the user's code may throw, yield, call Destroy or have its thread cancelled. So progress is kept in a
 * Job, and moves on before each piece of that code runs, and another thread can take the job up.
 */
import { toFailure } from "../core/errors";
import { failReceiver, findOwnState, isDestroyed, liveObject, ownState, stateOf } from "../core/state";
import { isFrozen, isReference, pack, roomForFour, spread, type Table } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { beginReview, endReview } from "../diagnostics/review";
import { declaredFor } from "../ownership/rules";
import { announceDestroying, announceLateChanges, closeSignals } from "../signals/lifecycle";
import { beginTask, enclosingTask, endTask } from "../threads/tasks";
import { bury } from "./bury";
import { reportFailure } from "./clean";
import { listHooks, mayHaveHooks, runHooks, startHooks } from "./hooks";
import { cleanConnections, cleanMarked, hasMarked, markNextGroup, settleDeclared, sweep } from "./items";
import { type DestroyState, type Job, Step } from "./job";
import { accountedFor, mayOwnMore, passOverSpent } from "./trash";

/** Luau allows about 200 nested protected calls, and each Destroy inside another uses a few. */
const MAX_DEPTH = 48;

function hasSignals(state: DestroyState): boolean {
	return state.listener !== undefined || state.destroying !== undefined;
}

/** Runs every step that the job has not done, but the last. */
function takeApart(job: Job, ...varargs: unknown[]): void {
	const state = job.state;

	// 1. The hooks, which see the object whole.
	if (job.step === Step.Waiting) {
		job.step = Step.Hooks;
		if (state.listener) announceLateChanges(state);
		startHooks(job, ...varargs);
	}
	if (job.step === Step.Hooks) {
		if (job.hooks) runHooks(job, job.hooks);

		// 2. The destroying signal. Then the object's signals close, and what it will pass over is settled.
		job.step = Step.Signal;
		if (hasSignals(state)) announceDestroying(state);
		if (state.spent) passOverSpent(state, job.cleaned);
		const declared = declaredFor(state);
		if (declared) settleDeclared(job, declared);
		if (checks.recording)
			job.review = beginReview(state, accountedFor(state, job.cleaned), !listHooks(state).isEmpty());
	}

	// 3 to 5. One protected call serves all the items. After an error, the next one takes the rest.
	while (true) {
		const [ok, failure] = xpcall(cleanItems, toFailure, job);
		if (ok) return;
		// An error with no item under way, such as a stack overflow, would only come again.
		if (job.item === false) error(failure.thrown, 0);
		reportFailure(state.shape.name, "Destroy", job.item, failure);
		job.item = false;
	}
}

function cleanItems(job: Job): void {
	const state = job.state;
	// If the job's thread was cancelled inside an owned object's Destroy, that goes on first.
	const owned = job.item !== false && findOwnState<DestroyState>(liveObject(job.item));
	if (owned && owned.job) destroy(job.item);

	// 3. Every connection and thread, so that no code of theirs runs on a half-cleaned object.
	if (job.step === Step.Signal) {
		cleanConnections(job, declaredFor(state));
		job.step = Step.Rest;
	}

	// Cleaning may mark more trash and fill more fields, so these go round until neither finds anything.
	while (true) {
		// 4. The other marked trash, in the order marked.
		if (hasMarked(job)) cleanMarked(job, state.trash!);

		// 5. The other fields. Another library's table may hold connections, so our objects go after those.
		const declared = declaredFor(state);
		job.objects = false;
		if (sweep(job, state.object, declared, false)) continue;
		if ((job.objects as unknown) !== false || mayOwnMore(state, declared)) markNextGroup(job, declared);
		if (!hasMarked(job)) return;
	}
}

/** 6. Empties and freezes the object. */
function finish(job: Job): void {
	const state = job.state;
	if (hasSignals(state)) closeSignals(state); // any that the items asked for
	if (job.review) endReview(state, job.review, job.cleaned);
	bury(state.object, state);
}

/**
 * Does the calls that were postponed inside `root`, and those that they add, with no recursion. They finish last
 * first, so that each object's owner is still readable while it is taken apart.
 */
function finishPostponed(root: Job, jobs: Job[]): void {
	let started = 0;
	while (!jobs.isEmpty()) {
		const isStarting = started < jobs.size();
		if (isStarting) started += 1;
		const job = jobs[started - 1];
		job.thread = root.thread;
		takeApart(job, ...spread(job.args!, 1, job.args!.n));
		if (isStarting || started < jobs.size()) continue;
		jobs.remove(started - 1);
		started -= 1;
		finish(job);
		// Its caller has returned, so a hook's error can only be a warning.
		if (job.failure) reportFailure(job.state.shape.name, "Destroy", job.state.object, job.failure);
		if (jobs.isEmpty()) takeApart(root);
	}
}

/** Whether burying is all that Destroy would do to an object that has no State of its own. */
function holdsNothing(object: Table): boolean {
	for (const [, value] of pairs(object)) if (isReference(value)) return false;
	const blank = stateOf<DestroyState>(object);
	if ((blank.object as unknown) !== false || checks.recording || isFrozen(object)) return false;
	return declaredFor(blank) === undefined && !mayHaveHooks(object, blank);
}

export function destroy(value: unknown, ...varargs: unknown[]): void {
	let state = findOwnState<DestroyState>(value);
	if (!state) {
		const object = liveObject(value);
		if (!object) return isDestroyed(value) ? undefined : failReceiver(value, "Destroy");
		if (holdsNothing(object)) return bury(object, stateOf(object));
		state = ownState<DestroyState>(object, "Destroy");
	}

	// A second call does nothing, unless the first one's thread was cancelled.
	const thread = coroutine.running();
	let job = state.job as Job | undefined;
	if (!job) {
		const cleaned = roomForFour<Set<unknown>>();
		job = { state, thread, outer: false, step: Step.Waiting, cleaned, started: 0, item: false, objects: false };
		state.job = job;
	} else if (coroutine.status(job.thread) === "dead") {
		job.thread = thread;
	} else {
		return;
	}

	const outer = enclosingTask(thread) as Job | false;
	if (outer && outer.depth === MAX_DEPTH) {
		job.thread = outer.thread;
		job.args = pack(...varargs);
		outer.postponed ??= [];
		outer.postponed.push(job);
		return;
	}

	beginTask(job, outer);
	takeApart(job, ...varargs);
	if (job.postponed) finishPostponed(job, job.postponed);
	finish(job);
	endTask(job);
	if (job.failure) error(job.failure.thrown, 0);
}

/** Destroy under the name that a framework calls. One may stop halfway if that throws. */
export function lowercaseDestroy(value: unknown, ...varargs: unknown[]): void {
	const state = findOwnState<DestroyState>(liveObject(value));
	if (state && !state.job) state.warnsOfHooks = true;
	destroy(value, ...varargs);
}

/** Whether the object's destroying signal has fired, or is firing. */
export function hasAnnounced(object: Table): boolean {
	const state = findOwnState<DestroyState>(object);
	const job = state && state.job;
	return job !== undefined && job.step !== Step.Waiting && job.step !== Step.Hooks;
}
