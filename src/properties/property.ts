/** Turns a property's handlers into one function that reads it and one that writes it. */
import { fail, userFrames } from "../core/errors";
import { readField, setHidden, writeField } from "../core/fields";
import { messages } from "../core/messages";
import { classNameOf, isBuried, ownState, type Reader, stateOf, type Writer } from "../core/state";
import { isFrozen, isIndexable, isString, type Table } from "../core/tables";
import { type Binding, readBound, writeBound } from "./bindings";
import { type Handlers, onlyObserves } from "./handlers";

export interface Property {
	readonly handlers: Handlers;
	/** What each class declared, nearest first. All but the last only observe. */
	readonly layers: Handlers[];
	/** Whether the last only observes too, so that it would add to a super's property. */
	readonly isObserver: boolean;
	readonly read: Reader;
	readonly write: Writer;
	/** Reads without `onRead`. A write-only property has none. */
	readonly peek?: Reader;
	readonly isReadOnly: boolean;
	/** What a read is bound to. */
	readonly binding?: Binding;
	/** The field, or the other property, that stores the value. */
	readonly field?: string;
	/** Whether a read, and whether a write, does nothing but use `field`. */
	readonly onlyReadsField: boolean;
	readonly onlyWritesField: boolean;
}

export type Properties = Map<unknown, Property>;

/** One place that a value is read from or written to. A binding's `write` returns whether it had a target. */
interface Store {
	readonly read?: Reader;
	readonly write: (object: Table, value: unknown) => unknown;
	readonly binding?: Binding;
	readonly field?: string;
}

/** The field `key` as the property `name` sees it. Another property of that name is not bypassed. */
function fieldStore(name: string, key: string): Store & { read: Reader } {
	function isOtherProperty(object: Table): boolean {
		const shape = stateOf(object).shape;
		return shape.properties.has(key) && key !== name;
	}
	return {
		field: key,
		read: (object) => (isOtherProperty(object) ? object.get(key) : readField(object, key)),
		write: (object, value) => {
			// In the object's table, a field of the property's own name would shadow it.
			if (key === name) setHidden(ownState(object, name), key, value);
			else if (isOtherProperty(object)) object.set(key, value);
			else writeField(object, key, value);
		},
	};
}

function boundStore(name: string, binding: Binding): Store {
	return {
		binding,
		read: (object) => readBound(object, name, binding),
		write: (object, value) => writeBound(object, name, binding, value),
	};
}

/** For `bindTarget` and `bindAttribute`, which take a field's name or a function. */
function targetStore(name: string, given: string | Reader, handler: string): Store {
	const label = isString(given) ? `"${given}"` : `(the result of ${handler})`;
	const target = isString(given) ? fieldStore(name, given).read : given;
	return boundStore(name, { member: name, target, label, isAttribute: handler === "bindAttribute" });
}

/** A path is a binding: its last step is a member of whatever the steps before it lead to. */
function internalStore(name: string, internal: string): Store {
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
	return boundStore(name, { member, target, label: `"${within}"`, within });
}

function compileRead(name: string, peek?: Reader, onRead?: Reader): Reader {
	if (!onRead) return peek ?? ((object) => fail(classNameOf(object), name, messages.writeOnly));
	return (object) => {
		onRead(object);
		if (isBuried(object)) return object.get(name); // which raises the "destroyed" error
		return peek ? peek(object) : undefined;
	};
}

/** A roblox-ts parent's initializers run before the fields of a subclass that overrides their property exist. */
function failMissingTarget(object: Table, name: string, label: string): never {
	const shape = stateOf(object).shape;
	let isOverridden = false;
	let parent: Table | undefined;
	// The stack has one constructor for each level, from the object's class to the one that is writing.
	const frames = userFrames(shape.levels.size());
	for (const depth of $range(1, frames.size())) {
		const [called] = debug.info(frames[depth - 1].callback as Callback, "n");
		if (called !== "constructor") break;
		const level = shape.levels[depth - 1];
		if (isOverridden) parent = level;
		const declared = rawget(level, "__properties") as Table | undefined;
		if (declared !== undefined && declared.has(name)) isOverridden = true;
	}
	const message = parent ? messages.earlyWrite : messages.missingTarget;
	fail(shape.name, name, message, label, tostring(parent));
}

