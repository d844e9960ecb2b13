/**
 * The check of the records in an owned table. Older things in a list or a set were plainly handed over. But a record
 * often mixes what the object made with what it borrows, so an older thing under a record's key gets a warning.
 */
import { hasWarned } from "../class/levels";
import type { Shape } from "../class/shape";
import { messages } from "../core/messages";
import { isFunction, isReference, isString, type Table } from "../core/tables";
import { type Method, methodFor, walkContents } from "../ownership/kinds";
import { wasItem } from "../ownership/known-items";
import type { ObjectAge } from "./ages";
import type { HeldValue } from "./held-value";
import {
	addPart,
	askAboutArguments,
	cureByAnyPath,
	cureByPaths,
	judgePaths,
	type Part,
	trackPaths,
	Verdict,
} from "./record-paths";
import { cure, report } from "./report";

/** What an owned table holds, before Destroy cleans it. */
export interface OwnedTable {
	/** Everything in it that can be cleaned. */
	readonly parts: Map<defined, Part>;
	/** The entries that are under a record's key, each with that key. */
	readonly keys: Map<defined, string>;
}

/** Reads an owned table. What is in a list or a set there is added to `handed`. */
export function readOwnedTable(root: Table, handed: Set<unknown>): OwnedTable {
	const found: OwnedTable = { parts: new Map(), keys: new Map() };
	if (wasItem(root)) return found;
	// The field's own table is taken for a map by name rather than a record, unless it has plain data in it too.
	let isRecord = false;
	for (const [, value] of pairs(root))
		if (!isReference(value) && value !== true && methodFor(value) === undefined) isRecord = true;
	const { opens, pathOf } = trackPaths(root);
	function visit(entry: defined, method: Method, container?: Table, key?: unknown): void {
		addPart(found.parts, entry, method, pathOf(container!, key), container);
		if (isString(key) && (isRecord || !rawequal(container, root))) found.keys.set(entry, key);
		else handed.add(entry);
	}
	walkContents(root, visit, undefined, (inner, container, key) => !wasItem(inner) && opens(inner, container, key));
	return found;
}

/** The first few of the keys that some parts are under. */
function listKeys(heldValues: HeldValue[]): string {
	const names: string[] = [];
	for (const { part } of heldValues) if (names.size() < 5 && !names.includes(`"${part}"`)) names.push(`"${part}"`);
	return names.sort().join(", ");
}

/** Warns of the parts of one field's records that Destroy should probably have left. */
export function reportParts(
	shape: Shape,
	age: ObjectAge,
	field: string,
	{ parts }: OwnedTable,
	suspects: HeldValue[],
): void {
	if (suspects.isEmpty() || hasWarned(shape.info.class, field, "ownership")) return;
	const verdicts = judgePaths(shape, age, parts);
	for (const { value } of suspects)
		for (const path of parts.get(value as defined)!.paths) verdicts.set(path, Verdict.Borrowed);
	const [called, cleaned] = [
		suspects.filter((it) => isFunction(it.value)),
		suspects.filter((it) => !isFunction(it.value)),
	];
	const lines: string[] = [];
	if (!cleaned.isEmpty()) lines.push(messages.cleanedParts.format(listKeys(cleaned)));
	if (!called.isEmpty()) lines.push(messages.calledParts.format(listKeys(called)));
	const line = cureByPaths(shape, field, verdicts);
	const anyPath = cureByAnyPath(shape, field, parts.get(suspects[0].value as defined)!.path);
	lines.push(
		line !== undefined
			? messages.ownLess.format(field, line)
			: messages.ownLessOrNone.format(field, cure(shape, "borrowed", field), anyPath),
	);
	report(shape, field, lines.join("\n") + askAboutArguments(shape, field, verdicts));
}
