/** The places where a property can keep its value: a field, or a member or an attribute of something else. */
import { readField, setHidden, writeField } from "../core/fields";
import { ownState, type Reader, stateOf } from "../core/state";
import { isIndexable, isString, type Table } from "../core/tables";
import { type Binding, readBound, writeBound } from "./bindings";

/** One place that a value is read from or written to. A binding's `write` returns whether it had a target. */
export interface Store {
	readonly read?: Reader;
	readonly write: (object: Table, value: unknown) => unknown;
	readonly binding?: Binding;
	readonly field?: string;
}

/**
 * Stores the property `name` in the field `key`. If `key` is another property, reads and writes go through that
 * property.
 */
export function fieldStore(name: string, key: string): Store & { read: Reader } {
	function isOtherProperty(object: Table): boolean {
		const shape = stateOf(object).shape;
		return shape.properties.has(key) && key !== name;
	}
	return {
		field: key,
		read: (object) => (isOtherProperty(object) ? object.get(key) : readField(object, key)),
		write: (object, value) => {
			// A field with the property's own name is kept in the State, because in the object's table it would hide
			// the property.
			if (key === name) setHidden(ownState(object, name), key, value);
			else if (isOtherProperty(object)) object.set(key, value);
			else writeField(object, key, value);
		},
	};
}

export function boundStore(name: string, binding: Binding): Store {
	return {
		binding,
		read: (object) => readBound(object, name, binding),
		write: (object, value) => writeBound(object, name, binding, value),
	};
}

/** For `bindTarget` and `bindAttribute`, which take a field's name or a function. */
export function targetStore(name: string, given: string | Reader, handler: string, fallback?: unknown): Store {
	const label = isString(given) ? `"${given}"` : `(the result of ${handler})`;
	const target = isString(given) ? fieldStore(name, given).read : given;
	return boundStore(name, { member: name, target, label, fallback, isAttribute: handler === "bindAttribute" });
}

/** A path is a binding: its last step is a member of whatever the steps before it lead to. */
export function internalStore(name: string, internal: string, fallback: unknown): Store {
	const steps = internal.split(".");
	if (steps.size() === 1) return fieldStore(name, internal);
	const member = steps.remove(steps.size() - 1)!;
	const within = steps.join(".");
	const readRoot = fieldStore(name, steps.remove(0)!).read;
	function target(object: Table): unknown {
		let node = readRoot(object);
		for (const step of steps) node = isIndexable(node) ? node.get(step) : undefined;
		return node;
	}
	return boundStore(name, { member, target, label: `"${within}"`, within, fallback });
}
