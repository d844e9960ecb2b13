/** What is left of an object after Destroy. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Meta } from "../core/model";
import { destroyedToString, firstAliases } from "../core/state";
import { type Table, withMetatable } from "../core/tables";
import { leaks, untrack } from "../leaks/tracker";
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
export function entomb(object: Table, meta: Meta): void {
	const { shape, aliases } = meta;
	if (leaks.recorded) untrack(object);
	const tombstone = (shape.tombstone ??= createTombstone(shape.name));
	const firstAlias = firstAliases.get(object);
	if (firstAlias !== undefined) bury(firstAlias, tombstone);
	if (aliases !== undefined) for (const alias of aliases) bury(alias, tombstone);
	if (bury(object, tombstone)) return;
	// A hook froze it, so its metatable cannot be swapped. That is its own State, which can be rewritten.
	for (const [key] of meta.shape.metamethods) rawset(meta, key, undefined);
	meta.object = false;
	for (const [key, value] of pairs(tombstone)) rawset(meta, key, value);
}
