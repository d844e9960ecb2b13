/**
 * The checks that warn when Destroy cleans something that looks borrowed. The main test is age: an owner is older than
 * what it owns. A false warning would make people switch the checks off, so they stay quiet wherever the evidence is
 * unsure.
 */
import { hasWarned } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import type { FieldState } from "../core/fields";
import { messages } from "../core/messages";
import { isDestroyed, type Own, stateOf, usableObject } from "../core/state";
import { isInstance, isString, joined, type Table, weakMap } from "../core/tables";
import { declaredFor, type OwnershipState } from "../ownership/declarations";
import { isConnectionOrThread } from "../ownership/kinds";
import { isSweepOn } from "../ownership/switches";
import { instanceAge, type ObjectAge, objectAge } from "./ages";
import { isConstructing, searchOtherObjects, searchTables } from "./field-scans";
import { Evidence, type HeldValue } from "./held-value";
import { classTitle } from "./names";
import { cure, report } from "./report";
import { callingScripts, findScript } from "./scripts";

/** An object's State has a `job` once its Destroy has begun. */
type HoldingState = OwnershipState & { job?: object };

function reportCleaned(shape: Shape, key: unknown, text: string): void {
	if (!isString(key)) return;
	const question = messages.askIfBorrowed.format(cure(shape, "borrowed", key), cure(shape, "owned", "it"));
	report(shape, key, `${text}\n${question}`);
}

