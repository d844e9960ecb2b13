/** Knows which calls to Destroy are under way on each thread, and which is inside which. */
import type { Job } from "../core/model";
import { weakMap } from "../core/tables";

/** Where a signal handler's thread finds the call that fired it. */
const LATEST = "latest";

/** The job of each thread's innermost call, and of the call that began last. A call's stack keeps its job alive. */
const runs = weakMap<thread | typeof LATEST, Job | undefined>("kv");

/** The job of the call that the running code is inside of, on this thread or on one that resumed it. */
export function enclosingRun(thread: thread): Job | undefined {
	const job = runs.get(thread);
	if (job !== undefined) return job;
	const other = runs.get(LATEST);
	return other !== undefined && coroutine.status(other.thread) === "normal" ? other : undefined;
}

export function beginRun(job: Job, outer: Job | undefined): void {
	if (outer !== undefined || job.outer !== undefined) {
		job.outer = outer;
		job.depth = outer !== undefined ? (outer.depth ?? 0) + 1 : undefined;
	}
	runs.set(job.thread, job);
	runs.set(LATEST, job);
}

export function endRun(job: Job): void {
	const outer = job.outer;
	runs.set(job.thread, outer !== undefined && outer.thread === job.thread ? outer : undefined);
	runs.set(LATEST, outer);
	if (job.afterwards !== undefined) for (const callback of job.afterwards) task.defer(callback);
}

/** The jobs of the calls under way on a thread, innermost first. */
export function runsOn(thread: thread): Job[] {
	const found: Job[] = [];
	for (let job = runs.get(thread); job?.thread === thread; job = job.outer) found.push(job);
	return found;
}

/** Calls back at the thread's next yield, not counting yields inside a Destroy: that is left to finish. */
export function atNextYield(thread: thread, callback: () => void): void {
	const attempt = (): void => {
		const outermost = runsOn(thread).pop();
		if (outermost !== undefined) (outermost.afterwards ??= []).push(attempt);
		else callback();
	};
	if (runs.has(thread)) attempt();
	else task.defer(attempt);
}
