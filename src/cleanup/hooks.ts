/** Finds an object's destroy hooks, and runs them. */
import { type ClassInfo, isMixinBaseLevel, isRobloxTsClass, memberOf } from "../class/info";
import type { ClassState } from "../class/shape";
import { builtins } from "../core/builtins";
import { toFailure } from "../core/errors";
import { fieldIn } from "../core/fields";
import { findOwnState, type Own, usableObject } from "../core/state";
import {
	type Arguments,
	isFrozen,
	isFunction,
	joined,
	pack,
	spread,
	type Table,
	type UserFunction,
	weakMap,
	withMetatable,
} from "../core/tables";
import { checks } from "../diagnostics/ages";
import { checkHookResult, reportSkippedSuper } from "../diagnostics/hook-checks";
import { runCheck } from "../diagnostics/run-check";
import { enclosingTask } from "../threads/tasks";
import { reportFailure } from "./clean";
import type { DestroyState, Job } from "./job";
import { rememberOwnedItems } from "./owned";
import { restoreMetatable, userTableOf } from "./restore-metatable";

interface Hook {
	readonly name: string;
	run: UserFunction;
	/** The class table that has the hook, or the class whose object had it as a field. */
	readonly holder: Table;
	readonly isField?: boolean;
}

export interface HookState extends ClassState {
	/** The hooks that were fields of a super's object. */
	superHooks?: Hook[];
	/** The names of the fields that came from a super which has a `Destroy` of its own. */
	superFields?: Set<unknown>;
	/** Set where a framework has called Destroy, so that an error in one of our hooks is only a warning. */
	warnsOfHooks?: boolean;
}

/** How far one object's hooks have got. */
export interface HookRun {
	readonly list: Hook[];
	readonly args: Arguments;
	started: number;
	/** The wrappers, made by `guarded`, whose hook has already run in this Destroy. */
	readonly passed: UserFunction[];
}

const HOOK_NAMES = ["_onDestroy", "Destroy"];
const MIXIN_HOOK_NAMES = ["_onDestroy", "Destroy", "destroy"];

const guards = weakMap<unknown, true>("k");

/** A copy of the object's table for `undoClear`, if the hook is a super's own Destroy. */
function fieldsBefore(state: Own<HookState>, name: string, holder: Table): Table | undefined {
	if (name === "_onDestroy" || !state.superFields || rawequal(holder, state.shape.info.class)) return undefined;
	return withMetatable(table.clone(state.object), undefined);
}

/**
 * A hand-written Destroy often ends with `table.clear(self)`, meaning to drop its own fields. In a subclass's object
 * that also drops the subclass's fields, before they are cleaned. This puts those back.
 */
function undoClear(state: Own<HookState>, before: Table): void {
	const object = state.object;
	if (isFrozen(object)) return;
	for (const [key, value] of before) if (rawequal(rawget(object, key), value)) return;
	for (const [key, value] of before) {
		if (!state.superFields!.has(key) && rawget(object, key) === undefined) rawset(object, key, value);
	}
}

/**
 * The Destroy that a value is in the middle of. If a hook has removed the value's metatable, the job is found through
 * the running thread.
 */
function jobOf(value: unknown): Job | undefined {
	const state = findOwnState<DestroyState>(usableObject(value));
	if (state) return state.job;
	const outer = enclosingTask(coroutine.running()) as Job | false;
	const job = outer && (outer.current ?? outer);
	return job && rawequal(userTableOf(job.state), value) ? job : undefined;
}

/**
 * Destroy runs every class's hook, but a subclass's hook may call its super's too, as hand-written ones do. This
 * replaces the super's hook with a wrapper that lets it run only once in each Destroy, whoever calls it first.
 */
function guarded(hook: Hook): UserFunction {
	const run = hook.run;
	if (hook.isField || guards.get(run) || isFrozen(hook.holder)) return run;
	function guard(value: unknown, ...varargs: unknown[]): unknown {
		const job = jobOf(value);
		if (!job || !job.hooks) return run(value, ...varargs);
		const { state, hooks } = job;
		if (hooks.passed.includes(guard)) return undefined;
		hooks.passed.push(guard);
		const before = fieldsBefore(state, hook.name, hook.holder);
		if (!before) return run(value, ...varargs);
		const [ok, result] = pcall(run, value, ...varargs);
		undoClear(state, before);
		return ok ? result : error(result, 0);
	}
	guards.set(guard, true);
	rawset(hook.holder, hook.name, guard);
	return guard;
}

/**
 * Adds a hook to the list. If two classes share a parent, the parent's hook keeps the later place, so that it runs
 * after all of its children's.
 */
function addHook(list: Hook[], hook: Hook): void {
	for (const index of $range(list.size() - 1, 0, -1)) {
		const other = list[index];
		if (!hook.isField && !other.isField && other.run === hook.run && rawequal(other.holder, hook.holder))
			list.remove(index);
	}
	list.push(hook);
}

/**
 * Adds one class's hooks. As with any method, a hook overrides one of the same name further up the metatable chain, and
 * a hook in a field overrides the class's.
 */
