/** `Classify.isA`. */
import { isRobloxTsClass } from "../class/info";
import { warnOnce } from "../class/levels";
import type { ClassState } from "../class/shape";
import { Base } from "../core/builtins";
import { messages } from "../core/messages";
import { stateOf, usableObject } from "../core/state";
import { isString, type Table } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { classTitle } from "../diagnostics/names";
import { runCheck } from "../diagnostics/run-check";

/** An Instance's `IsA` takes a name, so it is easy to pass one here too. */
function warnOfName(object: Table | undefined, name: string): void {
	const message = messages.isAWithName.format(name, name);
	const shape = object && stateOf<ClassState>(object).shape;
	warnOnce(shape ? shape.info.class : Base, shape ? classTitle(shape) : "Classify", "isA", message);
}

export function isA(value: unknown, owner: unknown): boolean {
	const object = usableObject(value);
	if (checks.recording && isString(owner)) runCheck(warnOfName, object, owner);
	if (!object) return false;
	const shape = stateOf<ClassState>(object).shape;
	for (const info of shape.lineage) {
		if (rawequal(info.class, owner) || (isRobloxTsClass(info) && rawequal(Base, owner))) return true;
	}
	for (const level of shape.levels) if (rawequal(level, owner)) return true;
	return false;
}
