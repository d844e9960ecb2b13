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
}

export function addPart(parts: Map<defined, Part>, item: defined, method: Method, path: string): void {
	const part = parts.get(item) ?? { method, path, paths: new Set() };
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

/** For each path: false if any of its values looks borrowed, or else true if any looks like the object's own. */
export function judgePaths(shape: Shape, age: ObjectAge, parts: Map<defined, Part>): Map<string, boolean> {
	const verdicts = new Map<string, boolean>();
	for (const [item, { method, paths }] of parts) {
		const verdict = looksOwn(shape, age, item, method);
		if (verdict !== undefined)
			for (const path of paths) if (verdicts.get(path) !== false) verdicts.set(path, verdict);
	}
	return verdicts;
}

/** How many paths one piece of advice lists. */
const MAX_PATHS = 8;

/** The line that owns the paths which were judged the object's own. Nil if there are none. */
export function cureByPaths(shape: Shape, field: string, verdicts: Map<string, boolean>): string | undefined {
	const paths: string[] = [];
	for (const [path, isOwn] of verdicts) if (isOwn) paths.push(path);
	table.sort(paths);
	return paths.isEmpty()
		? undefined
		: pathCure(
				shape,
				field,
				paths.filter((_, index) => index < MAX_PATHS),
			);
}

/** The line that owns a part like the one at `path`, with a blank for the user to fill in with a key. */
export function cureByAnyPath(shape: Shape, field: string, path: string): string {
	return pathCure(shape, field, [path.gsub("[^.]+$", "<key>")[0]]);
}

function pathCure(shape: Shape, field: string, paths: string[]): string {
	const isRobloxTs = isRobloxTsClass(shape.info);
	const quoted = paths.map((path) => (isRobloxTs ? `"${path}"` : `"${field}.${path}"`)).join(", ");
	return isRobloxTs ? `put @Classify.owned(${quoted}) on ${field}` : `add ${quoted} to ${classTitle(shape)}.__owned`;
}

/** What to do with a table that is not declared, and that it would not be safe to own altogether. */
export function adviseOnTable(
	shape: Shape,
	field: string,
	parts: Map<defined, Part>,
	verdicts: Map<string, boolean>,
): string {
	const [line, borrow] = [cureByPaths(shape, field, verdicts), cure(shape, "borrowed", field)];
	if (line !== undefined) return messages.ownByPaths.format(line, borrow);
	for (const [, { path }] of parts)
		if (path.sub(-1) !== "*") return messages.ownByAnyPath.format(field, cureByAnyPath(shape, field, path), borrow);
	return messages.notOwnable.format(field, borrow);
}
