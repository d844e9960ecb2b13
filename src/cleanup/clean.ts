/** Cleans one item. */
import { warnAtCaller, type Failure, toFailure } from "../core/errors";
import { messages } from "../core/messages";
import { describe } from "../core/state";
import { isInstance, isTable, isThread, type Table, type UserFunction } from "../core/tables";
import { isEditable } from "../ownership/instances";
import { By, type Method, type PromiseLike } from "../ownership/kinds";
import { forgetIfReusable } from "../ownership/known-items";
import { atNextYield, cancelThread, isActive, rescueTasks } from "../threads/tasks";

/**
 * Cancels a promise. That closes its thread and its parents' threads, and would break off halfway if one of them were
 * running, so it then waits for that thread to yield.
 */
function cancelPromise(promise: PromiseLike): void {
	if (promise.getStatus() !== "Started") return;
	let current: unknown = promise;
	while (isTable(current)) {
		const thread = rawget(current, "_thread");
		if (isThread(thread)) {
			if (isActive(thread)) return atNextYield(thread, () => cancelPromise(promise));
			rescueTasks(thread);
		}
		current = rawget(current, "_parent");
	}
	promise.cancel();
}

/**
 * Destroys an Instance, and returns whether it left its parent. A Tween or an AnimationTrack is stopped first, since
 * Roblox does not promise that Destroy stops it.
 */
function destroyInstance(instance: Instance): boolean {
	const className: string = instance.ClassName;
	if (className === "Tween") (instance as Tween).Cancel();
	else if (className === "AnimationTrack") (instance as AnimationTrack).Stop();
	instance.Destroy();
	return isEditable(className) || instance.Parent === undefined;
}

export function reportFailure(className: string, key: string, item: unknown, failure: Failure): void {
	warnAtCaller(className, key, messages.cleanupFailed, describe(item), failure.traceback);
}

function destroyAgain(className: string, instance: Instance): void {
	const [ok, failure] = xpcall(destroyInstance, toFailure, instance);
	if (!ok) reportFailure(className, "Destroy", instance, failure);
}

/** Cleans an item by a method. The item's own code may yield or throw. */
export function cleanBy(method: Method, item: unknown, className: string): void {
	if (method === "Destroy" && isInstance(item)) {
		// This may be running inside one of the Instance's own events. Destroy throws inside `Destroying`, and does
		// nothing inside a change of parent, so in both cases it is tried again a moment later.
		const [ok, hasLeft] = pcall(destroyInstance, item);
		if (!ok || !hasLeft) task.defer(destroyAgain, className, item);
	} else if (method === By.Calling) {
		(item as () => void)();
	} else if (method === By.CancellingThread) {
		cancelThread(item as thread);
	} else if (method === By.CancellingPromise) {
		cancelPromise(item as PromiseLike);
	} else {
		((item as Table).get(method) as UserFunction)(item);
		if (isTable(item)) forgetIfReusable(item);
	}
}

/** Cleans an item. If that throws, it warns in the name of `className.key`. */
export function clean(className: string, key: string, item: unknown, method: Method): void {
	const [ok, failure] = xpcall(cleanBy, toFailure, method, item, className);
	if (!ok) reportFailure(className, key, item, failure);
}
