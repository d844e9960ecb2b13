/** Finds the destroy hooks of an object, in the order that they run. */
import { memberOf } from "../class/info";
import { ownField } from "../core/fields";
import type { ClassInfo, State } from "../core/model";
import { liveObject, metaOf } from "../core/state";
import { type Table, type UserFunction, weakMap } from "../core/tables";
import { callWith, packAfter1 } from "../core/varargs";

const guards = weakMap<unknown, true>("k");

/**
 * Every level of a roblox-ts class has its `_onDestroy` run, but its subclass may call `super._onDestroy()`
 * too. This replaces the level's hook with one that runs once in each Destroy, whichever comes first.
 */
function guardHook(level: Table, hook: UserFunction): UserFunction {
	if (guards.has(hook) || table.isfrozen(level)) return hook;
	const guard = packAfter1((value, args) => {
		const object = liveObject(value);
		const job = object !== undefined ? metaOf(object).job : undefined;
		if (job !== undefined) {
			if (job.hooksRun?.has(hook)) return;
			(job.hooksRun ??= new Set()).add(hook);
		}
		return callWith(hook, args, value);
	});
	guards.set(guard, true);
	rawset(level, "_onDestroy", guard);
	return guard;
}

/** Adds the functions that replaced a class's hook by being fields of its object. Returns whether any did. */
function addFieldHooks(hooks: UserFunction[], state: State, info: ClassInfo, name: string): boolean {
	const before = hooks.size();
	if (name === "_onDestroy" && info === state.shape.info) {
		const hook = ownField(state.object, name);
		if (typeIs(hook, "function")) hooks.push(hook);
	}
	if (state.superHooks !== undefined) {
		for (const entry of state.superHooks) {
			if (entry.name === name && rawequal(entry.class, info.class)) hooks.push(entry.hook);
		}
	}
	return hooks.size() > before;
}

/** `visited` holds the levels whose hooks are in the list already: two supers may share a metatable parent. */
function addClassHooks(hooks: UserFunction[], state: State, info: ClassInfo, visited: Set<Table>): void {
	let hasOnDestroy = addFieldHooks(hooks, state, info, "_onDestroy");
	let hasDestroy = addFieldHooks(hooks, state, info, "Destroy");
	for (const level of info.levels) {
		const onDestroy = rawget(level, "_onDestroy");
		const ownDestroy = rawget(level, "Destroy");
		const isNew = !visited.has(level);
		const isParent = info.extendsBase && level !== info.class;
		if (typeIs(onDestroy, "function") && (isParent || !hasOnDestroy)) {
			if (isNew) hooks.push(isParent ? guardHook(level, onDestroy) : onDestroy);
			hasOnDestroy = true;
			visited.add(level);
		}
		if (typeIs(ownDestroy, "function") && !hasDestroy) {
			if (isNew) hooks.push(ownDestroy);
			hasDestroy = true;
			visited.add(level);
		}
	}
	if (info.openEnded) {
		const onDestroy = hasOnDestroy ? undefined : memberOf(info, "_onDestroy");
		const ownDestroy = hasDestroy ? undefined : memberOf(info, "Destroy");
		if (typeIs(onDestroy, "function")) hooks.push(onDestroy);
		if (typeIs(ownDestroy, "function")) hooks.push(ownDestroy);
	}
}

/** A quick test that spares most objects the search. */
function mayHaveHooks(state: State): boolean {
	if (state.superHooks !== undefined || ownField(state.object, "_onDestroy") !== undefined) return true;
	for (const info of state.shape.lineage) {
		if (info.openEnded) return true;
		for (const level of info.levels) {
			if (rawget(level, "_onDestroy") !== undefined || rawget(level, "Destroy") !== undefined) return true;
		}
	}
	return false;
}

export function hooksOf(state: State): UserFunction[] | undefined {
	if (!mayHaveHooks(state)) return undefined;
	const hooks: UserFunction[] = [];
	const visited = new Set<Table>();
	for (const info of state.shape.lineage) addClassHooks(hooks, state, info, visited);
	return hooks;
}
