import { inspectClass, nameOf } from "../class/info";
import type { Blueprint } from "../core/model";
import { fallbackOf, isTable, type Table, weakMap } from "../core/tables";

type ForeignBlueprint = Blueprint & { readonly source: unknown };

const foreignBlueprints = weakMap<Table, ForeignBlueprint>("kv");

/** The blueprint of a super that does not use Classify, read from an object that it made. */
export function foreignBlueprint(owner: Table, object: Table): Blueprint {
	// Where an `__index` function or a protected metatable hides the methods, they are sought on the class.
	const index = getmetatable(object) === undefined ? false : fallbackOf(object);
	const source = isTable(index) || index === false ? index : owner;
	const known = foreignBlueprints.get(owner);
	if (known !== undefined && rawequal(known.source, source)) return known;

	const info = inspectClass(owner, source);
	const blueprint: ForeignBlueprint = {
		source,
		info,
		className: nameOf(info),
		lineage: [info],
		inherited: new Map(),
		properties: new Map(),
		metamethods: new Map(),
	};
	foreignBlueprints.set(owner, blueprint);
	return blueprint;
}