function addHooksOf(list: Hook[], state: Own<HookState>, info: ClassInfo): void {
	const found = new Set<string>();
	function consider(name: string, run: unknown, holder: Table, isField: boolean): void {
		if (!isFunction(run) || (found.has(name) && !isField) || run === builtins.get("Destroy")) return;
		found.add(name);
		addHook(list, { name, run, holder, isField });
	}

	if (info === state.shape.info) consider("_onDestroy", fieldIn(state.object, state, "_onDestroy"), info.class, true);
	for (const hook of state.superHooks ?? []) {
		if (rawequal(hook.holder, info.class)) consider(hook.name, hook.run, hook.holder, true);
	}
	const names = info.lowercaseDestroy !== undefined ? MIXIN_HOOK_NAMES : HOOK_NAMES;
	for (const depth of $range(1, info.levels.size())) {
		const level = info.levels[depth - 1];
		if (isRobloxTsClass(info) && depth > 1) {
			// In roblox-ts the `_onDestroy` of every class in the chain runs. So do the hooks of a mixin's base, even
			// if a subclass overrides them.
			if (depth === info.robloxTsLevels! + 1) found.clear();
			else if (depth <= info.robloxTsLevels!) found.delete("_onDestroy");
		}
		for (const name of names) consider(name, rawget(level, name), level, false);
	}
	if (info.openEnded)
		for (const name of names) if (!found.has(name)) consider(name, memberOf(info, name), info.class, true);
}

/** False if the object surely has no hook. This quick test lets most objects skip the full search. */
export function mayHaveHooks(object: Table, state: HookState): boolean {
	const shape = state.shape;
	if (fieldIn(object, state, "_onDestroy") !== undefined || state.superHooks || shape.hasUnlisted) return true;
	for (const level of shape.levels) {
		if (rawget(level, "_onDestroy") !== undefined || rawget(level, "Destroy") !== undefined) return true;
	}
	return false;
}

/** The object's hooks, child before super. */
function listHooks(state: Own<HookState>): Hook[] {
	const list: Hook[] = [];
	for (const info of state.shape.lineage) addHooksOf(list, state, info);
	return list;
}

/**
 * Whether the object has a hook that might clean its fields by hand. The hooks of a mixin's base know nothing of those
 * fields.
 */
export function hasOwnHooks(state: Own<HookState>): boolean {
	for (const hook of listHooks(state)) if (!isMixinBaseLevel(state.shape.info, hook.holder)) return true;
	return false;
}

/** Runs one hook. It may yield. An error is kept for Destroy's caller or reported, and is never thrown from here. */
function runHook(job: Job, name: string, run: UserFunction, holder: Table, ...varargs: unknown[]): void {
	const state = job.state;
	const before = fieldsBefore(state, name, holder);
	const [ok, result] = xpcall(run, toFailure, userTableOf(state), ...varargs);
	restoreMetatable(state);
	if (before) undoClear(state, before);
	if (ok) {
		if (result !== undefined && checks.recording) runCheck(checkHookResult, state, name, result);
		return;
	}
	const isWarning = state.warnsOfHooks && !isMixinBaseLevel(state.shape.info, holder);
	if (!job.failure && !isWarning) job.failure = result;
	else reportFailure(state.shape.name, name, state.object, result);
}

/** If the object can have only one hook, this runs it. Otherwise it lists the hooks for `runHooks`. */
export function startHooks(job: Job, ...varargs: unknown[]): void {
	const state = job.state;
	const shape = state.shape;
	const owner = shape.info.class;
	// Most classes have no super and no Destroy, so the only hook that there can be is one `_onDestroy`.
	if (shape.isDirect && shape.levels.size() === 1) {
		let run = fieldIn(state.object, state, "_onDestroy");
		if (!isFunction(run)) run = rawget(owner, "_onDestroy");
		if (!isFunction(run)) return;
		rememberOwnedItems(state);
		runHook(job, "_onDestroy", run, owner, ...varargs);
	} else if (mayHaveHooks(state.object, state)) {
		rememberOwnedItems(state);
		const list = listHooks(state);
		for (const place of $range(2, list.size())) {
			const hook = list[place - 1];
			if (!rawequal(hook.holder, owner)) hook.run = guarded(hook);
		}
		job.hooks = { list, args: pack(...varargs), started: 0, passed: [] };
	}
}

/**
 * Warns if a super's own Destroy is about to run, and the subclass's Destroy did not call it. That is known only for a
 * hook that `guarded` has wrapped.
 */
function checkOverride(state: HookState, hooks: HookRun, hook: Hook): void {
	if (hook.name === "_onDestroy" || !guards.get(hook.run) || hooks.passed.includes(hook.run)) return;
	let child: Table | undefined;
	for (const place of $range(1, hooks.started)) {
		const { name, holder } = hooks.list[place - 1];
		// After `_inherit`, two supers may have nothing to do with each other.
		if (name === hook.name && (!state.shape.hasInherited || rawequal(holder, state.shape.info.class)))
			child = holder;
	}
	if (child) reportSkippedSuper(state.shape, hook.name, child, hook.holder);
}

/** Runs the listed hooks that have not started. */
export function runHooks(job: Job, hooks: HookRun): void {
	while (hooks.started < hooks.list.size() && !job.postponed) {
		const hook = hooks.list[hooks.started];
		if (checks.recording && !job.failure) runCheck(checkOverride, job.state, hooks, hook);
		hooks.started += 1;
		runHook(job, hook.name, hook.run, hook.holder, ...spread(hooks.args, 1, hooks.args.n));
	}
}

/** Keeps a function that a super's object had as a field, to run as that class's hook. */
export function addSuperHook(state: HookState, holder: Table, name: string, run: unknown): void {
	if (isFunction(run)) state.superHooks = joined(state.superHooks, [{ name, run, holder, isField: true }]);
}

/** Notes which fields are those of a super that has a `Destroy` of its own. */
export function addSuperFields(state: HookState, fields: Table): void {
	state.superFields ??= new Set();
	for (const [key] of pairs(fields)) state.superFields.add(key);
}

export function moveHooks(from: HookState, to: HookState): void {
	if (from.superHooks) to.superHooks = joined(to.superHooks, from.superHooks);
	if (from.superFields) addSuperFields(to, from.superFields as unknown as Table);
}
