/** Keeps track of the calls to Destroy that are under way, and of which is inside which. */
import type { Job } from "../core/model";
import { type Table, weakMap } from "../core/tables";

export interface Run {
	readonly object: Table;
	readonly thread: thread;
	/** The call that this one is inside of, on this thread or on one that resumed it. */
	readonly outer: Run | undefined;
	readonly depth: number;
	/** Jobs that were nested too deeply to start. This call does them before it returns. */
	postponed?: Job[];
	/** What to do once this call is over. */
	afterwards?: Array<() => void>;
}

/** Each thread's innermost call. Its own stack keeps the entry alive. */
const runs = weakMap<thread, Run>("kv");

/** The call that began last, which is how a signal handler's thread finds the call that fired it. */
const latest = weakMap<"run", Run>("v");

/** The call that the running code is inside of. */
export function enclosingRun(thread: thread): Run | undefined {
	const run = runs.get(thread);
	if (run !== undefined) return run;
	const other = latest.get("run");
	return other !== undefined && coroutine.status(other.thread) === "normal" ? other : undefined;
}

export function beginRun(object: Table, thread: thread, outer: Run | undefined): Run {
	const run: Run = { object, thread, outer, depth: outer !== undefined ? outer.depth + 1 : 1 };
	runs.set(thread, run);
	latest.set("run", run);
	return run;
}

export function endRun(run: Run): void {
	const outer = run.outer;
	runs.set(run.thread, outer !== undefined && outer.thread === run.thread ? outer : undefined!);
	latest.set("run", outer!);
	if (run.afterwards !== undefined) for (const callback of run.afterwards) task.defer(callback);
}

/** The calls under way on a thread, innermost first. */
export function runsOn(thread: thread): Run[] {
	const found: Run[] = [];
	for (let run = runs.get(thread); run?.thread === thread; run = run.outer) found.push(run);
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
