/** Reads a class table: its levels, its members and its name. */
import { Base, builtins } from "../core/builtins";
import type { ClassInfo, Shape } from "../core/model";
import { isDestroyed, liveObject } from "../core/state";
import { fallbackOf, isTable, type Table, tryRead, weakMap } from "../core/tables";

/** Every table that has been used as a class. */
const knownClasses = weakMap<Table, true>("k");

function holdsBuiltins(level: Table): boolean {
	return rawget(level, "Destroy") === builtins.get("Destroy");
}

/** Describes `owner`, whose members start at `first`. The built-in members are not one of its levels. */
export function inspectClass(owner: Table, first: unknown = owner): ClassInfo {
	const levels: Table[] = [];
	let level = first;
	while (isTable(level) && !holdsBuiltins(level) && !levels.includes(level)) {
		levels.push(level);
		level = fallbackOf(level);
	}
	knownClasses.set(owner, true);
	return { class: owner, levels, openEnded: typeIs(level, "function"), extendsBase: rawequal(level, Base) };
}

/** The member that the class itself has under `key`. */
export function memberOf(info: ClassInfo, key: unknown): unknown {
	for (const level of info.levels) {
		const value = rawget(level, key);
		if (value !== undefined) return value;
	}
	return info.openEnded ? tryRead(info.class, key) : undefined;
}

/** All the members that can be listed, the nearest level's winning. */
export function membersOf(info: ClassInfo): Table {
	const members: Table = new Map();
	for (const level of info.levels) {
		for (const [key, value] of pairs(level)) {
			if (!members.has(key)) members.set(key, value);
		}
	}
	return members;
}

/** Whether a level is a roblox-ts class under `Classify.Base`, not a Luau table that indexes one. */
export function isCompiledClass(info: ClassInfo, level: Table): boolean {
	return info.extendsBase && rawget(level, "constructor") !== undefined;
}

export function nameOf(info: ClassInfo): string | undefined {
	for (const level of info.levels) {
		const name = rawget(level, "ClassName") ?? rawget(level, "__classname");
		if (typeIs(name, "string")) return name;
		// roblox-ts keeps a class's name in the `__tostring` of the class table.
		if (isCompiledClass(info, level)) return tostring(level);
	}
	return undefined;
}

/** Whether the class or one of its supers has this very value as a member. */
export function livesOnClass(shape: Shape, value: unknown): boolean {
	if (shape.soleIndex !== undefined && shape.soleIndex.valueKeys === undefined) return false;
	for (const { index, levels } of shape.lineage) {
		if (index !== undefined) {
			if (index.valueKeys === undefined) continue;
			for (const key of index.valueKeys) {
				let inUse = false;
				for (const level of levels) {
					const member = rawget(level, key);
					if (rawequal(member, value)) return true;
					if (member !== undefined) inUse = true;
				}
				// It is reported again if it comes back.
				if (!inUse) index.valueKeys.delete(key);
			}
		} else {
			for (const level of levels) {
				for (const [, member] of pairs(level)) if (rawequal(member, value)) return true;
			}
		}
	}
	return false;
}

/** Whether a table is a class rather than data or an object, going by the keys that only classes have. */
export function isClass(value: Table): boolean {
	// A class that has a metatable has one of these too, so most objects need no closer look.
	if (rawget(value, "__index") === undefined && rawget(value, "new") === undefined) {
		if (getmetatable(value) !== undefined) return knownClasses.has(value);
	}
	const looksLikeOne =
		rawget(value, "__index") !== undefined ||
		rawget(value, "__classname") !== undefined ||
		rawget(value, "__properties") !== undefined ||
		typeIs(rawget(value, "new"), "function") ||
		typeIs(rawget(value, "constructor"), "function");
	if (!looksLikeOne) return knownClasses.has(value);
	// Objects of the original Classify carry a copy of their class, along with this key.
	return rawget(value, "__classify") === undefined && liveObject(value) === undefined && !isDestroyed(value);
}
