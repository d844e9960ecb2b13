/** Prints the checks' warnings, each once for a class and key. No line is named: the one to change is in the class. */
import { isRobloxTsClass } from "../class/info";
import { isFirstWarning } from "../class/levels";
import type { Shape } from "../class/shape";
import { compose } from "../core/errors";
import { isString } from "../core/tables";
import { classTitle } from "./names";

/** The line to write, in the class's own language. */
export function cure(shape: Shape, list: string, name: string): string {
	if (isRobloxTsClass(shape.info)) return `put @Classify.${list} on ${name}`;
	return `add ${name === "it" ? name : `"${name}"`} to ${classTitle(shape)}.__${list}`;
}

export function report(shape: Shape, key: unknown, text: string, topic = "ownership"): void {
	if (isString(key) && isFirstWarning(shape.info.class, key, topic)) warn(compose(classTitle(shape), key, text));
}
