/**
 * A decorator on a constructor's parameter is told its position, and not its name. This finds the field that
 * keeps the parameter.
 */
import { holdsBuiltins } from "../core/builtins";
import { allFields } from "../core/fields";
import {
	couldBeItem,
	doNothing,
	isEmpty,
	isFrozen,
	isTable,
	metaField,
	type Table,
	type UserFunction,
	withMetatable,
} from "../core/tables";
import { PROBE } from "./base";

function stopProbe(): never {
	error("the probe has seen enough", 0);
}

const MAX_PARAMETERS = 64;

/** The metatable of the probe's arguments. Any use of such an argument stops the constructor. */
const MARKER = { __index: stopProbe, __newindex: stopProbe };

PROBE.set("__index", stopProbe);

/**
 * Runs the start of a constructor on a probe, with a marker for each argument, and without its super's constructor. It
 * stops once every wanted parameter has been stored. Returns the field of each, by position.
 */
export function probeForFields(
	owner: Table,
	construct: UserFunction,
	wanted: Map<number, unknown>,
): Map<number, defined> {
	const names = new Map<number, defined>();
	const markers: Table[] = [];
	const left = table.clone(wanted);
	for (const place of $range(1, MAX_PARAMETERS)) markers[place - 1] = withMetatable(new Map(), MARKER);
	// roblox-ts stores the parameters first of all, straight after `super()`.
	PROBE.set("__newindex", (_: Table, key: defined, value: Table) => {
		const position = markers.indexOf(value) + 1;
		if (!names.has(position)) names.set(position, key);
		left.delete(position);
		if (position === 0 || isEmpty(left)) stopProbe();
	});

	const parent = metaField(owner, "__index");
	const silenced = isTable(parent) && !holdsBuiltins(parent) && !isFrozen(parent) ? parent : undefined;
	const constructParent = silenced && rawget(silenced, "constructor");
	if (silenced) rawset(silenced, "constructor", doNothing);
	coroutine.resume(coroutine.create(construct), withMetatable(new Map(), PROBE), ...markers);
	if (silenced) rawset(silenced, "constructor", constructParent);
	PROBE.set("__newindex", stopProbe);
	return names;
}

/** The fields of a constructed object that hold an argument, if it is something that could be cleaned. */
export function fieldsHolding(object: Table, argument: unknown): defined[] {
	const keys: defined[] = [];
	if (!couldBeItem(argument)) return keys;
	for (const [key, value] of pairs(allFields(object))) if (rawequal(value, argument)) keys.push(key as defined);
	return keys;
}