export function isCharacter(instance: Instance): boolean {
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

/**
 * Whether `holder`, an object in one of this object's fields, holds this object in turn, without declaring it borrowed.
 */
function holds(state: Own<ClassState>, key: unknown, holder: Table): boolean {
	let isHeld = false;
	function visit(item: defined): void {
		if (rawequal(usableObject(item), state.object)) isHeld = true;
	}
	searchTables(state.shape, key, (limit) => someFields(holder, limit), visit);
	return isHeld;
}

/** The last frame in which the object's fields are known not to have had a value. */
function lastFrameWithout(age: ObjectAge, value: unknown): number {
	return age.since && age.since.has(value) ? age.since.get(value)! : age.scannedAt;
}

/** Whether an object was made while a function of the shape's classes was running: a constructor, or a method. */
export function isMadeByClass(shape: Shape, object: Table): boolean {
	const callers = objectAge(object).callers;
	if (!callers) return false;
	for (const level of shape.levels) for (const [, member] of pairs(level)) if (callers.has(member)) return true;
	return false;
}

/** Remembers the owner that an object gave to `_destroyWith`, unless its own constructor has just made that owner. */
export function noteOwner(object: Table, owner: Table): void {
	const age = objectAge(object);
	if (age.order === 0 || (objectAge(owner).order > age.order && isConstructing(coroutine.running()))) return;
	age.owners ??= weakMap("k");
	age.owners.set(owner, true);
}

/**
 * Why a value looks borrowed, if it is a player's character or a Classify object. This must be asked before the value
 * is cleaned.
 */
export function whyBorrowed(state: Own<ClassState>, key: unknown, value: unknown): Evidence | undefined {
	if (!isString(key) || hasWarned(state.shape.info.class, key, "ownership")) return undefined;
	if (isInstance(value)) return isCharacter(value) ? Evidence.Character : undefined;
	const [object, other] = [state.object, usableObject(value)];
	if (!other || rawequal(other, object) || isDestroyed(other)) return undefined;
	const [age, theirs] = [objectAge(object), objectAge(other)];
	// Where two objects hold each other, the older one is taken for the owner, so only the younger one is warned.
	if (theirs.order <= age.order && holds(state, key, other)) return Evidence.HoldsThisObject;
	if (theirs.frame < age.frame || (theirs.isManaged && theirs.order < age.order)) return Evidence.OlderObject;
	if (age.owners?.get(other) && !stateOf<HoldingState>(other).job && !isMadeByClass(state.shape, other))
		return Evidence.OwnerOfLink;
	const lastWithout = lastFrameWithout(age, value);
	const wasThere = theirs.completeAt !== undefined && theirs.completeAt <= lastWithout && theirs.frame < lastWithout;
	return wasThere ? Evidence.ExistedBeforeField : undefined;
}

/** Why an Instance looks borrowed by its age, if it does. */
function whyOlder(age: ObjectAge, instance: Instance): Evidence | undefined {
	const [theirs, lastWithout] = [instanceAge(instance), lastFrameWithout(age, instance)];
	if (!theirs || (theirs.leftAt !== undefined && theirs.leftAt < lastWithout)) return undefined;
	// A roblox-ts object exists before its constructor makes anything, so even an Instance from earlier in the same
	// frame is not its own.
	if (theirs.frame < age.frame || (age.isRobloxTs && theirs.order < age.order)) return Evidence.OlderInstance;
	return theirs.frame < lastWithout ? Evidence.ExistedBeforeField : undefined;
}

function isInsideAny(held: HeldValue, items: ReadonlySet<unknown>): boolean {
	for (const ancestor of held.ancestors) if (items.has(ancestor)) return true;
	return false;
}

/**
 * Whether a part of a record is older than the object, or is a player's character. Being older than the record is not
 * enough.
 */
export function isBorrowedPart(age: ObjectAge, held: HeldValue, cleaned: ReadonlySet<unknown>): boolean {
	if (held.noun === "Player" || isInsideAny(held, cleaned)) return false;
	const evidence = held.evidence ?? whyOlder(age, held.value as Instance);
	return evidence !== undefined && evidence !== Evidence.ExistedBeforeField;
}

/** Warns of a value that the sweep took, if it looks borrowed and was not inside something that was cleaned too. */
export function checkCleaned(shape: Shape, age: ObjectAge, held: HeldValue, cleaned: ReadonlySet<unknown>): void {
	const { key, value, place } = held;
	// What was in an owned table, such as a queue, was made by the object or handed over to it.
	if (isInsideAny(held, cleaned) || age.seenOwned?.has(value)) return;
	const evidence = held.evidence ?? whyOlder(age, value as Instance);
	const [subject, lastWithout] = [place !== undefined ? place : held.noun, lastFrameWithout(age, value)];
	if (evidence !== undefined) return reportCleaned(shape, key, messages[evidence].format(subject));
	if (isConnectionOrThread(held.method)) return;
	// Age says nothing about a value that a parent object made and passed in within one frame. So the other objects are
	// searched: if an older one still has the value, and would clean it too, this object only borrowed it.
	searchOtherObjects(value, (holder, field, found) => {
		const [state, theirs] = [stateOf<HoldingState>(holder), objectAge(holder)];
		if (state.job || theirs.order >= age.order || lastFrameWithout(theirs, found) > lastWithout) return;
		if ((declaredFor(state)?.get(field) ?? isSweepOn(holder, state)) === true)
			reportCleaned(shape, key, messages.cleanedShared.format(subject, classTitle(state.shape), tostring(field)));
	});
}

/**
 * Whether an Instance is one of the scripts named in `sources`, or has one inside it. A script that has moved is
 * matched by the name that it had before.
 */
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
 * Warns if the sweep is about to take an Instance that contains the script which made the object, or which is
 * destroying it. Such an Instance was there first, whatever its age, and the warning must come now, before the script
 * ends. Returns whether the Instance contains such a script.
 */
export function checkHomeOfScript(
	shape: Shape,
	age: ObjectAge,
	held: HeldValue,
	aboutToBeCleaned: ReadonlySet<unknown>,
): boolean {
	const instance = held.value as Instance;
	const theirs = instanceAge(instance);
	if (!age.scripts || (theirs && theirs.order >= age.order)) return false;
	if (!holdsScript(instance, joined(age.scripts, callingScripts()))) return false;
	if (!isInsideAny(held, aboutToBeCleaned)) reportCleaned(shape, held.key, messages.cleanedOlder.format(held.place!));
	return true;
}
