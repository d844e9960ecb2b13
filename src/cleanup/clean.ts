/** Cleans one item. */
import { caution, type Failure, toFailure } from "../core/errors";
import { messages } from "../core/messages";
import { describe } from "../core/state";
import { isTable, type Table, type UserFunction } from "../core/tables";
import { CALL, CANCEL_PROMISE, CANCEL_THREAD, type Method, type PromiseLike } from "../ownership/kinds";
import { atNextYield, cancelThread, isActive, rescueTasks } from "../threads/tasks";

/** Cancelling closes the promise's thread and those of its parents, and breaks halfway if one is active. */
function cancelPromise(promise: PromiseLike): void {
	if (promise.getStatus() !== "Started") return;
	let link: unknown = promise;
	while (isTable(link)) {
		const thread = rawget(link, "_thread");
		if (typeIs(thread, "thread")) {
			if (isActive(thread)) return atNextYield(thread, () => cancelPromise(promise));
			rescueTasks(thread);
		}
		link = rawget(link, "_parent");
	}
	promise.cancel();
}

/** Destroy is not known to stop either kind from playing. */
function destroyInstance(instance: Instance): void {
	const className: string = instance.ClassName;
	if (className === "Tween") (instance as Tween).Cancel();
	else if (className === "AnimationTrack") (instance as AnimationTrack).Stop();
	instance.Destroy();
}

function cleanBy(item: unknown, method: Method): void {
	if (method === CANCEL_THREAD) cancelThread(item as thread);
	else if (method === CANCEL_PROMISE) cancelPromise(item as PromiseLike);
	else ((item as Table).get(method) as UserFunction)(item);
}

export function reportFailure(className: string, key: string, item: unknown, failure: Failure): void {
	caution(className, key, messages.cleanupFailed.format(describe(item), failure.traceback));
}

/** Runs `action` on an item. If that throws, it warns in the name of `className.key`. */
function attempt(
	className: string,
	key: string,
	item: unknown,
	action: (item: never, method: Method) => void,
	method: Method,
): void {
	const [ok, failure] = xpcall(action, toFailure, item as never, method);
	if (!ok) reportFailure(className, key, item, failure);
}

/** It may yield, and never throws. */
export function clean(className: string, key: string, item: unknown, method: Method): void {
	if (method === CALL) {
		const [ok, failure] = xpcall(item as () => void, toFailure);
		if (!ok) reportFailure(className, key, item, failure);
	} else if (method === "Destroy" && typeIs(item, "Instance")) {
		// An Instance can refuse while its own Destroying handlers run, and one of them may be our caller.
		const [ok] = pcall(destroyInstance, item);
		if (!ok) task.defer(attempt, className, key, item, destroyInstance, method);
	} else {
		attempt(className, key, item, cleanBy, method);
	}
}
