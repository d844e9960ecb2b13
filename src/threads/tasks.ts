/** Cancels threads without breaking the work that they are in the middle of. */
import { weakMap } from "../core/tables";

/** Work that must run to its end once it has begun, though it may yield. Destroy is the only kind. */
export interface Task {
	thread: thread;
	/** Has another thread finish the work, because this one is being cancelled. */
	readonly rescue: (task: never) => void;
	/** The task that this one is inside of, and how many there are around it. */
	outer?: Task;
	depth: number;
	/** What to do once it is over. */
	afterwards?: Array<() => void>;
}

const LATEST = "latest";

/** Each thread's innermost task, and the task that began last. A task's own stack keeps its entry alive. */
const innermost = weakMap<thread | typeof LATEST, Task | undefined>("kv");

/** The task that the running code is inside of, on this thread or on one that resumed it. */
export function enclosingTask(thread: thread): Task | undefined {
	const own = innermost.get(thread);
	if (own !== undefined) return own;
	const latest = innermost.get(LATEST);
	return latest !== undefined && coroutine.status(latest.thread) === "normal" ? latest : undefined;
}

export function beginTask(work: Task, outer: Task | undefined): void {
	if (outer !== work.outer) work.outer = outer;
	work.depth = outer !== undefined ? outer.depth + 1 : 0;
	innermost.set(work.thread, work);
	innermost.set(LATEST, work);
}

export function endTask(work: Task): void {
	const outer = work.outer;
	innermost.set(work.thread, outer !== undefined && outer.thread === work.thread ? outer : undefined);
	innermost.set(LATEST, outer);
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
