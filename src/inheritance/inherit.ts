/** `_inherit` and `_extend`: make an object of the super, and fold it into the child. */
import { nameOf, inspectClass } from "../class/info";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Shape, State } from "../core/model";
import {
	describe,
	failArgument,
	failReceiver,
	isDestroyed,
	liveObject,
	metaOf,
	receiver,
	stateOf,
} from "../core/state";
import { isTable, type Table, tryRead, type UserFunction, weakMap } from "../core/tables";
import { type Arguments, callWith } from "../core/varargs";
import { clean } from "../cleanup/clean";
import { leaks, untrack } from "../debug/leaks";
import { chooseAccess } from "../object/access";
import { adoptWatches, refreshWatches, stopWatching } from "../signals/watcher";
import { canBeAlias, makeAlias } from "./alias";
import { mergeFields, type Source } from "./merge-fields";
import { foreignBlueprint, mergeShapes } from "./merge-shapes";
import { mergeState } from "./merge-state";

/** For each class that is waiting on a super's constructor, that super. A loop here is a class inheriting itself. */
const waitingOn = weakMap<Table, Table>("kv");

function refuse(shape: Shape, method: string, message: string, owner: Table, detail = ""): never {
	fail(shape.name, method, message.format(nameOf(inspectClass(owner)) ?? "the super", detail));
}

/** Runs the super's constructor, and returns what it returned. */
function construct(child: Table, method: string, owner: Table, args: Arguments | undefined): unknown {
	const shape = metaOf(child).shape;
	const create = rawget(owner, "new") ?? tryRead(owner, "new");
	if (!typeIs(create, "function")) refuse(shape, method, messages.noConstructor, owner);
	const childClass = shape.info.class;
	for (let link: Table | undefined = owner; link !== undefined; link = waitingOn.get(link)) {
		if (rawequal(link, childClass)) refuse(shape, method, messages.inheritsItself, owner);
	}
	waitingOn.set(childClass, owner);
	const made = callWith(create, args);
	waitingOn.delete(childClass);
	return made;
}

function checkSource(state: State, method: string, owner: Table, made: unknown): Source {
	const object = liveObject(made);
	if (object === undefined) {
		if (isTable(made) && !isDestroyed(made)) {
			return { object: made, blueprint: foreignBlueprint(owner, made), meta: undefined };
		}
	} else if (rawequal(object, made) && !rawequal(object, state.object) && !table.isfrozen(object)) {
		const meta = metaOf(object);
		if (meta.job === undefined) return { object, blueprint: meta.shape, meta };
	}
	refuse(state.shape, method, messages.badSuperObject, owner, describe(made));
}

function changeShape(state: State, shape: Shape): void {
	state.shape = shape;
	for (const [key, metamethod] of shape.metamethods) rawset(state, key, metamethod);
}

function absorb(state: State, source: Source, overwrite: boolean): void {
	const { object, meta } = source;
	changeShape(state, mergeFields(state, mergeShapes(state.shape, source.blueprint, overwrite), source, overwrite));
	if (meta !== undefined || canBeAlias(object)) makeAlias(state, object);
	if (meta !== undefined && meta.object !== false) {
		if (meta.aliases !== undefined) for (const alias of meta.aliases) makeAlias(state, alias);
		mergeState(state, meta as State, overwrite);
	}
	if (leaks.recorded) untrack(object);
	chooseAccess(state);

	// Last, because these run the user's handlers.
	const superWatches = meta?.watcher !== undefined ? stopWatching(meta as State) : undefined;
	if (state.watcher !== undefined) refreshWatches(state);
	if (superWatches !== undefined) adoptWatches(state, superWatches);
}

function inheritFrom(
	value: unknown,
	method: string,
	owner: unknown,
	overwrite: boolean,
	constructorArgs: Arguments | undefined,
	hookArgs: Arguments | undefined,
): Table {
	let child = receiver(value, method);
	if (!isTable(owner) || liveObject(owner) !== undefined)
		failArgument(child, method, owner, "the super's class table");
	const className = stateOf(child, method).shape.name;
	const made = construct(child, method, owner, constructorArgs);

	// The constructor may have yielded, and the child been destroyed meanwhile.
	if (isDestroyed(value)) {
		clean(made, className, method);
		failReceiver(value, method);
	}
	child = receiver(value, method);
	const state = stateOf(child, method);
	const source = checkSource(state, method, owner, made);
	const onInherit = rawget(source.object, "_onInherit") ?? tryRead(owner, "_onInherit");
	absorb(state, source, overwrite);
	if (typeIs(onInherit, "function")) callWith(onInherit as UserFunction, hookArgs, source.object, child);
	return child;
}

export function inherit(value: unknown, owner: unknown, overwrite: unknown, args?: Arguments): Table {
	return inheritFrom(value, "_inherit", owner, overwrite !== undefined && overwrite !== false, undefined, args);
}

export function extend(value: unknown, owner: unknown, args?: Arguments): Table {
	return inheritFrom(value, "_extend", owner, false, args, undefined);
}
