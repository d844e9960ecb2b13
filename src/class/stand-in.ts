/**
 * Flamework and its like take `getmetatable(object).__index` for the object's class. Where that has to be
 * another table, the table is made a stand-in: it leads on to the class, and compares equal to it.
 *
 * A `__metatable` on the object would hide the difference, but `table.clone` refuses such a table, and
 * roblox-ts compiles `{ ...object }` to `table.clone`.
 */
import { isFrozen, metaField, type Table } from "../core/tables";

/**
 * The `__eq` of a class and its stand-ins. Luau calls `__eq` only where both tables have the same function, and then
 * even to compare a table with itself.
 */
function isSameClass(a: Table, b: Table): boolean {
	return rawequal(a, b) || rawequal(metaField(a, "standsFor"), b) || rawequal(metaField(b, "standsFor"), a);
}

/**
 * Gives a class's metatable the `__eq` that makes the class equal to its stand-ins, and to `standsFor` if that is
 * given.
 */
export function allowStandIns(metatable: Table, standsFor?: Table): void {
	if (isFrozen(metatable) || metatable.has("__eq")) return;
	metatable.set("__eq", isSameClass);
	metatable.set("standsFor", standsFor);
}

/** The metatable of a stand-in for `owner`, whose lookups really go to `index`. */
export function standInMetatable(owner: Table, index: unknown): object {
	return {
		__index: index,
		__eq: isSameClass,
		__tostring: () => tostring(owner),
		__metatable: { __index: owner, standsFor: owner },
	};
}

/**
 * The object that a stand-in was made for. Luau passes an `__index` function the stand-in, so the stand-in has to hold
 * the object.
 */
export function objectOf(standIn: Table): Table {
	return standIn.get("__object") as Table;
}

/**
 * The metatable of a roblox-ts object's State. `instanceof` goes from the State to `getmetatable(state).__index`, and
 * this makes that the class. The `__index` here is inherited rather than raw, so Luau itself ignores it, and a key that
 * the State lacks still reads as nil.
 */
export function pathToClass(owner: Table): object {
	return setmetatable({ __tostring: () => tostring(owner) }, { __index: { __index: owner } as never });
}
