/**
 * The ownership checks: Destroy warns when it cleans what looks borrowed, or leaves what looks owned. An owner
 * is older than what it owns, and that is the test. A false alarm would get the checks switched off, so
 * wherever the evidence is unsure they stay quiet.
 */
import { hasWarned, isClass, isFirstWarning, warnOnce } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { compose } from "../core/errors";
import type { FieldState } from "../core/fields";
import { messages } from "../core/messages";
import { hasGone, usableObject, type Own, stateOf } from "../core/state";
import { isInstance, isString, isTable, joined, type Table } from "../core/tables";
import { belongsToEngine } from "../ownership/instances";
import {
	By,
	hasMethod,
	isConnected,
	isFinished,
	isUrgent,
	type Method,
	methodFor,
	walkEntries,
} from "../ownership/kinds";
import { declaredFor, isCleanable, ownedMethod, type OwnershipState } from "../ownership/rules";
import { checks, instanceAge, type ObjectAge, objectAge } from "./ages";
import type { Sighting } from "./audit";
import { lookInto } from "./looks";
import { classTitle, foreignTitle, nounFor } from "./names";
import { callingScripts, findScript } from "./scripts";

/** The line to write, in the class's own language. */
function cure(shape: Shape, list: string, name: string): string {
	if (shape.info.compiledLevels !== undefined) return `put @Classify.${list} on ${name}`;
	return `add ${name === "it" ? name : `"${name}"`} to ${classTitle(shape)}.__${list}`;
}

/** No line is named: the one to change is in the class, not where Destroy was called. */
function report(shape: Shape, key: unknown, finding: string, subject: string, method = ""): void {
	if (!isString(key) || !isFirstWarning(shape.info.class, key, "ownership")) return;
	let text = finding.format(subject, method);
	if (finding === messages.leftRunning)
		text += `\n${messages.askIfOwned.format(cure(shape, "owned", key), cure(shape, "borrowed", "it"))}`;
	else if (finding !== messages.lostConnection && finding !== messages.ownedUncleanable)
		text += `\n${messages.askIfBorrowed.format(cure(shape, "borrowed", key), cure(shape, "owned", "it"))}`;
	warn(compose(classTitle(shape), key, text));
}

function isCharacter(instance: Instance): boolean {
	return instance.IsA("Model") && game.GetService("Players").GetPlayerFromCharacter(instance) !== undefined;
}

/** Up to `limit` of an object's fields that are not borrowed. */
function someFields(object: Table, limit: number): Table {
	const state = stateOf<OwnershipState & FieldState>(object);
	const declared = declaredFor(state);
	const found: Table = new Map();
	for (const fields of [object, state.hidden]) {
		for (const [key, value] of pairs(fields!)) {
			if (limit === 0) return found;
			if (declared && declared.get(key) === false) continue;
			found.set(key, value);
			limit -= 1;
		}
	}
	return found;
}

/** Whether `holder`, which is in a field, has the object in a field or a table of its own, and not as something borrowed. */
function holds(state: Own<ClassState>, key: unknown, holder: Table): boolean {
	let isHeld = false;
	function visit(item: defined): void {
		if (rawequal(usableObject(item), state.object)) isHeld = true;
	}
	lookInto(state.shape, key, (limit) => someFields(holder, limit), visit);
	return isHeld;
}

/** The last frame in which the object is known not to have had a value. */
function lackedAt(age: ObjectAge, value: unknown): number {
	return age.since && age.since.has(value) ? age.since.get(value)! : age.lookedAt;
}

/** The message for a character or an object that looks borrowed, if it does and its field has had no warning. */
export function whyBorrowed(state: Own<ClassState>, key: unknown, value: unknown): string | undefined {
	if (!isString(key) || hasWarned(state.shape.info.class, key, "ownership")) return undefined;
	if (isInstance(value)) return isCharacter(value) ? messages.cleanedCharacter : undefined;
	const [object, other] = [state.object, usableObject(value)];
	if (!other || rawequal(other, object) || hasGone(other)) return undefined;
	const [age, theirs] = [objectAge(object), objectAge(other)];
	// Of two objects that hold each other, the younger is the one that has it wrong.
	if (theirs.order <= age.order && holds(state, key, other)) return messages.cleanedHolder;
	if (theirs.frame < age.frame || (theirs.isManaged && theirs.order < age.order)) return messages.cleanedOlderObject;
	const lacked = lackedAt(age, value);
	const wasThere = theirs.completeAt !== undefined && theirs.completeAt <= lacked && theirs.frame < lacked;
	return wasThere ? messages.cleanedEarlier : undefined;
}

