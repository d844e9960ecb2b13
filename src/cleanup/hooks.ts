/** Finds an object's destroy hooks, and runs them. */
import { type ClassInfo, memberOf } from "../class/info";
import type { ClassState } from "../class/shape";
import { builtins } from "../core/builtins";
import { type Failure, toFailure } from "../core/errors";
import { ownField } from "../core/fields";
import { findOwnState, liveObject, type Own } from "../core/state";
import {
	type Arguments,
	isFrozen,
	joined,
	pack,
	spread,
	type Table,
	type UserFunction,
	weakMap,
	withMetatable,
} from "../core/tables";
import { checkHookResult } from "../diagnostics/checks";
import { reportFailure } from "./clean";

interface Hook {
	readonly name: string;
	readonly run: UserFunction;
	/** The level that holds it, or the class whose object had it as a field. */
	readonly holder: Table;
	readonly isField?: boolean;
}

export interface HookState extends ClassState {
	/** The hooks that were fields of a super's object. */
	superHooks?: Hook[];
	/** The names of the fields that came from a super which has a `Destroy` of its own. */
	superFields?: Set<unknown>;
	hooks?: HookRun;
}

/** How far one object's hooks have got. */
interface HookRun {
	readonly list: Hook[];
	readonly args: Arguments;
	started: number;
	/** The guards that have let their hook run. */
	readonly passed: UserFunction[];
	/** The first error. It is the one that reaches the caller. */
	failure?: Failure;
}

const HOOK_NAMES = ["_onDestroy", "Destroy"];
const MIXIN_HOOK_NAMES = ["_onDestroy", "Destroy", "destroy"];

const guards = weakMap<unknown, true>("k");

/**
 * Every class's hook runs, but a child's may call its super's too, as hand-written ones do. This replaces the
 * super's with one that runs once in each Destroy, whichever comes first, and is otherwise the same.
 */
function guarded(hook: Hook): UserFunction {
	const run = hook.run;
	if (hook.isField || guards.has(run) || isFrozen(hook.holder)) return run;
	function guard(value: unknown, ...varargs: unknown[]): unknown {
		const state = findOwnState<HookState>(liveObject(value));
		if (state !== undefined && state.hooks !== undefined) {
			if (state.hooks.passed.includes(guard)) return undefined;
			state.hooks.passed.push(guard);
		}
		return run(value, ...varargs);
	}
	guards.set(guard, true);
	rawset(hook.holder, hook.name, guard);
	return guard;
}

/** A level that two classes lead to keeps its later place, so that it follows all of its children. */
function addHook(list: Hook[], hook: Hook): void {
	for (const index of $range(list.size() - 1, 0, -1)) {
		const other = list[index];
		if (!hook.isField && !other.isField && other.run === hook.run && rawequal(other.holder, hook.holder))
			list.remove(index);
	}
	list.push(hook);
}

/** Adds one class's hooks. Of a name, only the nearest runs, as with any method, and a field is nearer than a level. */
function addHooksOf(list: Hook[], state: Own<HookState>, info: ClassInfo): void {
	const found = new Set<string>();
	function consider(name: string, run: unknown, holder: Table, isField: boolean): void {
		if (!typeIs(run, "function") || (found.has(name) && !isField) || run === builtins.get("Destroy")) return;
		found.add(name);
		addHook(list, { name, run, holder, isField });
	}

	if (info === state.shape.info) consider("_onDestroy", ownField(state.object, "_onDestroy"), info.class, true);
	for (const hook of state.superHooks ?? []) {
		if (rawequal(hook.holder, info.class)) consider(hook.name, hook.run, hook.holder, true);
	}
	const names = info.hasLowercaseDestroy ? MIXIN_HOOK_NAMES : HOOK_NAMES;
	for (const depth of $range(1, info.levels.size())) {
		const level = info.levels[depth - 1];
		if (info.compiledLevels !== undefined && depth > 1) {
			// Each level of a roblox-ts class has its own `_onDestroy`, and a mixin's base all its own hooks.
			if (depth === info.compiledLevels + 1) found.clear();
			else if (depth <= info.compiledLevels) found.delete("_onDestroy");
		}
		for (const name of names) consider(name, rawget(level, name), level, false);
	}
	if (info.openEnded)
		for (const name of names) if (!found.has(name)) consider(name, memberOf(info, name), info.class, true);
}

