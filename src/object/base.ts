/** `Classify.Base`: the way in for roblox-ts classes. */
import { planOf } from "../class/plan";
import { Base, builtins } from "../core/builtins";
import type { Table } from "../core/tables";
import { leaks, track } from "../debug/leaks";

/** `new` has made the object already, with its class as the metatable. This swaps in the shape's. */
function construct(object: Table): void {
	const plan = planOf(getmetatable(object));
	if (leaks.tracking) track(object, plan.shape);
	setmetatable(object, plan.meta as never);
}

/** Needs the methods to be in `builtins`. */
export function createBase(): Table {
	for (const [key, value] of builtins) Base.set(key, value);
	Base.set("__index", Base);
	Base.set("constructor", construct);
	Base.set("_onDestroy", () => {}); // for `super._onDestroy()`
	return table.freeze(setmetatable(Base, { __tostring: () => "Classify.Base" }));
}
