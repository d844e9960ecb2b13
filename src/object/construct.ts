import { copyDefaults } from "../class/defaults";
import { liteShapeOf, planOf, plans } from "../class/plan";
import type { Table } from "../core/tables";
import { leaks, track } from "../debug/leaks";

const NEVER = false as boolean;

/** `Classify(Class, lite)`. It is the library's `__call`, so the library itself comes first. */
export function construct(_: unknown, owner: unknown, lite?: unknown): Table {
	// Luau sizes a new table for the fields that the same function assigns, even in code that never runs.
	// Room for four spares a constructor three rehashes, at half the cost of cloning a template.
	const object = {} as Table & Record<"a" | "b" | "c" | "d", true>;
	if (NEVER) {
		object.a = true;
		object.b = true;
		object.c = true;
		object.d = true;
	}

	let plan = plans.get(owner);
	if (plan === undefined || !plan.bare || getmetatable(owner as Table) !== plan.classMeta) {
		plan = planOf(owner);
		if (plan.defaults.size() > 0) copyDefaults(object, plan.defaults);
	}
	if (lite !== undefined && lite !== false) return setmetatable(object, liteShapeOf(plan).meta as never);
	if (leaks.tracking) track(object, plan.shape);
	return setmetatable(object, plan.meta as never);
}
