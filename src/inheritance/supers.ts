/** What `_inherit` and `setClass` both need to know of a super. */
import { plainShapeOf } from "../class/cache";
import { memberOf } from "../class/info";
import type { Shape } from "../class/shape";
import { addSuperFields, type HookState } from "../cleanup/hooks";
import { ownState } from "../core/state";
import { isTable, metaField, type Table } from "../core/tables";

/** The shape of an object that Classify did not make, and whose class is `owner`. */
export function shapeOfPlain(object: Table, owner: Table): Shape {
	if (getmetatable(object) === undefined) return plainShapeOf(owner, undefined);
	// If an `__index` function or a protected metatable hides the methods, they are looked for on the class.
	const index = metaField(object, "__index");
	return plainShapeOf(owner, isTable(index) ? index : owner);
}

/** A super's own Destroy may clear the whole table, so Destroy has to know which fields are that super's. */
export function noteSuperFields(child: Table, parent: Shape, fields: Table, method: string): void {
	if (rawget(fields, "Destroy") === undefined) {
		// `isDirect` is only ever set on a class that has no Destroy of its own.
		if (parent.isDirect || memberOf(parent.info, "Destroy") === undefined) return;
	}
	addSuperFields(ownState<HookState>(child, method), fields);
}
