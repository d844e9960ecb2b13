/** The checks of what Destroy leaves: it warns if that looks owned, and is still running. */
import { hasWarned, isClass } from "../class/levels";
import type { Shape } from "../class/shape";
import { messages } from "../core/messages";
import { isDestroyed, usableObject } from "../core/state";
import { isInstance, isTable, isThread, type Table } from "../core/tables";
import type { Ownership } from "../ownership/declarations";
import { belongsToEngine, isPlayerInGame } from "../ownership/instances";
import {
	By,
	hasMethod,
	isConnected,
	isConnectionOrThread,
	isFinished,
	type Method,
	methodFor,
	walkEntries,
} from "../ownership/kinds";
import { isCleanable, ownedMethod } from "../ownership/owned-values";
import { instanceAge, type ObjectAge, objectAge } from "./ages";
import { isCharacter } from "./borrowed";
import type { HeldValue } from "./held-value";
import { foreignTitle, nounFor } from "./names";
import {
	adviseOnTable,
	askAboutArguments,
	cureByAnyPath,
	cureByPaths,
	judgePaths,
	Verdict,
	type Verdicts,
} from "./record-paths";
import { cure, report } from "./report";

/** Describes an item that was not cleaned, if it is still running and the object seems to be its owner. */
function describeRunning(item: defined, method: Method, age: ObjectAge, hadHooks: boolean): string | undefined {
	if (isFinished(item, method) || !isCleanable(item)) return undefined;
	if (method === By.CancellingPromise) return "a pending promise";
	if (isConnectionOrThread(method) && isConnected(item as Table) === true) return "a live connection";
	// A hook may have cleaned a table of the next two kinds, and nothing in the table would show it.
	if (isConnectionOrThread(method)) return hadHooks ? undefined : `a ${nounFor(item, method)}`;
	if (method === "destroy")
		return hadHooks ? undefined : `a table that has only a lowercase destroy (${nounFor(item, method)})`;
	if (age.order === 0) return undefined;
	if (isInstance(item)) {
		const theirs = instanceAge(item);
		if (!theirs || theirs.order < age.order || (theirs.isUnsure && theirs.frame <= age.frame)) return undefined;
		const isLeft = item.IsDescendantOf(game) && !belongsToEngine(item) && !isCharacter(item);
		return isLeft ? item.GetFullName() : undefined;
	}
	const other = usableObject(item);
	return other && objectAge(other).order > age.order ? nounFor(other, method) : undefined;
}

/** Whether a table has something that was there before the object, and that owning the table would destroy. */
function hasOlder(age: ObjectAge, held: HeldValue): boolean {
	for (const [item] of held.left) {
		if (usableObject(item) && !isDestroyed(item) && objectAge(item as Table).frame < age.frame) return true;
		if (!isInstance(item) || !item.IsDescendantOf(game) || isPlayerInGame(item)) continue;
		if ((instanceAge(item)?.order ?? 0) < age.order || isCharacter(item)) return true;
	}
	return false;
}

/** Whether hooks or marked functions ran in a Destroy. They may have cleaned something in a way that leaves no sign. */
export interface Cleaners {
	readonly hadHooks: boolean;
	hadFunctions?: boolean;
}

/**
 * What to write for a table that holds something running. Nil if paths own a part of it, and this item may be borrowed.
 */
function adviseOnContents(shape: Shape, held: HeldValue, path: string, verdicts: Verdicts): string | undefined {
	const key = held.key as string;
	if (!held.hasPaths) return adviseOnTable(shape, key, held.left, verdicts);
	const verdict = verdicts.get(path);
	if (verdict === undefined) return messages.leftOutOfPaths.format(cureByAnyPath(shape, key, path));
	if (verdict !== Verdict.Own) return undefined;
	return messages.leftOutOfPaths.format(cureByPaths(shape, key, verdicts)!) + askAboutArguments(shape, key, verdicts);
}

/**
 * Warns of an item in a field that nothing cleaned, if it looks owned. `waiting` has the threads that were waiting as
 * Destroy ended.
 */
export function checkLeft(
	shape: Shape,
	age: ObjectAge,
	held: HeldValue,
	ran: Cleaners,
	waiting: ReadonlySet<unknown>,
): void {
	const key = held.key as string;
	let verdicts: Verdicts | undefined;
	for (const [item, { method, path }] of held.left) {
		const text = isThread(item)
			? waiting.has(item)
				? "a waiting thread"
				: undefined
			: describeRunning(item, method, age, ran.hadHooks);
		if (text === undefined) continue;
		if (hasWarned(shape.info.class, key, "ownership")) return;
		const isUnsure =
			ran.hadFunctions &&
			(isConnectionOrThread(method) || method === "destroy") &&
			isTable(item) &&
			!isConnected(item);
		let advice: string | undefined = isUnsure
			? messages.askIfCleaned.format(cure(shape, "borrowed", key), cure(shape, "owned", "it"))
			: messages.askIfOwned.format(cure(shape, "owned", key), cure(shape, "borrowed", "it"));
		if (held.method === By.Contents && (held.hasPaths || held.hasRecords || hasOlder(age, held))) {
			verdicts ??= judgePaths(shape, age, held.left);
			advice = adviseOnContents(shape, held, path, verdicts);
		}
		if (advice !== undefined)
			return report(
				shape,
				key,
				`${(isUnsure ? messages.mayBeLeft : messages.leftRunning).format(text)}\n${advice}`,
			);
	}
}

/**
 * Warns of a field that was overwritten while its connection was live, or an owned field that lost a waiting thread, if
 * that is still running.
 */
export function checkLost(shape: Shape, key: unknown, lost: unknown, ownership: Ownership | undefined): void {
	if (isThread(lost)) {
		if (ownership === true && coroutine.status(lost) === "suspended")
			report(shape, key, messages.lostThread.format(key as string));
	} else if (ownership !== false && !isFinished(lost, methodFor(lost)) && isConnectionOrThread(methodFor(lost))) {
		report(shape, key, messages.lostConnection.format(key as string));
	}
}

/** Warns of an owned object that has no cleanup method which Classify knows, such as a React root or a Fusion scope. */
export function checkOwned(shape: Shape, key: unknown, value: unknown, known: ReadonlySet<unknown>): void {
	function check(entry: unknown): void {
		if (!isTable(entry) || known.has(entry) || methodFor(entry) !== undefined || isClass(entry)) return;
		const method = hasMethod(entry, "doCleanup") ? "doCleanup" : "unmount";
		// An owned table may hold plain data too, so an entry is reported only if it has one of those two methods.
		if (!rawequal(entry, value) && !hasMethod(entry, method)) return;
		report(shape, key, messages.ownedUncleanable.format(foreignTitle(entry, method), method));
	}
	if (ownedMethod(value) === By.Contents) walkEntries(value as Table, check);
	else check(value);
}