/** A quick test that spares most objects the search. */
export function mayHaveHooks(object: Table, state: HookState): boolean {
	const shape = state.shape;
	if (state.superHooks !== undefined) return true;
	// A class that serves as its objects' members has no Destroy of its own, and one lookup finds either hook.
	if (shape.isDirect && shape.info.compiledLevels === undefined && state.__newindex === undefined)
		return object.has("_onDestroy");
	if (ownField(object, "_onDestroy") !== undefined) return true;
	for (const level of shape.levels) {
		if (rawget(level, "_onDestroy") !== undefined || rawget(level, "Destroy") !== undefined) return true;
	}
	for (const info of shape.lineage) if (info.openEnded || info.hasLowercaseDestroy) return true;
	return false;
}

/** Lists the object's hooks for `runHooks`, child before super. */
export function prepareHooks(state: Own<HookState>, ...varargs: unknown[]): void {
	const list: Hook[] = [];
	for (const info of state.shape.lineage) addHooksOf(list, state, info);
	for (const place of $range(2, list.size())) {
		const hook = list[place - 1];
		if (!rawequal(hook.holder, state.shape.info.class)) {
			list[place - 1] = { name: hook.name, run: guarded(hook), holder: hook.holder };
		}
	}
	if (!list.isEmpty()) state.hooks = { list, args: pack(...varargs), started: 0, passed: [] };
}

/**
 * A hand-written Destroy often ends with `table.clear(self)`, meaning its own fields. Once it has been inherited,
 * that takes the child's too, uncleaned. This puts those back.
 */
function undoClear(object: Table, before: Table, superFields: Set<unknown>): void {
	for (const [key, value] of before) if (rawequal(rawget(object, key), value)) return;
	for (const [key, value] of before) {
		if (!superFields.has(key) && rawget(object, key) === undefined) rawset(object, key, value);
	}
}

/** Runs the hooks that have not started. It may yield, and never throws. */
export function runHooks(state: Own<HookState>, hooks: HookRun): void {
	const { object, superFields } = state;
	while (hooks.started < hooks.list.size()) {
		const hook = hooks.list[hooks.started];
		hooks.started += 1;
		const isSupers = hook.name !== "_onDestroy" && superFields !== undefined;
		const before = isSupers ? withMetatable(table.clone(object), undefined) : undefined;
		const passedBefore = hooks.passed.size();
		const [ok, result] = xpcall(hook.run, toFailure, object, ...spread(hooks.args, 1, hooks.args.n));
		if (!isFrozen(object)) {
			// A hand-written Destroy often removes the metatable, too.
			withMetatable(object, state);
			const ranSuper = !rawequal(hook.holder, state.shape.info.class) || hooks.passed.size() > passedBefore;
			if (before !== undefined && ranSuper) undoClear(object, before, superFields!);
		}
		if (ok) checkHookResult(state, hook.name, result);
		else if (hooks.failure === undefined) hooks.failure = result;
		else reportFailure(state.shape.name, hook.name, object, result);
	}
}

/** Keeps a function that a super's object had as a field, to run as that class's hook. */
export function addSuperHook(state: HookState, holder: Table, name: string, run: unknown): void {
	if (typeIs(run, "function")) state.superHooks = joined(state.superHooks, [{ name, run, holder, isField: true }]);
}

/** Notes which fields are those of a super that has a `Destroy` of its own. */
export function addSuperFields(state: HookState, fields: Table): void {
	state.superFields ??= new Set();
	for (const [key] of pairs(fields)) state.superFields.add(key);
}

export function moveHooks(from: HookState, to: HookState): void {
	if (from.superHooks !== undefined) to.superHooks = joined(to.superHooks, from.superHooks);
	if (from.superFields !== undefined) addSuperFields(to, from.superFields as unknown as Table);
}
