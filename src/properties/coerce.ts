/** A property's `coerce`: it turns a value into the one that the property takes. */
import { fail } from "../core/errors";
import type { FieldState } from "../core/fields";
import { messages } from "../core/messages";
import { classNameOf, isEmptied, type Reader, stateOf, type Writer } from "../core/state";
import type { Table } from "../core/tables";
import type { Handlers } from "./handlers";

type Coerce = NonNullable<Handlers["coerce"]>;

/** Takes everything that `coerce` returned, which is the only way to tell `return nil` from a missing `return`. */
function resultOfCoerce(object: Table, name: string, ...varargs: unknown[]): unknown {
	const [value] = select(1, ...varargs);
	if (value !== undefined || select("#", ...varargs) > 0 || isEmptied(object)) return value;
	fail(classNameOf(object), name, messages.coerceReturnedNothing);
}

/** For a bound property, whose value other code can set to anything. Nothing is written back. */
export function coercingRead(name: string, read: Reader, coerce: Coerce): Reader {
	return (object) => {
		const value = read(object);
		return value !== undefined ? resultOfCoerce(object, name, coerce(object, value)) : undefined;
	};
}

/**
 * Makes `write` take what `coerce` returns. The new function returns that value too, for the listeners of a property
 * that cannot be read. `field` is given where `write` does nothing but store in that field.
 */
export function coercingWrite(name: string, write: Writer, coerce: Coerce, field?: string): Writer {
	const isOwnName = field === name;
	return (object, value) => {
		if (value !== undefined) value = resultOfCoerce(object, name, coerce(object, value));
		// The next two cases do what `write` would, with no further call. A field in the object's table has no
		// listener.
		if (field !== undefined && rawget(object, field) !== undefined) {
			object.set(field, value);
		} else {
			const state = stateOf<FieldState>(object);
			if (isOwnName && state.hidden && rawequal(state.object, object)) state.hidden.set(name, value);
			else if (!isEmptied(object)) write(object, value);
		}
		return value;
	};
}
