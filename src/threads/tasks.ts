/** Cancels threads without breaking the work that they are in the middle of. */
import { weakMap } from "../core/tables";

/** Work that must run to its end once it has begun, though it may yield. Destroy is the only kind. */
export interface Task {
	thread: thread;
	/** Has another thread finish the work, because this one is being cancelled. */
	readonly rescue: (task: never) => void;
	/** The task that this one is inside of, and how many there are around it. */
	outer?: Task;
	depth?: number;
	/** What to do once it is over. */
	afterwards?: Array<() => void>;
}

/** Each thread's innermost task. A task's own stack keeps its entry alive. */
const innermost = weakMap<thread, Task | undefined>("kv");

/** The thread of the task that began last. */
let latest: thread | undefined;

/** The task that the running code is inside of, on this thread or on one that resumed it. */
export function enclosingTask(thread: thread): Task | undefined {
	const own = innermost.get(thread);
	if (own !== undefined || latest === undefined) return own;
	return coroutine.status(latest) === "normal" ? innermost.get(latest) : undefined;
}

export function beginTask(work: Task, outer: Task | undefined): void {
	if (outer !== undefined || work.outer !== undefined) {
		work.outer = outer;
		work.depth = outer !== undefined && outer.depth !== undefined ? outer.depth + 1 : 1;
	}
	latest = work.thread;
	innermost.set(latest, work);
}

export function endTask(work: Task): void {
	const outer = work.outer;
	latest = outer && outer.thread;
	innermost.set(work.thread, latest === work.thread ? outer : undefined);
	if (work.afterwards !== undefined) for (const callback of work.afterwards) task.defer(callback);
}

/** The tasks under way on a thread, innermost first. */
function tasksOn(thread: thread): Task[] {
	const tasks: Task[] = [];
	let work = innermost.get(thread);
	while (work !== undefined && work.thread === thread) {
		tasks.push(work);
		work = work.outer;
	}
	return tasks;
}

/** Calls back at the thread's next yield, not counting yields inside a task: that is left to finish. */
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

/** A thread cannot safely be cancelled while it runs, or waits for one that it resumed. */
export function isActive(thread: thread): boolean {
	const status = coroutine.status(thread);
	return status === "running" || status === "normal";
}

/** Call this just before a thread is cancelled. */
export function rescueTasks(thread: thread): void {
	for (const work of tasksOn(thread)) task.defer(work.rescue, work as never);
}

export function cancelThread(thread: thread): void {
	if (isActive(thread)) {
		atNextYield(thread, () => cancelThread(thread));
	} else if (coroutine.status(thread) !== "dead") {
		rescueTasks(thread);
		task.cancel(thread);
	}
}
