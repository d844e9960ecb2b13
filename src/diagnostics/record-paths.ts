/** Works out the paths that the checks advise for a table of records: those whose values look like the object's own. */
import { isRobloxTsClass } from "../class/info";
import type { Shape } from "../class/shape";
import { messages } from "../core/messages";
import { isDestroyed, usableObject } from "../core/state";
import { isFunction, isInstance, isString, type Table } from "../core/tables";
import { belongsToEngine } from "../ownership/instances";
import { By, isContainer, isConnectionOrThread, type Method, type Opener } from "../ownership/kinds";
import { isEvent } from "../signals/signal";
import { instanceAge, type ObjectAge, objectAge } from "./ages";
import { isCharacter, isMadeByClass } from "./borrowed";
import { classTitle } from "./names";
import { cure } from "./report";

/** Something cleanable in a field's table, and the path from the field that would own it, such as "*.plate". */
export interface Part {
	readonly method: Method;
	readonly path: string;
	/** All its paths, where the table has it in more than one place. */
	readonly paths: Set<string>;
	/** The record that has it, if it is under a name. */
	readonly record?: Table;
}

export function addPart(
	parts: Map<defined, Part>,
	item: defined,
	method: Method,
	path: string,
	container?: Table,
): void {
	const part = parts.get(item) ?? {
		method,
		path,
		paths: new Set(),
		record: path.sub(-1) !== "*" ? container : undefined,
	};
	part.paths.add(path);
	parts.set(item, part);
}

/** How many entries tell a map of records from a record. */
const SAMPLE = 20;

/** Whether a table's names are ids, as in `{ Ada = { plate = ... } }`, because all its values are records. */
function isMapOfRecords(container: Table): boolean {
	let count = 0;
	for (const [, value] of pairs(container)) {
		if (!isContainer(value) || !isString(next(value)[0])) return false;
		count += 1;
		if (count === SAMPLE) break;
	}
	return true;
}

/**
 * Follows a walk through `root`. Give `opens` to the walk, and `pathOf` then gives the path to any entry that it meets.
 */
export function trackPaths(root: Table): {
	readonly opens: Opener;
	readonly pathOf: (container: Table, key: unknown) => string;
} {
	const prefixes = new Map<unknown, string>([[root, ""]]);
	function pathOf(container: Table, key: unknown): string {
		const prefix = prefixes.get(container)!;
		const isName = isString(key) && key.match("^[%a_][%w_]*$")[0] !== undefined;
		// An item of a list is taken for a record, even if all its own values are tables.
		return prefix + (isName && (prefix.sub(-2) === "*." || !isMapOfRecords(container)) ? key : "*");
	}
	function opens(inner: defined, container: Table, key: unknown): boolean {
		const path = pathOf(container, key);
		// Nobody writes so long a path, and a deep chain of tables must not cost more for each one.
		prefixes.set(inner, path.size() < 200 ? `${path}.` : prefixes.get(container)!);
		return true;
	}
	return { opens, pathOf };
}

export function takesParameters(item: unknown): boolean {
	return isFunction(item) && debug.info(item, "a")[0] > 0;
}

/** True if an item looks like the object's own, false if it looks borrowed, and nil if nothing tells. */
function looksOwn(shape: Shape, age: ObjectAge, item: defined, method: Method): boolean | undefined {
	if (isConnectionOrThread(method) || method === By.CancellingPromise || isEvent(item)) return true;
	if (isFunction(item)) return takesParameters(item) ? false : undefined;
	if (usableObject(item) || isDestroyed(item))
		return objectAge(item as Table).frame >= age.frame && isMadeByClass(shape, item as Table);
	if (!isInstance(item)) return undefined;
	if (belongsToEngine(item) || isCharacter(item)) return false;
	const theirs = instanceAge(item);
	if (!theirs) return item.IsDescendantOf(game) ? false : undefined;
	// The object puts what it makes in a record at once. Something that was in the game frames earlier was passed to
	// it.
	const lastWithout = age.inTablesSince?.get(item) ?? age.tablesScannedAt ?? age.frame;
	return theirs.order >= age.order && theirs.frame >= lastWithout;
}

