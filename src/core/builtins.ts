import type { Table } from "./tables";

/**
 * The members that every object has. `object/methods.ts` adds the methods as the library loads. They cannot be listed
 * here, because they depend on shapes, and shapes depend on this table.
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
