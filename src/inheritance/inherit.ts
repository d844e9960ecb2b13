/** `_inherit` and `_extend`: make an object of the super, and fold it into the child. */
import { inspectClass, nameOf } from "../class/info";
import { clean } from "../cleanup/clean";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Shape, State } from "../core/model";
import { describe, failArgument, failReceiver, isDestroyed, liveObject, metaOf, receiver, stateOf } from "../core/state";
import { isTable, type Table, tryRead, weakMap, withMetatable } from "../core/tables";
import { type Arguments, callWith } from "../core/varargs";
import { leaks, untrack } from "../debug/leaks";
import { chooseAccess } from "../object/access";
import { adoptWatches, refreshWatches, stopWatching } from "../signals/watcher";
import { canBeAlias, firstAliases, makeAlias } from "./alias";
import { mergeFields, moveFreeFields, type Source } from "./merge-fields";
import { foreignBlueprint, mergeShapes } from "./merge-shapes";
import { mergeState } from "./merge-state";

/** For each class that is waiting on a super's constructor, that super. A loop here is a class inheriting itself. */
const waitingOn = weakMap<Table, Table>("kv");

function refuse(shape: Shape, method: string, message: string, owner: Table, detail = ""): never {
	fail(shape.name, method, message.format(nameOf(inspectClass(owner)) ?? "the super", detail));
}

/** Runs the super's constructor, and returns what it returned. */
function constructSuper(child: Table, method: string, owner: unknown, args: Arguments | undefined): unknown {
	const shape = metaOf(child).shape;
	if (!isTable(owner)) failArgument(child, method, owner, "the super's class table");
	let create = rawget(owner, "new");
	if (create === undefined) {
		if (liveObject(owner) !== undefined) failArgument(child, method, owner, "the super's class table");
		create = tryRead(owner, "new");
	}
	if (!typeIs(create, "function")) refuse(shape, method, messages.noConstructor, owner);
	if (table.isfrozen(child as object)) fail(shape.name, method, messages.frozenObject);

	const childClass = shape.info.class;
	let link: Table | undefined = owner;
	while (link !== undefined) {
		if (rawequal(link, childClass)) refuse(shape, method, messages.inheritsItself, owner);
		link = waitingOn.get(link);
	}
	waitingOn.set(childClass, owner);
	const made = args === undefined ? (create as () => unknown)() : callWith(create, args);
	waitingOn.delete(childClass);
	return made;
}

/** Most inheritances take this way, on which neither object has or gets a State. Returns whether it applied. */
function absorbSimply(child: Table, made: unknown): boolean {
	if (!rawequal(liveObject(made), made) || made === undefined || rawequal(made, child)) return false;
	const parent = made as Table;
	const meta = metaOf(child);
	const parentMeta = metaOf(parent);
	if (meta.object !== false || parentMeta.object !== false || table.isfrozen(parent as object)) return false;
	const merged = mergeShapes(meta.shape, parentMeta.shape, false);
	if (!moveFreeFields(child, merged, parent)) return false;
	withMetatable(child, merged.meta);
	makeAlias(child, merged, parent);
	return true;
}

function checkSource(child: Table, method: string, owner: Table, made: unknown): Source {
	const object = liveObject(made);
	if (object === undefined) {
		if (isTable(made) && !isDestroyed(made)) {
			return { object: made, blueprint: foreignBlueprint(owner, made), meta: undefined };
		}
	} else if (rawequal(object, made) && !rawequal(object, child) && !table.isfrozen(object)) {
		const meta = metaOf(object);
		if (meta.job === undefined) return { object, blueprint: meta.shape, meta };
	}
	refuse(metaOf(child).shape, method, messages.badSuperObject, owner, describe(made));
}

function absorb(state: State, source: Source, overwrite: boolean): void {
	const { object, blueprint, meta } = source;
	const shape = mergeFields(state, mergeShapes(state.shape, blueprint, overwrite), source, overwrite);
	state.shape = shape;
	for (const [key, metamethod] of shape.metamethods) rawset(state, key, metamethod);
	if (meta !== undefined || canBeAlias(object)) makeAlias(state.object, shape, object);
	if (meta !== undefined && meta.object !== false) {
		if (meta.aliases !== undefined) for (const alias of meta.aliases) makeAlias(state.object, shape, alias);
		mergeState(state, meta as State, overwrite);
	}
	chooseAccess(state);
}

function inheritFrom(
	value: unknown,
	method: string,
	owner: unknown,
	overwrite: boolean,
	constructorArgs: Arguments | undefined,
	hookArgs: Arguments | undefined,
): Table {
	const child = receiver(value, method);
	const className = metaOf(child).shape.name;
	const made = constructSuper(child, method, owner, constructorArgs);
	// The constructor may have yielded, and the child been destroyed meanwhile.
	if (!rawequal(liveObject(child), child)) {
		clean(made, className, method);
		failReceiver(child, method);
	}

	let onInherit = rawget(owner, "_onInherit");
	let source: Source | undefined;
	if (overwrite || !absorbSimply(child, made)) {
		source = checkSource(child, method, owner as Table, made);
		onInherit = rawget(made, "_onInherit") ?? onInherit;
		absorb(stateOf(child, method), source, overwrite);
	}
	const olderAlias = firstAliases.get(made as Table);
	if (olderAlias !== undefined) makeAlias(child, metaOf(child).shape, olderAlias);
	if (leaks.recorded) untrack(made as Table);

	// Last, the steps that run the user's code.
	if (source !== undefined) {
		const state = metaOf(child) as State;
		const superWatches = source.meta?.watcher !== undefined ? stopWatching(source.meta as State) : undefined;
		if (state.watcher !== undefined) refreshWatches(state);
		if (superWatches !== undefined) adoptWatches(state, superWatches);
	}
	onInherit ??= tryRead(owner as Table, "_onInherit");
	if (typeIs(onInherit, "function")) callWith(onInherit, hookArgs, made, child);
	return child;
}

export function inherit(value: unknown, owner: unknown, overwrite: unknown, args?: Arguments): Table {
	return inheritFrom(value, "_inherit", owner, overwrite !== undefined && overwrite !== false, undefined, args);
}

export function extend(value: unknown, owner: unknown, args?: Arguments): Table {
	return inheritFrom(value, "_extend", owner, false, args, undefined);
}