function compileWrite(name: string, stores: Store[], onWrite?: Writer): Writer {
	if (!onWrite) {
		if (stores.isEmpty()) return (object) => fail(classNameOf(object), name, messages.readOnly);
		if (stores.size() === 1 && !stores[0].binding) return stores[0].write;
	}
	return (object, value) => {
		if (onWrite) onWrite(object, value);
		let taken = false;
		for (const store of stores) {
			// Any handler may have destroyed the object.
			if (isFrozen(object) && isBuried(object)) return;
			if (store.write(object, value) === true || !store.binding) taken = true;
		}
		if (!taken && !stores.isEmpty()) failMissingTarget(object, name, stores[0].binding!.label);
	};
}

/** One function that calls each layer's `onRead`, or each one's `onWrite`, once. */
function joinObservers(layers: Handlers[], key: "onRead" | "onWrite"): Writer | undefined {
	const observers: Writer[] = [];
	for (const layer of layers) {
		const observer = layer[key];
		if (observer && !observers.includes(observer)) observers.push(observer);
	}
	if (observers.size() < 2) return observers[0];
	return (object: Table, ...varargs: [unknown]) => {
		for (const observer of observers) if (!isBuried(object)) observer(object, ...varargs);
	};
}

/** Gives nil where no handler works, so that the name behaves as a plain field. */
export function compileProperty(name: string, layers: Handlers[]): Property | undefined {
	const handlers = table.clone(layers[layers.size() - 1]);
	handlers.onRead = joinObservers(layers, "onRead") as Reader | undefined;
	handlers.onWrite = joinObservers(layers, "onWrite");
	const { get, set, internal, bind, target, bindTarget, bindAttribute, onRead, onWrite } = handlers;
	let own = internal !== undefined ? internalStore(name, internal) : undefined;
	const setter = set && { write: set };
	const label = "(the result of target)";
	const bound = bind !== undefined ? boundStore(name, { member: bind, target: target!, label }) : undefined;
	const named = bindTarget !== undefined ? targetStore(name, bindTarget, "bindTarget") : undefined;
	const attribute = bindAttribute !== undefined ? targetStore(name, bindAttribute, "bindAttribute") : undefined;
	if ((get ?? own ?? setter ?? bound ?? named ?? attribute) === undefined) {
		if (!onRead && !onWrite) return undefined;
		// With only these two, the property is a field that they observe.
		own = fieldStore(name, name);
	}

	const stores: Store[] = [];
	// `pairs` takes a list in order, and passes over its gaps.
	for (const [, store] of pairs([own, setter, bound, named, attribute] as unknown as Map<number, Store>))
		stores.push(store);
	const source = named ?? bound ?? attribute ?? own;
	const peek = get ?? (source && source.read);
	const field = own && own.field;
	return {
		handlers,
		layers,
		isObserver: onlyObserves(handlers),
		read: compileRead(name, peek, onRead),
		write: compileWrite(name, stores, onWrite),
		peek,
		isReadOnly: stores.isEmpty() && onWrite === undefined,
		binding: source && source.binding,
		field,
		onlyReadsField: field !== undefined && source === own && get === undefined && onRead === undefined,
		onlyWritesField: field !== undefined && stores.size() === 1 && onWrite === undefined,
	};
}

/** A property with no name, through which a path such as "gun.damage" can be watched. */
export function pathProperty(path: string): Property {
	return compileProperty(path, [{ internal: path }])!;
}

/** The field that a name stands for: a property's store if it has one, or else its own. */
export function storingField(properties: Properties, name: unknown): unknown {
	const visited = new Set<unknown>();
	let key = name;
	while (key !== undefined && properties.get(key) && !visited.has(key)) {
		visited.add(key);
		key = properties.get(key)!.field;
	}
	return key !== undefined ? key : name;
}
