/**
 * Prints the checks' warnings, each once for a class and key. They give no script line, because the line to change is
 * in the class, not at the call of Destroy.
 */
import { isRobloxTsClass } from "../class/info";
import { isFirstWarning } from "../class/levels";
import type { Shape } from "../class/shape";
import { compose } from "../core/errors";
import { isString } from "../core/tables";
import { classTitle } from "./names";

/** The declaration to write, in Luau or in TypeScript as the class is. */
export function cure(shape: Shape, list: string, name: string): string {
	if (isRobloxTsClass(shape.info)) return `put @Classify.${list} on ${name}`;
	return `add ${name === "it" ? name : `"${name}"`} to ${classTitle(shape)}.__${list}`;
}

export function report(shape: Shape, key: unknown, text: string, topic = "ownership"): void {
	if (isString(key) && isFirstWarning(shape.info.class, key, topic)) warn(compose(classTitle(shape), key, text));
}