/** Why an Instance looks borrowed by its age, if it does. */
function whyOlder(age: ObjectAge, instance: Instance): string | undefined {
	const [theirs, lacked] = [instanceAge(instance), lackedAt(age, instance)];
	if (!theirs || (theirs.leftAt !== undefined && theirs.leftAt < lacked)) return undefined;
	// A roblox-ts object is born before its constructor makes anything.
	if (theirs.frame < age.frame || (age.isCompiled && theirs.order < age.order)) return messages.cleanedOlder;
	return theirs.frame < lacked ? messages.cleanedEarlier : undefined;
}

function isInsideAny(sighting: Sighting, items: ReadonlySet<unknown>): boolean {
	for (const ancestor of sighting.ancestors) if (items.has(ancestor)) return true;
	return false;
}

/** Warns of a value that the sweep took, if it looks borrowed and was not inside something that was cleaned too. */
export function checkCleaned(shape: Shape, age: ObjectAge, sighting: Sighting, cleaned: ReadonlySet<unknown>): void {
	const { key, value, place } = sighting;
	if (isInsideAny(sighting, cleaned)) return;
	let finding = sighting.finding;
	finding ??= whyOlder(age, value as Instance);
	if (finding !== undefined) report(shape, key, finding, place !== undefined ? place : sighting.noun);
}

/** Whether an Instance is one of the scripts or has one inside it. A script that has moved is no longer at its full name. */
function holdsScript(instance: Instance, sources: string[]): boolean {
	for (const source of sources) {
		if (source === instance.GetFullName()) return instance.IsA("LuaSourceContainer");
		for (const [start] of source.gmatch("%.()")) {
			const found = findScript(instance, source.sub(start as number));
			if (!found) continue;
			const formerName = instanceAge(found)?.place ?? (!findScript(game, source) && source);
			if (found.GetFullName() === source || formerName === source) return true;
		}
	}
	return false;
}

/**
 * Warns of an Instance that the sweep is about to take, if it holds a script that made the object or is destroying it:
 * it was there first, whatever its age will turn out to be. Returns whether it does. `doomed` is all that will go.
 */
export function checkHomeOfScript(
	shape: Shape,
	age: ObjectAge,
	sighting: Sighting,
	doomed: ReadonlySet<unknown>,
): boolean {
	const instance = sighting.value as Instance;
	const theirs = instanceAge(instance);
	if (!age.scripts || (theirs && theirs.order >= age.order)) return false;
	if (!holdsScript(instance, joined(age.scripts, callingScripts()))) return false;
	if (!isInsideAny(sighting, doomed)) report(shape, sighting.key, messages.cleanedOlder, sighting.place!);
	return true;
}

/** Describes an item that was not cleaned, if it is still running and the object seems to be its owner. */
function describeRunning(item: defined, method: Method, age: ObjectAge, hadHooks: boolean): string | undefined {
	if (isFinished(item, method) || !isCleanable(item)) return undefined;
	if (method === By.CancellingThread)
		return coroutine.status(item as thread) === "suspended" ? "a waiting thread" : undefined;
	if (method === By.CancellingPromise) return "a pending promise";
	if (isUrgent(method) && isConnected(item as Table) === true) return "a live connection";
	// A hook may have cleaned the next two in a way that leaves no sign.
	if (isUrgent(method)) return hadHooks ? undefined : `a ${nounFor(item, method)}`;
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

/** Warns of an item that nothing cleaned, if it looks owned. */
export function checkLeft(
	shape: Shape,
	age: ObjectAge,
	key: unknown,
	item: defined,
	method: Method,
	hadHooks: boolean,
): void {
	const text = describeRunning(item, method, age, hadHooks);
	if (text !== undefined) report(shape, key, messages.leftRunning, text);
}

/** Warns of a connection that a field lost, if it is still live. */
export function checkLost(shape: Shape, key: unknown, link: unknown): void {
	const method = methodFor(link);
	if (isUrgent(method) && !isFinished(link, method)) report(shape, key, messages.lostConnection, key as string);
}

/** Warns of an owned object that has no cleanup method that we know, as a React root or a Fusion scope has not. */
export function checkOwned(shape: Shape, key: unknown, value: unknown, known: ReadonlySet<unknown>): void {
	function check(entry: unknown): void {
		if (!isTable(entry) || known.has(entry) || methodFor(entry) !== undefined || isClass(entry)) return;
		const method = hasMethod(entry, "doCleanup") ? "doCleanup" : "unmount";
		// A table may have data in it too.
		if (!rawequal(entry, value) && !hasMethod(entry, method)) return;
		report(shape, key, messages.ownedUncleanable, foreignTitle(entry, method), method);
	}
	if (ownedMethod(value) === By.Contents) walkEntries(value as Table, check);
	else check(value);
}

/** An `async` hook returns at its first `await`, and Destroy goes on without it. */
export function checkHookResult(state: ClassState, name: string, result: unknown): void {
	if (!checks.recording || methodFor(result) !== By.CancellingPromise) return;
	if (!isFinished(result, By.CancellingPromise))
		warnOnce(state.shape.info.class, classTitle(state.shape), name, messages.asyncHook);
}
