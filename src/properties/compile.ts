/** Turns each property's handlers into one function that reads it and one that writes it. */
import { fail } from "../core/errors";
import { hideField, readField, writeField } from "../core/fields";
import { messages } from "../core/messages";
import type { Binding, ClassInfo, Property, Reader, Writer } from "../core/model";
import { isDestroyed, metaOf, stateOf } from "../core/state";
import { isIndexable, type Table } from "../core/tables";
import { type Handlers, readDeclarations } from "./declarations";
import { readBound, writeBound } from "./targets";

/** One place that a value is read from or written to. `write` returns false if its target is missing. */
interface Store {
	readonly read?: Reader;
	readonly write: (object: Table, value: unknown) => boolean;
	readonly binding?: Binding;
}

/** The field `key` as the property `name` sees it. Another property of that name is not bypassed. */
function fieldStore(name: string, key: string): Store & { read: Reader } {
	if (key === name) {
		// In the object's table, the field would shadow the property.
		return {
			read: (object) => readField(object, key),
			write: (object, value) => {
				hideField(stateOf(object, name), key, value);
				return true;
			},
		};
	}
	return {
		read: (object) => (metaOf(object).shape.properties.has(key) ? object.get(key) : readField(object, key)),
		write: (object, value) => {
			if (metaOf(object).shape.properties.has(key)) object.set(key, value);
			else writeField(object, key, value);
			return true;
		},
	};
}

function boundStore(name: string, binding: Binding): Store {
	return {
		read: (object) => readBound(object, name, binding),
		write: (object, value) => writeBound(object, name, binding, value),
		binding,
	};
}

/** A path is a binding: its last step is a member of whatever the steps before it lead to. */
function internalStore(name: string, internal: string): Store {
	const steps = internal.split(".");
	if (steps.size() === 1) return fieldStore(name, internal);
	const member = steps.pop()!;
	const label = `"${steps.join(".")}"`;
	const root = fieldStore(name, steps.shift()!).read;
	const target: Reader = (object) => {
		let node = root(object);
		for (const step of steps) node = isIndexable(node) ? node.get(step) : undefined;
		return node;
	};
	return boundStore(name, { member, target, label });
}

/** The stores in the order that they are written. A read uses the last one that can be read. */
function storesOf(name: string, { get, set, internal, bind, target, bindTarget }: Handlers): Store[] {
	const stores: Store[] = [];
	if (internal !== undefined) stores.push(internalStore(name, internal));
	if (set !== undefined) {
		stores.push({
			write: (object, value) => {
				set(object, value);
				return true;
			},
		});
	}
	if (bind !== undefined && target !== undefined) {
		stores.push(boundStore(name, { member: bind, target, label: "(the result of target)" }));
	}
	if (typeIs(bindTarget, "string")) {
		const field = fieldStore(name, bindTarget).read;
		stores.push(boundStore(name, { member: name, target: field, label: `"${bindTarget}"` }));
	} else if (bindTarget !== undefined) {
		stores.push(boundStore(name, { member: name, target: bindTarget, label: "(the result of bindTarget)" }));
	}
	// With only onRead and onWrite, the property is a field that they observe.
	if (stores.isEmpty() && get === undefined) stores.push(fieldStore(name, name));
	return stores;
}

function compileRead(name: string, peek?: Reader, onRead?: Reader): Reader {
	if (onRead === undefined) return peek ?? ((object) => fail(metaOf(object).shape.name, name, messages.writeOnly));
	return (object) => {
		onRead(object);
		if (isDestroyed(object)) return object.get(name); // which raises the "destroyed" error
		return peek?.(object);
	};
}

function compileWrite(name: string, stores: Store[], { set, onWrite }: Handlers): Writer {
	if (onWrite === undefined) {
		if (stores.isEmpty()) return (object) => fail(metaOf(object).shape.name, name, messages.readOnly);
		if (stores.size() === 1 && set !== undefined) return set;
	}
	return (object, value) => {
		onWrite?.(object, value);
		let taken = false;
		for (const store of stores) {
			// Any handler may have destroyed the object.
			if (table.isfrozen(object) && isDestroyed(object)) return;
			if (store.write(object, value)) taken = true;
		}
		if (!taken && !stores.isEmpty()) {
			fail(metaOf(object).shape.name, name, messages.missingTarget.format(stores[0].binding!.label));
		}
	};
}

function compileProperty(name: string, handlers: Handlers, declarations: Map<string, Handlers>): Property {
	const { get, internal, onRead, onWrite } = handlers;
	const stores = storesOf(name, handlers);
	const readFrom = stores.filter((store) => store.read !== undefined).pop();
	const peek = get ?? readFrom?.read;

	const isField = internal !== undefined && stores[0].binding === undefined && !declarations.has(internal);
	const onlyReadsField = isField && peek === stores[0].read && onRead === undefined;
	const onlyWritesField = isField && stores.size() === 1 && onWrite === undefined;

	const handlerNames: string[] = [];
	for (const [handlerName] of pairs(handlers)) handlerNames.push(handlerName);
	handlerNames.sort();
	return {
		handlerNames,
		read: compileRead(name, peek, onRead),
		write: compileWrite(name, stores, handlers),
		peek,
		binding: readFrom?.binding,
		readsField: onlyReadsField ? internal : undefined,
		writesField: onlyWritesField ? internal : undefined,
	};
}

/** The class's properties. One with no working handler is left out, and so behaves as a plain field. */
export function compileProperties(info: ClassInfo, className: string): Map<unknown, Property> {
	const declarations = readDeclarations(info, className);
	const properties = new Map<unknown, Property>();
	for (const [name, handlers] of declarations) {
		if (next(handlers)[0] !== undefined) properties.set(name, compileProperty(name, handlers, declarations));
	}
	return properties;
}
