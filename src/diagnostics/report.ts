/** Prints the checks' warnings, each once for a class and key. No line is named: the one to change is in the class. */
import { isFirstWarning } from "../class/levels";
import type { Shape } from "../class/shape";
import { compose } from "../core/errors";
import { messages } from "../core/messages";
import { isString } from "../core/tables";
import { classTitle } from "./names";

/** The line to write, in the class's own language. */
export function cure(shape: Shape, list: string, name: string): string {
	if (shape.info.compiledLevels !== undefined) return `put @Classify.${list} on ${name}`;
	return `add ${name === "it" ? name : `"${name}"`} to ${classTitle(shape)}.__${list}`;
}

/** What is safe to do with a table that holds both what the object owns and what it borrows. */
export function recordsCure(shape: Shape, key: string): string {
	return messages.recordsCure.format(cure(shape, "borrowed", key));
}

/** The same, for a table that is not declared yet. */
export function adviseAgainstOwning(shape: Shape, key: string): string {
	return `${messages.notOwnable.format(key)} ${recordsCure(shape, key)}`;
}

export function report(shape: Shape, key: unknown, text: string, topic = "ownership"): void {
	if (isString(key) && isFirstWarning(shape.info.class, key, topic)) warn(compose(classTitle(shape), key, text));
}
