/** The two ways in: `Classify(Class)`, and `extends Classify.Base`. */
import { copyDefaults } from "../class/defaults";
import { liteShapeOf, type Plan, planOf, plans } from "../class/plan";
import { Base, builtins } from "../core/builtins";
import { roomForFour, type Table, withMetatable } from "../core/tables";
import { leaks, track } from "../debug/leaks";

/** Whether a cached plan can be used with no more ado. It is small so that the compiler inlines it. */
function isReady(plan: Plan, owner: Table): boolean {
	if (!plan.bare || getmetatable(owner) !== plan.classMeta) return false;
	// A class that has no `__properties` reports gaining them.
	return plan.declared === undefined || rawget(owner, "__properties") === plan.declared;
}

/** `Classify(Class, lite)`. It is the library's `__call`, so the library itself comes first. */
export function construct(_: unknown, owner: Table, lite?: boolean): Table {
	const object = roomForFour<unknown, unknown>();
	let plan = plans.get(owner);
	if (plan === undefined || !isReady(plan, owner)) {
		plan = planOf(owner);
		copyDefaults(object, plan.defaults);
	}
	if (lite) return withMetatable(object, liteShapeOf(plan).meta);
	if (leaks.tracking) track(object, plan.shape);
	return withMetatable(object, plan.meta);
}

/** `new` has made the object already, with its class as the metatable. This swaps in the shape's. */
function constructSubclass(object: Table): void {
	const owner = getmetatable(object) as Table;
	let plan = plans.get(owner);
	if (plan === undefined || !isReady(plan, owner)) plan = planOf(owner);
	if (leaks.tracking) track(object, plan.shape);
	withMetatable(object, plan.meta);
}

/** Fills in `Classify.Base`. The methods must be in `builtins` by now. */
export function createBase(): Table {
	for (const [key, value] of builtins) Base.set(key, value);
	Base.set("__index", Base);
	Base.set("constructor", constructSubclass);
	Base.set("_onDestroy", () => {}); // for `super._onDestroy()`
	return table.freeze(setmetatable(Base, { __tostring: () => "Classify.Base" }));
}
