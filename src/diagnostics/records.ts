/** The check of the records in an owned table. A list or a set of older things was handed over, but a record mixes. */
import type { Shape } from "../class/shape";
import { messages } from "../core/messages";
import { isReference, isString, type Table } from "../core/tables";
import { methodFor, walkEntries } from "../ownership/kinds";
import { isWhole } from "../ownership/rules";
import type { Sighting } from "./audit";
import { recordsCure, report } from "./report";

/** The parts of the records in a table, each with its key. It adds all else that the table holds to `handed`. */
export function findParts(root: Table, handed: Set<unknown>): Map<defined, string> {
	const parts = new Map<defined, string>();
	// The table itself is more likely a map by name, unless it has data too.
	let isRecord = false;
	for (const [, value] of pairs(root))
		if (!isReference(value) && value !== true && methodFor(value) === undefined) isRecord = true;
	function visit(entry: defined, container: Table, key: unknown): void {
		if (isString(key) && (isRecord || !rawequal(container, root))) parts.set(entry, key);
		else handed.add(entry);
	}
	if (!isWhole(root)) walkEntries(root, visit, undefined, (inner) => !isWhole(inner));
	return parts;
}

/** Warns once for each field, with the first few keys. */
export function reportParts(shape: Shape, borrowed: Sighting[]): void {
	const byField = new Map<unknown, string[]>();
	for (const { key, part } of borrowed) {
		const names = byField.get(key) ?? [];
		if (names.size() < 5 && !names.includes(`"${part}"`)) names.push(`"${part}"`);
		byField.set(key, names);
	}
	for (const [key, names] of byField)
		report(
			shape,
			key,
			`${messages.cleanedParts.format(names.sort().join(", "))}\n${recordsCure(shape, tostring(key))}`,
		);
}
