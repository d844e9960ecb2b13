/** The check for a watched name that differs from a real one only in case. Its signal would never fire. */
import { readPlain } from "../access/access";
import { hasWarned } from "../class/levels";
import type { ClassState } from "../class/shape";
import { builtins } from "../core/builtins";
import type { FieldState } from "../core/fields";
import { messages } from "../core/messages";
import { stateOf, usableObject } from "../core/state";
import { isFunction, isString, joined, type Table, weakly } from "../core/tables";
import { declaredFor, type OwnershipState } from "../ownership/declarations";
import { afterEvents } from "./ages";
import { report } from "./report";

/** How many of an object's and its classes' names are compared, so that a very large object costs no more. */
const MAX_NAMES = 200;

/** Whether the object has the name, or its class shows that it is a field which may be nil for now. */
function isKnownName(object: Table, name: string): boolean {
	const state = stateOf<OwnershipState>(object);
	if (state.shape.properties.has(name) || readPlain(object, name) !== undefined || declaredFor(state)?.has(name))
		return true;
	for (const [, { handlers }] of state.shape.properties) {
		const uses = table.clone(handlers.dependsOn ?? []);
		for (const key of ["internal", "bindTarget", "bindAttribute"] as const) {
			const handler = handlers[key];
			if (isString(handler)) uses.push(handler);
		}
		for (const path of uses) if (path.split(".")[0] === name) return true;
	}
	return false;
}

function findOtherSpelling(object: Table, name: string): string | undefined {
	const state = stateOf<ClassState & FieldState>(object);
	const wanted = name.lower();
	for (const [key] of state.shape.properties) if ((key as string).lower() === wanted) return key as string;
	let count = 0;
	for (const holder of joined([object, state.hidden ?? new Map(), builtins], state.shape.levels)) {
		for (const [key, value] of pairs(holder)) {
			count += 1;
			if (count > MAX_NAMES) return undefined;
			if (isString(key) && !isFunction(value) && key.lower() === wanted) return key;
		}
	}
	return undefined;
}

export function checkWatchedName(object: Table, name: string): void {
	const shape = stateOf<ClassState>(object).shape;
	if (isKnownName(object, name) || hasWarned(shape.info.class, name, "watched name")) return;
	const spelling = findOtherSpelling(object, name);
	if (spelling === undefined) return;
	// The caller may be a constructor that is about to set the field, so the warning waits for it to finish.
	const watched = weakly(object);
	afterEvents(() => {
		const live = usableObject(watched.value);
		if (!live || !isKnownName(live, name))
			report(shape, name, messages.watchedMisspelling.format(spelling), "watched name");
	});
}
