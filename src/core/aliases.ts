/**
 * Under `_inherit`, a super's constructor makes an object of its own, and its closures keep that as `self`.
 * Once the child has taken everything from it, it becomes an alias: an empty table that forwards to the child.
 */
import { iterateFields } from "./fields";
import { aliasToString } from "./state";
import { metaField, type Table, weakMap, withMetatable } from "./tables";

/**
 * Each object's first alias. Keeping it here saves the object from needing a State, and the alias is collected once no
 * closure uses it.
 */
const firstAliases = weakMap<Table, Table>("kv");

/** Each object's further aliases, as weak keys. */
const otherAliases = weakMap<Table, Map<Table, true>>("k");

function iterateAlias(alias: Table): unknown {
	return iterateFields(metaField(alias, "__index") as Table);
}

export function makeAlias(alias: Table, object: Table, metamethods: ReadonlyMap<string, unknown>): void {
	const metatable = { __index: object, __newindex: object, __tostring: aliasToString, __iter: iterateAlias };
	for (const [key, metamethod] of metamethods) rawset(metatable, key, metamethod);
	table.clear(alias);
	withMetatable(alias, metatable);
	if (!firstAliases.get(object)) {
		firstAliases.set(object, alias);
	} else {
		const others = otherAliases.get(object) ?? weakMap<Table, true>("k");
		others.set(alias, true);
		otherAliases.set(object, others);
	}
}

/** The aliases that something still holds. */
export function aliasesOf(object: Table): Table[] {
	const aliases = [firstAliases.get(object)!];
	const others = otherAliases.get(object);
	if (others) for (const [alias] of others) aliases.push(alias);
	return aliases;
}
