import type { Table } from "./tables";

/**
 * The members that every object has. `object/methods` adds the methods when the library loads: they
 * need shapes, and shapes need this table, so it stands below both.
 */
export const builtins: Table = new Map<unknown, unknown>([
	["Destroyed", false],
	["SelfCleaningEnabled", true],
]);

/** The table behind `Classify.Base`, which `object/construct` fills in. */
export const Base: Table = new Map();

/** What errors and `tostring` call an object whose class has no name. */
export const GENERIC_NAME = "ClassifyObject";
