/** The two ways in: `Classify(Class)`, and `extends Classify.Base`. */
import { copyDefaults } from "../class/defaults";
import { liteShapeOf, planOf, readyPlans } from "../class/plan";
import { Base, builtins } from "../core/builtins";
import type { Meta } from "../core/model";
import { roomForFour, type Table, withMetatable } from "../core/tables";
import { leaks, track } from "../leaks/tracker";

/** Gives a new object its defaults and returns its metatable, making the class's plan if need be. */
function prepare(object: Table, owner: Table, lite: unknown): Meta {
	const plan = planOf(owner);
	copyDefaults(object, plan.defaults);
	if (lite !== undefined && lite !== false) return liteShapeOf(plan).meta;
	if (leaks.tracking) track(object, plan.shape);
	else if (plan.bare) readyPlans.set(owner, plan);
	return plan.meta;
}

/** `Classify(Class, lite)`. It is the library's `__call`, so the library itself comes first. */
export function construct(_: unknown, owner: Table, lite?: boolean): Table {
	const object = roomForFour<unknown, unknown>();
	const plan = readyPlans.get(owner);
	if (plan !== undefined && !lite && getmetatable(owner) === plan.classMeta) {
		const plainMeta = plan.plainMeta;
		if (plainMeta !== undefined) return withMetatable(object, plainMeta);
		if (rawget(owner, "__properties") === plan.declared) return withMetatable(object, plan.meta);
	}
	return withMetatable(object, prepare(object, owner, lite));
}

/** `new` has made the object already, with its class as the metatable. This swaps in the shape's. */
function constructSubclass(object: Table): void {
	const owner = getmetatable(object) as Table;
	const plan = readyPlans.get(owner);
	if (plan !== undefined && rawget(owner, "__properties") === plan.declared) withMetatable(object, plan.meta);
	else withMetatable(object, prepare(object, owner, false));
}

/** Fills in `Classify.Base`. The methods must be in `builtins` by now. */
export function createBase(): Table {
	for (const [key, value] of builtins) Base.set(key, value);
	Base.set("__index", Base);
	Base.set("constructor", constructSubclass);
	Base.set("_onDestroy", () => {}); // for `super._onDestroy()`
	return table.freeze(setmetatable(Base, { __tostring: () => "Classify.Base" }));
}
