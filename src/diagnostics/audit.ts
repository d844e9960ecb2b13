/**
 * The audit: what Destroy did, or with the sweep off would do, with each undeclared field. It uses no evidence, only
 * what the fields held.
 */
import { isRobloxTsClass } from "../class/info";
import { isFirstWarning } from "../class/levels";
import type { Shape } from "../class/shape";
import { isString } from "../core/tables";
import { By } from "../ownership/kinds";
import { isEvent } from "../signals/signal";
import type { ObjectAge } from "./ages";
import { alignSorted } from "./columns";
import type { HeldValue } from "./held-value";
import { classTitle, nounFor } from "./names";
import { adviseOnTable, judgePaths, type Part } from "./record-paths";

function describeContents(items: Map<defined, Part>): string {
	let noun: string | undefined;
	let count = 0;
	for (const [item, { method }] of items) {
		const own = nounFor(item, method);
		noun = noun === undefined || noun === own ? own : "item";
		count += 1;
	}
	const [counted] = noun!.gsub("^%S+", count > 1 ? "%0s" : "%0");
	return `table of ${count} ${counted}`;
}

/**
 * Prints the audit of one Destroy. If the sweep was off, `wouldGo` has everything that would have been cleaned with it
 * on.
 */
export function printAudit(
	shape: Shape,
	age: ObjectAge,
	heldValues: HeldValue[],
	wouldGo?: ReadonlySet<unknown>,
): void {
	const rows: string[][] = [];
	const notes: string[] = [];
	for (const held of heldValues) {
		if (held.hasPaths) continue;
		const { key, noun, place, isCleaned } = held;
		const wouldBeCleaned = wouldGo !== undefined && held.isSweepable && !isCleaned;
		const left = table.clone(held.left);
		if (wouldGo) for (const [item] of left) if (wouldGo.has(item)) left.delete(item);
		const [leftItem] = next(left);
		// Cleaning a connection or a `Classify.Event` is no guess, since nobody keeps one in a field without owning it.
		// Leaving one is listed, because it leaks.
		const isGuess = isCleaned
			? noun !== "connection" && !isEvent(held.value)
			: wouldBeCleaned || leftItem !== undefined;
		const name = isString(key) ? key : `[${typeOf(key)}]`;
		if (!isGuess || !isFirstWarning(shape.info.class, name, "audit")) continue;
		const contents =
			held.method === By.Contents ? describeContents(left) : place !== undefined ? `${noun} ${place}` : noun;
		rows.push([name, contents, isCleaned ? "cleaned" : wouldBeCleaned ? "would be cleaned" : "left"]);
		if (held.hasRecords) notes.push(adviseOnTable(shape, name, left, judgePaths(shape, age, left)));
	}
	if (rows.isEmpty()) return;
	const name = classTitle(shape);
	const cure = isRobloxTsClass(shape.info)
		? "Put @Classify.borrowed on what it must not clean, and @Classify.owned on"
		: `Add to ${name}.__borrowed what it must not clean, and to ${name}.__owned`;
	const subject = wouldGo ? "the sweep is off. What it would do" : "what Destroy did";
	if (notes.size() < rows.size()) notes.unshift(`${cure} what it must not leave.`);
	print(`${name}: ${subject} with the fields that are not declared${alignSorted(rows)}\n${notes.join("\n")}`);
}
