/**
 * Has a class table report the keys that are added to it, so that neither construction nor Destroy has to
 * search the class. Luau offers that only through `__newindex` on the table's metatable.
 */
import type { ClassInfo } from "../core/model";
import { metatableOf, type Table, weakMap } from "../core/tables";
import { isCopied } from "./defaults";
import { isCompiledClass } from "./info";

/** For each reporting table, the descriptions that have it as a level. */
const listeners = weakMap<Table, Map<ClassInfo, true>>("k");

const HOOK_KEYS = new Set<unknown>(["_onDestroy", "Destroy"]);
const DESCRIPTIVE_KEYS = new Set<unknown>(["__index", "__properties", "__classname", "ClassName"]);

function note(info: ClassInfo, key: unknown, value: unknown): void {
	if (HOOK_KEYS.has(key)) info.index!.hasHooks = true;
	// Any other key than a name is a registry's, and must not be kept alive from here.
	if (!typeIs(key, "string") || typeIs(value, "function") || DESCRIPTIVE_KEYS.has(key)) return;
	(info.index!.valueKeys ??= new Set()).add(key);
}

function onKeyAdded(level: Table, key: unknown, value: unknown): void {
	rawset(level, key, value);
	const infos = listeners.get(level);
	if (infos === undefined || value === undefined) return;
	for (const [info] of infos) {
		note(info, key, value);
		if (info.index!.assumedAbsent.has(key) || (isCopied(value) && !info.extendsBase)) info.index!.onOutdated();
	}
}

/** Whether a metatable is one that this library gave a class. */
export function isBackstop(metatable: Table): boolean {
	return rawget(metatable, "__newindex") === onKeyAdded && rawget(metatable, "__tostring") === undefined;
}

/** A frozen table has nothing to report. Other metatables may be shared, and are not ours to change. */
function canReport(info: ClassInfo, level: Table): boolean {
	if (table.isfrozen(level as object)) return true;
	const metatable = metatableOf(level);
	if (metatable === undefined || table.isfrozen(metatable as object)) return false;
	const current = rawget(metatable, "__newindex");
	// roblox-ts gives each class a metatable of its own.
	return current === onKeyAdded || (current === undefined && isCompiledClass(info, level));
}

export function createBackstop(members: Table): Table {
	return new Map<unknown, unknown>([
		["__index", members],
		["__newindex", onKeyAdded],
	]);
}

/** Gives the class an index, if all its levels can report. `onOutdated` hears of a key that was assumed absent. */
export function startReporting(info: ClassInfo, assumedAbsent: unknown[], onOutdated: () => void): void {
	if (info.openEnded || !info.levels.every((level) => canReport(info, level))) return;
	info.index = { assumedAbsent: new Set(assumedAbsent), hasHooks: false, onOutdated };
	for (const level of info.levels) {
		for (const [key, value] of pairs(level)) note(info, key, value);
		if (table.isfrozen(level as object)) continue;
		rawset(getmetatable(level), "__newindex", onKeyAdded);
		if (!listeners.has(level)) listeners.set(level, weakMap("k"));
		listeners.get(level)!.set(info, true);
	}
}
