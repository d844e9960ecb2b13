/**
 * A decorator on a constructor's parameter is told its position, and not its name. This finds the field that
 * keeps the parameter.
 */
import { holdsBuiltins } from "../core/builtins";
import { allFields } from "../core/fields";
import {
	isFrozen,
	isReference,
	isTable,
	metaField,
	type Table,
	type UserFunction,
	withMetatable,
} from "../core/tables";
import { PROBE } from "./base";

/** The probe's argument at the position that is sought, and the name that it was stored under. */
let sought: { readonly marker: Table; name?: unknown } | undefined;

function stop(): never {
	error("the probe has seen enough", 0);
}

const MAX_PARAMETERS = 64;

/** Any use of one stops the constructor. */
const MARKER = { __index: stop, __newindex: stop };

// roblox-ts stores the parameters first of all, straight after `super()`.
PROBE.set("__index", stop);
PROBE.set("__newindex", (_: Table, key: unknown, value: unknown) => {
	if (sought !== undefined && rawequal(value, sought.marker)) sought.name = key;
	if (sought === undefined || sought.name !== undefined || metaField(value, "__index") !== stop) stop();
});

/** Starts the constructor on a probe, with markers for arguments and its super's constructor left out. */
export function probeForField(owner: Table, construct: UserFunction, position: number): unknown {
	const markers: Table[] = [];
	for (const place of $range(1, MAX_PARAMETERS)) {
		markers[place - 1] = withMetatable(new Map(), MARKER);
	}
	const search = { marker: markers[position - 1], name: undefined };
	sought = search;

	const parent = metaField(owner, "__index");
	const silenced = isTable(parent) && !holdsBuiltins(parent) && !isFrozen(parent) ? parent : undefined;
	const constructParent = silenced && rawget(silenced, "constructor");
	if (silenced !== undefined) rawset(silenced, "constructor", () => {});
	coroutine.resume(coroutine.create(construct), withMetatable(new Map(), PROBE), ...markers);
	if (silenced !== undefined) rawset(silenced, "constructor", constructParent);
	sought = undefined;
	return search.name;
}

/** The fields of a constructed object that hold an argument, if it is something that could be cleaned. */
export function fieldsHolding(object: Table, argument: unknown): defined[] {
	const keys: defined[] = [];
	if (!isReference(argument) && !typeIs(argument, "function") && !typeIs(argument, "thread")) return keys;
	for (const [key, value] of pairs(allFields(object))) if (rawequal(value, argument)) keys.push(key as defined);
	return keys;
}
