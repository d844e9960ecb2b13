/** Knows which calls to Destroy are under way on each thread, and which is inside which. */
import type { State } from "../core/model";
import { weakMap } from "../core/tables";

/** The key under which a signal handler's thread finds the call that fired it. */
export const LATEST = "latest";

/** The object of each thread's innermost call, and of the call that began last. A call's stack keeps its entry alive. */
export const runs = weakMap<thread | typeof LATEST, State | undefined>("kv");

/** The call that the running code is inside of, on this thread or on one that resumed it. */
export function enclosingRun(thread: thread): State | undefined {
	const own = runs.get(thread);
	if (own !== undefined) return own;
	const other = runs.get(LATEST);
	return other !== undefined && coroutine.status(other.job!.thread) === "normal" ? other : undefined;
}

/** The calls under way on a thread, innermost first. */
export function runsOn(thread: thread): State[] {
	const found: State[] = [];
	for (let run = runs.get(thread); run?.job?.thread === thread; run = run.job.outer) found.push(run);
	return found;
}

/** Calls back at the thread's next yield, not counting yields inside a Destroy: that is left to finish. */
export function atNextYield(thread: thread, callback: () => void): void {
	const attempt = (): void => {
		const outermost = runsOn(thread).pop();
		if (outermost !== undefined) (outermost.job!.afterwards ??= []).push(attempt);
		else callback();
	};
	if (runs.has(thread)) attempt();
	else task.defer(attempt);
}
