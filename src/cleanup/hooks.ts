/** Finds an object's destroy hooks, and runs them. */
import { memberOf } from "../class/info";
import { toFailure } from "../core/errors";
import { ownField } from "../core/fields";
import type { ClassInfo, HookQueue, Job, Meta, State } from "../core/model";
import { liveObject, metaOf } from "../core/state";
import { type Table, type UserFunction, weakMap, withMetatable } from "../core/tables";
import { callWith, packAfter1 } from "../core/varargs";
import { reportFailure } from "./clean";

const guards = weakMap<unknown, true>("k");

/**
 * Every level of a roblox-ts class has its `_onDestroy` run, but its subclass may call `super._onDestroy()`
 * too. This replaces the level's hook with one that runs once in each Destroy, whichever comes first.
 */
function guardHook(level: Table, hook: UserFunction): UserFunction {
	if (guards.has(hook) || table.isfrozen(level)) return hook;
	const guard = packAfter1((value, args) => {
		const object = liveObject(value);
		const queue = object !== undefined ? metaOf(object).job?.hooks : undefined;
		if (queue !== undefined) {
			if (queue.ran?.has(hook)) return;
			(queue.ran ??= new Set()).add(hook);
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
export function mayHaveHooks(object: Table, meta: Meta): boolean {
	if (rawget(object, "_onDestroy") !== undefined || meta.hidden !== undefined) return true;
	const soleIndex = meta.shape.soleIndex;
	if (soleIndex !== undefined) return soleIndex.hasHooks;
	for (const { index } of meta.shape.lineage) if (index === undefined || index.hasHooks) return true;
	return meta.superHooks !== undefined;
}

/** In the order that they run. */
export function hooksOf(state: State): UserFunction[] {
	const hooks: UserFunction[] = [];
	const visited = new Set<Table>();
	for (const info of state.shape.lineage) addClassHooks(hooks, state, info, visited);
	return hooks;
}

export function runHooks(state: State, job: Job, queue: HookQueue): void {
	while (queue.started < queue.list.size()) {
		const hook = queue.list[queue.started];
		queue.started += 1;
		const [ok, failure] = xpcall(callWith, toFailure, hook, queue.args, state.object);
		// A hand-written Destroy often ends by removing the metatable.
		if (!table.isfrozen(state.object)) withMetatable(state.object, state);
		if (ok) continue;
		// Only one error can reach the caller.
		if (job.failure === undefined) job.failure = failure;
		else reportFailure(state.shape.name, "_onDestroy", state.object, failure);
	}
}