/** What the values under one path look like. Where they differ, the largest of these is the path's. */
export const enum Verdict {
	Own,
	/** Made after the object, but it may have been made by the caller, just before the call. */
	MayBeArgument,
	Borrowed,
}

export type Verdicts = Map<string, Verdict>;

/**
 * Whether another Instance of the same record entered the game after this one. Nothing shows who made an Instance, but
 * a method's arguments exist before anything that the method makes.
 */
function mayBeArgument(item: defined, record: Table | undefined): boolean {
	const arrival = isInstance(item) ? instanceAge(item)?.arrival : undefined;
	if (arrival === undefined || !record) return false;
	let count = 0;
	for (const [, other] of pairs(record)) {
		if (isInstance(other) && (instanceAge(other)?.arrival ?? 0) > arrival) return true;
		count += 1;
		if (count === SAMPLE) break;
	}
	return false;
}

/** The verdict on each path. A path has none if nothing tells who owns its values. */
export function judgePaths(shape: Shape, age: ObjectAge, parts: Map<defined, Part>): Verdicts {
	const verdicts: Verdicts = new Map();
	for (const [item, { method, paths, record }] of parts) {
		const isOwn = looksOwn(shape, age, item, method);
		if (isOwn === undefined) continue;
		const verdict = !isOwn ? Verdict.Borrowed : mayBeArgument(item, record) ? Verdict.MayBeArgument : Verdict.Own;
		for (const path of paths) verdicts.set(path, math.max(verdict, verdicts.get(path) ?? verdict));
	}
	return verdicts;
}

/** How many paths one piece of advice lists. */
const MAX_PATHS = 8;

function pathsWith(verdicts: Verdicts, wanted: Verdict): string[] {
	const paths: string[] = [];
	for (const [path, verdict] of verdicts) if (verdict === wanted) paths.push(path);
	table.sort(paths);
	return paths.filter((_, index) => index < MAX_PATHS);
}

/** The line that owns the paths which were judged the object's own. Nil if there are none. */
export function cureByPaths(shape: Shape, field: string, verdicts: Verdicts): string | undefined {
	const paths = pathsWith(verdicts, Verdict.Own);
	return paths.isEmpty() ? undefined : pathCure(shape, field, paths);
}

/** A further line of advice that asks about the paths which may hold arguments. It is empty if there are none. */
export function askAboutArguments(shape: Shape, field: string, verdicts: Verdicts): string {
	const paths = pathsWith(verdicts, Verdict.MayBeArgument);
	return paths.isEmpty() ? "" : `\n${messages.mayBeArguments.format(quotePaths(shape, field, paths))}`;
}

/** The line that owns a part like the one at `path`, with a blank for the user to fill in with a key. */
export function cureByAnyPath(shape: Shape, field: string, path: string): string {
	return pathCure(shape, field, [path.gsub("[^.]+$", "<key>")[0]]);
}

/** Paths as the class's language writes them. The decorator's paths leave out the field's name. */
function quotePaths(shape: Shape, field: string, paths: string[]): string {
	return paths.map((path) => (isRobloxTsClass(shape.info) ? `"${path}"` : `"${field}.${path}"`)).join(", ");
}

function pathCure(shape: Shape, field: string, paths: string[]): string {
	const quoted = quotePaths(shape, field, paths);
	return isRobloxTsClass(shape.info)
		? `put @Classify.owned(${quoted}) on ${field}`
		: `add ${quoted} to ${classTitle(shape)}.__owned`;
}

/** What to do with a table that is not declared, and that it would not be safe to own altogether. */
export function adviseOnTable(shape: Shape, field: string, parts: Map<defined, Part>, verdicts: Verdicts): string {
	const [line, borrow] = [cureByPaths(shape, field, verdicts), cure(shape, "borrowed", field)];
	if (line !== undefined) return messages.ownByPaths.format(line, borrow) + askAboutArguments(shape, field, verdicts);
	for (const [, { path }] of parts)
		if (path.sub(-1) !== "*") return messages.ownByAnyPath.format(field, cureByAnyPath(shape, field, path), borrow);
	return messages.notOwnable.format(field, borrow);
}
