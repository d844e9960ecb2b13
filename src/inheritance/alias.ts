/**
 * A super's constructor makes its own object, and its closures keep that as `self`. Once the child has
 * taken everything from it, it becomes an alias: an empty table that forwards to the child.
 */
import type { State } from "../core/model";
import { aliasToString, metaOf } from "../core/state";
import { metatableOf, type Table, withMetatable } from "../core/tables";
import { iterateFields } from "../core/fields";

function iterateAlias(alias: Table): unknown {
	return iterateFields(metaOf(alias).__index as Table);
}

export function makeAlias(state: State, alias: Table): void {
	const child = state.object;
	const meta = { __index: child, __newindex: child, __tostring: aliasToString, __iter: iterateAlias };
	for (const [key, metamethod] of state.shape.metamethods) rawset(meta, key, metamethod);
	table.clear(alias);
	withMetatable(alias, meta);
	if (state.aliases === undefined) state.aliases = [alias];
	else state.aliases.push(alias);
}

/** A plain object that is frozen or protects its metatable cannot be made to forward. */
export function canBeAlias(object: Table): boolean {
	const [accepted] = pcall(() => withMetatable(object, metatableOf(object)!));
	return accepted;
}
