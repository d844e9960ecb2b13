/**
 * Runs a handler on a thread of its own. Making a thread costs more than all the rest of a fire, so one
 * whose handler returned without yielding is used again.
 */
import { type UserFunction, weakMap } from "../core/tables";

let idle: thread | undefined;

/** The threads that end with their present handler. */
const retired = weakMap<thread, true>("k");

function callHandler(handler?: unknown, ...varargs: unknown[]): void {
	(handler as UserFunction)(...varargs);
}

function serve(): void {
	const thread = coroutine.running();
	while (!retired.has(thread)) {
		idle = thread;
		callHandler(...coroutine.yield());
	}
}

export function spawnHandler(handler: UserFunction, ...varargs: unknown[]): void {
	// A handler may have kept its thread, and cancelled it since.
	if (idle === undefined || coroutine.status(idle) !== "suspended") coroutine.wrap(serve)();
	const thread = idle!;
	idle = undefined;
	task.spawn(thread, handler, ...varargs);
	if (idle !== thread) retired.set(thread, true);
}

/** Keeps other handlers off a thread that may be cancelled later. */
export function retireThread(thread: thread): void {
	if (thread === idle) idle = undefined;
	else if (coroutine.status(thread) !== "suspended") retired.set(thread, true);
}
