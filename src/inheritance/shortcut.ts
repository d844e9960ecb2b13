/**
 * A constructor inherits the same super in the same way every time. After one inheritance in which neither
 * object had a State and no name was on both sides, the next ones only have to move the fields.
 */
import type { Meta, Shape } from "../core/model";
import { type Table, weakMap } from "../core/tables";
import { declares } from "./merge-shapes";

export interface Shortcut {
	readonly childMeta: Meta;
	readonly parentMeta: Meta;
	readonly merged: Shape;
	/** The keys that may move across if the child has no such field. */
	readonly freeKeys: Set<unknown>;
}

/** By the child's shared metatable, then by the super's class. The merged shape keeps its shortcut alive. */
export const shortcuts = weakMap<unknown, Map<unknown, Shortcut>>("k");

const NEVER_FREE = new Set<unknown>(["Destroy", "_onDestroy", "_onInherit"]);

/** Notes the shortcut for this pair, if there can be one. The super's object must still have its fields. */
export function learnShortcut(childMeta: Meta, owner: Table, parent: Table, parentMeta: Meta, merged: Shape): void {
	const index = childMeta.shape.info.index;
	if (index === undefined || childMeta.object !== false || parentMeta.object !== false) return;
	// The shortcut reads the super's class without a `pcall`.
	if (!rawequal(parentMeta.shape.info.class, owner) || parentMeta.shape.info.openEnded) return;
	const freeKeys = new Set<unknown>();
	for (const [key] of pairs(parent)) {
		if (!typeIs(key, "string") || NEVER_FREE.has(key) || declares(childMeta.shape, key)) return;
		freeKeys.add(key);
		index.assumedAbsent.add(key);
	}
	const shortcut: Shortcut = { childMeta, parentMeta, merged, freeKeys };
	merged.shortcut = shortcut;
	if (!shortcuts.has(childMeta)) shortcuts.set(childMeta, weakMap("kv"));
	shortcuts.get(childMeta)!.set(owner, shortcut);
}

/** Moves the super's fields to the child and returns true, or changes nothing and returns false. */
export function takeShortcut(shortcut: Shortcut, child: Table, parent: Table): boolean {
	if (getmetatable(child) !== shortcut.childMeta || getmetatable(parent) !== shortcut.parentMeta) return false;
	if (table.isfrozen(child as object) || table.isfrozen(parent as object)) return false;
	const { freeKeys, merged } = shortcut;
	for (const [key] of pairs(child)) {
		if (freeKeys.has(key) || merged.properties.has(key)) return false;
	}
	for (const [key, value] of pairs(parent)) {
		if (!freeKeys.has(key)) {
			for (const moved of freeKeys) rawset(child, moved, undefined);
			return false;
		}
		rawset(child, key, value);
	}
	return true;
}
