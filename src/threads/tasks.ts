/** Cancels threads without breaking the work that they are in the middle of. */
import { builtins } from "../core/builtins";
import type { Own } from "../core/state";
import { type UserFunction, weakMap } from "../core/tables";

/** Work that must run to its end once it has begun, even if it yields. Destroy is the only such work. */
export interface Task {
	thread: thread;
	readonly state: Own;
	/** The task that this one is nested in. `depth` is how many tasks are around it. */
	outer: Task | false;
	depth?: number;
	/** For the checks: a signal whose `Wait` this task cancelled in the middle of a fire. */
	cutShort?: unknown;
	/** What to do once it is over. */
	afterwards?: Array<() => void>;
}

/** Each thread's innermost task. The entry is weak, and the running task's own stack keeps it alive. */
const innermost = weakMap<thread, Task | undefined>("kv");

/** The thread of the task that began last. */
let latest: thread | false = false;

/** The task that the running code is inside of, on this thread or on one that resumed it. */
export function enclosingTask(thread: thread): Task | false {
	return innermost.get(thread) || (latest && coroutine.status(latest) === "normal" && innermost.get(latest)) || false;
}

export function beginTask(work: Task, outer: Task | false): void {
	work.outer = outer;
	if (outer) work.depth = outer.depth !== undefined ? outer.depth + 1 : 1;
	latest = work.thread;
	innermost.set(latest, work);
}

export function endTask(work: Task): void {
	const outer = work.outer;
	latest = outer && outer.thread;
	innermost.set(work.thread, latest === work.thread ? (outer as Task) : undefined);
	if (work.afterwards) for (const callback of work.afterwards) task.defer(callback);
}

/** The tasks under way on a thread, innermost first. */
function tasksOn(thread: thread): Task[] {
	const tasks: Task[] = [];
	let work: Task | false | undefined = innermost.get(thread);
	while (work && work.thread === thread) {
		tasks.push(work);
		work = work.outer;
	}
	return tasks;
}

/**
 * Calls back when the thread next yields. A yield inside a task does not count, because the task must be left to
 * finish.
 */
export function atNextYield(thread: thread, callback: () => void): void {
	function attempt(): void {
		const tasks = tasksOn(thread);
		if (tasks.isEmpty()) return callback();
		const outermost = tasks[tasks.size() - 1];
		outermost.afterwards ??= [];
		outermost.afterwards.push(attempt);
	}
	if (innermost.has(thread)) attempt();
	else task.defer(attempt);
}

/** Whether a thread is running, or is waiting for a thread that it resumed. Such a thread cannot be cancelled. */
export function isActive(thread: thread): boolean {
	const status = coroutine.status(thread);
	return status === "running" || status === "normal";
}

/** Call this just before a thread is cancelled. Another thread then finishes its tasks. */
export function rescueTasks(thread: thread): void {
	for (const work of tasksOn(thread)) task.defer(builtins.get("Destroy") as UserFunction, work.state.object);
}

export function cancelThread(thread: thread): void {
	if (isActive(thread)) {
		atNextYield(thread, () => cancelThread(thread));
	} else if (coroutine.status(thread) !== "dead") {
		rescueTasks(thread);
		task.cancel(thread);
	}
}
