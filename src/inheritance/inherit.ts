/** `_inherit` and `_extend`: make an object of the super, and fold it into the child. */
import { inspectClass, nameOf } from "../class/info";
import { clean } from "../cleanup/clean";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { describe, failArgument, failReceiver, isDestroyed, liveObject, metaOf, receiver } from "../core/state";
import { isTable, type Table, tryRead, type UserFunction, weakMap, withMetatable } from "../core/tables";
import { type Arguments, callWith } from "../core/varargs";
import { absorb } from "./absorb";
import { retire } from "./alias";
import type { Source } from "./merge-fields";
import { foreignBlueprint } from "./foreign";
import { shortcuts, takeShortcut } from "./shortcut";

/** For each class that is waiting on a super's constructor, that super. A loop here is a class inheriting itself. */
const waitingOn = weakMap<Table, Table>("kv");

function refuse(child: Table, method: string, message: string, owner: Table, detail = ""): never {
	fail(metaOf(child).shape.name, method, message.format(nameOf(inspectClass(owner)) ?? "the super", detail));
}

/** Checks the super, runs its constructor, and returns what that returned. */
function constructSuper(child: Table, method: string, owner: unknown, args: Arguments | undefined): unknown {
	const shape = metaOf(child).shape;
	if (!isTable(owner) || liveObject(owner) !== undefined)
		failArgument(child, method, owner, "the super's class table");
	const create = rawget(owner, "new") ?? tryRead(owner, "new");
	if (!typeIs(create, "function")) refuse(child, method, messages.noConstructor, owner);
	if (table.isfrozen(child as object)) fail(shape.name, method, messages.frozenObject);

	const childClass = shape.info.class;
	let link: Table | undefined = owner;
	while (link !== undefined) {
		if (rawequal(link, childClass)) refuse(child, method, messages.inheritsItself, owner);
		link = waitingOn.get(link);
	}
	waitingOn.set(childClass, owner);
	const made = callWith(create, args);
	waitingOn.delete(childClass);
	return made;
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
	refuse(child, method, messages.badSuperObject, owner, describe(made));
}

/** Folds in what the constructor made, and calls the super's `_onInherit`. */
function complete(
	value: unknown,
	method: string,
	owner: Table,
	made: unknown,
	overwrite: boolean,
	args?: Arguments,
): Table {
	const child = liveObject(value);
	if (child === undefined) {
		// The child was destroyed while the constructor ran.
		clean(made, "Classify", method);
		failReceiver(value, method);
	}
	const source = checkSource(child, method, owner, made);
	const onInherit = rawget(made, "_onInherit") ?? tryRead(owner, "_onInherit");
	absorb(child, method, owner, source, overwrite);
	if (typeIs(onInherit, "function")) callWith(onInherit, args, made, child);
	return child;
}

function inheritFrom(
	value: Table,
	method: string,
	owner: Table,
	overwrite: boolean,
	constructorArgs: Arguments | undefined,
	hookArgs: Arguments | undefined,
): Table {
	const shortcut = overwrite ? undefined : shortcuts.get(getmetatable(value))?.get(owner);
	const create = shortcut !== undefined ? (owner.get("new") as UserFunction | undefined) : undefined;
	if (shortcut === undefined || create === undefined) {
		const made = constructSuper(receiver(value, method), method, owner, constructorArgs);
		return complete(value, method, owner, made, overwrite, hookArgs);
	}

	const made = (constructorArgs === undefined ? create() : callWith(create, constructorArgs)) as Table;
	if (!takeShortcut(shortcut, value, made)) return complete(value, method, owner, made, false, hookArgs);
	withMetatable(value, shortcut.merged.meta);
	retire(value, shortcut.merged, made);
	const onInherit = owner.get("_onInherit");
	if (typeIs(onInherit, "function")) callWith(onInherit, hookArgs, made, value);
	return value;
}

export function inherit(value: unknown, owner: unknown, overwrite: unknown, args?: Arguments): Table {
	const overwrites = overwrite !== undefined && overwrite !== false;
	return inheritFrom(value as Table, "_inherit", owner as Table, overwrites, undefined, args);
}

export function extend(value: unknown, owner: unknown, args?: Arguments): Table {
	return inheritFrom(value as Table, "_extend", owner as Table, false, args, undefined);
}
