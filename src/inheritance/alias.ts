/**
 * A super's constructor makes its own object, and its closures keep that as `self`. Once the child has
 * taken everything from it, it becomes an alias: an empty table that forwards to the child.
 */
import { iterateFields } from "../core/fields";
import type { Shape } from "../core/model";
import { aliasToString, firstAliases, metaOf, stateOf } from "../core/state";
import { metatableOf, type Table, withMetatable } from "../core/tables";
import { leaks, untrack } from "../leaks/tracker";

function iterateAlias(alias: Table): unknown {
	return iterateFields(metaOf(alias).__index as Table);
}

export function makeAlias(child: Table, shape: Shape, alias: Table): void {
	const meta = { __index: child, __newindex: child, __tostring: aliasToString, __iter: iterateAlias };
	for (const [key, metamethod] of shape.metamethods) rawset(meta, key, metamethod);
	table.clear(alias);
	withMetatable(alias, meta);
	if (!firstAliases.has(child)) firstAliases.set(child, alias);
	else (stateOf(child, "_inherit").aliases ??= []).push(alias);
}

/** The super's object stops being an object of its own. It and its first alias forward to the child. */
export function retire(child: Table, shape: Shape, parent: Table): void {
	if (leaks.recorded) untrack(parent);
	makeAlias(child, shape, parent);
	const olderAlias = firstAliases.get(parent);
	if (olderAlias !== undefined) makeAlias(child, shape, olderAlias);
}

/** A plain object that is frozen or protects its metatable cannot be made to forward. */
export function canBeAlias(object: Table): boolean {
	const [accepted] = pcall(() => withMetatable(object, metatableOf(object)!));
	return accepted;
}
