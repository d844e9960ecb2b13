/** The audit: what Destroy did with each field that nobody declared. It uses no evidence, only what the fields held. */
import { isFirstWarning } from "../class/levels";
import type { Shape } from "../class/shape";
import { isString } from "../core/tables";
import { By, type Method } from "../ownership/kinds";
import { isEvent } from "../signals/signal";
import { alignSorted } from "./columns";
import { classTitle, nounFor } from "./names";

/** An undeclared field that holds something which could be cleaned, as it was before anything was. */
export interface Sighting {
	readonly key: unknown;
	readonly value: unknown;
	readonly method: Method;
	readonly noun: string;
	/** Whether the sweep takes it, while that is on. */
	readonly isSweepable: boolean;
	/** For an Instance, its full name and its ancestors. */
	place?: string;
	readonly ancestors: Instance[];
	isOutside?: boolean;
	/** Why it looks borrowed, where that cannot be asked once it has been cleaned. */
	finding?: string;
	/** Afterwards: whether the sweep took it, or else what in it nothing cleaned. */
	isCleaned?: boolean;
	readonly left: Map<defined, Method>;
}

function describeContents(items: Map<defined, Method>): string {
	let noun: string | undefined;
	let count = 0;
	for (const [item, method] of items) {
		const own = nounFor(item, method);
		noun = noun === undefined || noun === own ? own : "item";
		count += 1;
	}
	const [counted] = noun!.gsub("^%S+", count > 1 ? "%0s" : "%0");
	return `table of ${count} ${counted}`;
}

export function printAudit(shape: Shape, sightings: Sighting[]): void {
	const rows: string[][] = [];
	for (const sighting of sightings) {
		const { key, noun, place, isCleaned, left } = sighting;
		const [leftItem] = next(left);
		// Nobody borrows a connection or an event of ours by keeping it in a field.
		const isGuess = isCleaned ? noun !== "connection" && !isEvent(sighting.value) : leftItem !== undefined;
		const name = isString(key) ? key : `[${typeOf(key)}]`;
		if (!isGuess || !isFirstWarning(shape.info.class, name, "audit")) continue;
		const held =
			sighting.method === By.Contents ? describeContents(left) : place !== undefined ? `${noun} ${place}` : noun;
		rows.push([name, held, isCleaned ? "cleaned" : "left"]);
	}
	if (rows.isEmpty()) return;
	const name = classTitle(shape);
	const cure =
		shape.info.compiledLevels !== undefined
			? "Put @Classify.borrowed on what it must not clean, and @Classify.owned on"
			: `Add to ${name}.__borrowed what it must not clean, and to ${name}.__owned`;
	print(
		`${name}: what Destroy did with the fields that are not declared${alignSorted(rows)}\n${cure} what it must not leave.`,
	);
}
