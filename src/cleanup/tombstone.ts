/** What is left of an object after Destroy. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { State } from "../core/model";
import { destroyedToString } from "../core/state";
import { type Table, withMetatable } from "../core/tables";
import { firstAliases } from "../inheritance/alias";
import { markTrash } from "./mark";
import { setTrash } from "./slots";

/** The two trash methods stay so that they can clean what they are given before they refuse it. */
const REMAINS = new Map<unknown, unknown>([
	["Destroyed", true],
	["Destroy", () => {}],
	["_markTrash", markTrash],
	["_setTrash", setTrash],
]);

/** It refers to the class by name only, so that a destroyed object keeps nothing alive. */
function createTombstone(name: string): object {
	return {
		name,
		__tostring: destroyedToString,
		__index: (_: Table, key: unknown) => REMAINS.get(key) ?? fail(name, key, messages.destroyed),
		__newindex: (_: Table, key: unknown) => fail(name, key, messages.destroyed),
	};
}

function bury(object: Table, tombstone: object): boolean {
	if (table.isfrozen(object as object)) return false;
	table.clear(object);
	table.freeze(withMetatable(object, tombstone));
	return true;
}

/** Empties and freezes an object, along with its aliases. */
export function entomb(state: State): void {
	const { object, shape, aliases } = state;
	const tombstone = (shape.tombstone ??= createTombstone(shape.name));
	const firstAlias = firstAliases.get(object);
	if (firstAlias !== undefined) bury(firstAlias, tombstone);
	if (aliases !== undefined) for (const alias of aliases) bury(alias, tombstone);
	if (bury(object, tombstone)) return;
	// A hook froze it, so its metatable cannot be swapped. That is its own State, which can be rewritten.
	table.clear(state);
	for (const [key, value] of pairs(tombstone)) rawset(state, key, value);
}
