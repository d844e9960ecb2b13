import type { Table } from "./tables";

/**
 * The members that every object has. `object/methods` adds the methods when the library loads: they
 * need shapes, and shapes need this table, so it stands below both.
 */
export const builtins: Table = new Map<unknown, unknown>([
	["Destroyed", false],
	["SelfCleaningEnabled", true],
	["UsableAfterDestroy", false],
]);

/** The table behind `Classify.Base`, which `typescript/base` fills in. */
export const Base: Table = new Map();

/** What errors and `tostring` call an object, whose class may have no name. */
export function displayName(className: string | undefined): string {
	return className !== undefined ? className : "ClassifyObject";
}

/** Whether a table supplies the built-in members to a class, for this copy of the library or another. */
export function holdsBuiltins(level: Table): boolean {
	return rawget(level, "_printClassData") !== undefined && rawget(level, "_takeTrash") !== undefined;
}
