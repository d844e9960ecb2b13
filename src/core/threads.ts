/** Knows which calls to Destroy are under way on each thread, and cancels threads without breaking them. */
import { builtins } from "./builtins";
import type { State } from "./model";
import { type UserFunction, weakMap } from "./tables";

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
function runsOn(thread: thread): State[] {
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

/** Roblox cannot cancel a thread that is running, or that is waiting for one that it resumed. */
export function isActive(thread: thread): boolean {
	const status = coroutine.status(thread);
	return status === "running" || status === "normal";
}

/** A thread that is about to be cancelled may be partway through destroying objects. Another finishes them. */
export function rescueRuns(thread: thread): void {
	for (const { object } of runsOn(thread)) task.defer(builtins.get("Destroy") as UserFunction, object);
}

export function cancelThread(thread: thread): void {
	if (isActive(thread)) return atNextYield(thread, () => cancelThread(thread));
	if (coroutine.status(thread) === "dead") return;
	rescueRuns(thread);
	task.cancel(thread);
}
