/** Cleans one item. */
import { caution, type Failure, toFailure } from "../core/errors";
import { messages } from "../core/messages";
import { describe } from "../core/state";
import { isTable, type Table, type UserFunction } from "../core/tables";
import { type Kind, kindOf, type PromiseLike } from "./kinds";
import { atNextYield, runsOn } from "./runs";

function callMethod(item: Table, name: string): void {
	(item.get(name) as UserFunction)(item);
}

/** Roblox cannot cancel a thread that is running, or that is waiting for one that it resumed. */
function isActive(thread: unknown): thread is thread {
	if (!typeIs(thread, "thread")) return false;
	const status = coroutine.status(thread);
	return status === "running" || status === "normal";
}

function cancelThread(thread: thread): void {
	if (isActive(thread)) return atNextYield(thread, () => cancelThread(thread));
	if (coroutine.status(thread) === "dead") return;
	// It may be partway through destroying other objects, which must not be left that way.
	for (const { object } of runsOn(thread)) task.defer(callMethod, object, "Destroy");
	task.cancel(thread);
}

/** Cancelling closes the promise's thread and those of its parents, and breaks halfway if one is active. */
function cancelPromise(promise: PromiseLike): void {
	if (promise.getStatus() !== "Started") return;
	for (let link: unknown = promise; isTable(link); link = rawget(link, "_parent")) {
		const thread = rawget(link, "_thread");
		if (isActive(thread)) return atNextYield(thread, () => cancelPromise(promise));
	}
	promise.cancel();
}

export function reportFailure(className: string, key: string, item: unknown, failure: Failure): void {
	caution(className, key, messages.cleanupFailed.format(describe(item), failure.traceback));
}

/** Cleans an item in the way that `kind` says. If that throws, it warns in the name of `className.key`. */
export function cleanAs(kind: Kind | undefined, item: unknown, className: string, key: string): void {
	let ok: boolean;
	let failure: unknown;
	if (kind === undefined) return;
	else if (kind === "function") [ok, failure] = xpcall(item as () => void, toFailure);
	else if (kind === "thread") [ok, failure] = xpcall(cancelThread, toFailure, item as thread);
	else if (kind === "promise") [ok, failure] = xpcall(cancelPromise, toFailure, item as PromiseLike);
	else [ok, failure] = xpcall(callMethod, toFailure, item as Table, kind);
	if (!ok) reportFailure(className, key, item, failure as Failure);
}

export function clean(item: unknown, className: string, key: string): void {
	cleanAs(kindOf(item), item, className, key);
}
