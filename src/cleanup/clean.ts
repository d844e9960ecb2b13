/** Cleans one item. */
import { caution, type Failure, toFailure } from "../core/errors";
import { messages } from "../core/messages";
import type { Kind } from "../core/model";
import { describe } from "../core/state";
import { isTable, type Table, type UserFunction, weakMap } from "../core/tables";
import { kindOf, type PromiseLike } from "./kinds";
import { atNextYield, cancelThread, isActive, rescueRuns } from "../core/threads";

/** Instances whose `Destroying` a link has heard. Destroying one again can throw. */
export const goneInstances = weakMap<unknown, true>("k");

function callMethod(item: Table, name: string): void {
	(item.get(name) as UserFunction)(item);
}

/** Cancelling closes the promise's thread and those of its parents, and breaks halfway if one is active. */
function cancelPromise(promise: PromiseLike): void {
	if (promise.getStatus() !== "Started") return;
	for (let link: unknown = promise; isTable(link); link = rawget(link, "_parent")) {
		const thread = rawget(link, "_thread");
		if (!typeIs(thread, "thread")) continue;
		if (isActive(thread)) return atNextYield(thread, () => cancelPromise(promise));
		rescueRuns(thread);
	}
	promise.cancel();
}

/** It may throw or yield. An item with no kind has lost its method, as a destroyed Janitor does. */
export function cleanAs(kind: Kind | undefined, item: unknown): void {
	if (kind === undefined) return;
	if (kind === "function") (item as () => void)();
	else if (kind === "thread") cancelThread(item as thread);
	else if (kind === "promise") cancelPromise(item as PromiseLike);
	else if (kind !== "Instance") callMethod(item as Table, kind);
	else if (!goneInstances.has(item)) (item as Instance).Destroy();
}

export function reportFailure(className: string, key: string, item: unknown, failure: Failure): void {
	caution(className, key, messages.cleanupFailed.format(describe(item), failure.traceback));
}

/** Cleans an item if it can be cleaned. If that throws, it warns in the name of `className.key`. */
export function clean(item: unknown, className: string, key: string): void {
	const [ok, failure] = xpcall(cleanAs, toFailure, kindOf(item), item);
	if (!ok) reportFailure(className, key, item, failure);
}
