/** Turns a property's handlers into one function that reads it and one that writes it. */
import { fail, userFrames } from "../core/errors";
import { messages } from "../core/messages";
import { classNameOf, isEmptied, type Reader, stateOf, type Writer } from "../core/state";
import { doNothing, isFrozen, type Table } from "../core/tables";
import type { Binding } from "./bindings";
import { coercingRead, coercingWrite } from "./coerce";
import { isTableDefault, withDefault } from "./default-values";
import { type Handlers, onlyAdds } from "./handlers";
import { boundStore, fieldStore, internalStore, type Store, targetStore } from "./stores";

export interface Property {
	readonly handlers: Handlers;
	/** The handlers that each class declared, the subclass's first. All but the last only add to their super's. */
	readonly layers: Handlers[];
	/**
	 * Whether even the last layer only adds, so that the property would join a super's that `setClass` or `_inherit`
	 * brings.
	 */
	readonly isAddition: boolean;
	readonly read: Reader;
	readonly write: Writer;
	/** Reads without `onRead`. A write-only property has none. */
	readonly peek?: Reader;
	readonly isReadOnly: boolean;
	/** What a read is bound to. */
	readonly binding?: Binding;
	/** The field, or the other property, that stores the value. */
	readonly field?: string;
	/** Whether a read does nothing but read `field`, and whether a write does nothing but store in it. */
	readonly onlyReadsField: boolean;
	readonly onlyWritesField: boolean;
	/** Whether a read does nothing but use `field`, and give a default that is not copied. */
	readonly readsFieldOrDefault: boolean;
}

export type Properties = Map<unknown, Property>;

/** `peek` is nil for a write-only property. With `onRead` such a property can be read, and gives nil. */
function compileRead(name: string, peek?: Reader, onRead?: Reader): Reader {
	if (!onRead) return peek ?? ((object) => fail(classNameOf(object), name, messages.writeOnly));
	return (object) => {
		onRead(object);
		if (isEmptied(object)) return object.get(name); // This read raises the "destroyed" error.
		return peek ? peek(object) : undefined;
	};
}

/**
 * Throws for a write whose target is nil. In roblox-ts that may be a parent's initializer, which runs before the
 * subclass has made the target, and the error then says so.
 */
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
			if (isFrozen(object) && isEmptied(object)) return;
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
		for (const observer of observers) if (!isEmptied(object)) observer(object, ...varargs);
	};
}

/**
 * One set of handlers that stands for all the layers. The nearest `default` and `coerce` win, and every observer runs.
 */
function mergeLayers(layers: Handlers[]): Handlers {
	const handlers = table.clone(layers[layers.size() - 1]);
	handlers.onRead = joinObservers(layers, "onRead") as Reader | undefined;
	handlers.onWrite = joinObservers(layers, "onWrite");
	for (const index of $range(layers.size() - 1, 0, -1)) {
		const layer = layers[index];
		if (layer.default !== undefined) handlers.default = layer.default;
		if (layer.coerce) handlers.coerce = layer.coerce;
	}
	return handlers;
}

/** Gives nil where no handler works, so that the name behaves as a plain field. */
export function compileProperty(name: string, layers: Handlers[]): Property | undefined {
	const handlers = mergeLayers(layers);
	const { get, set, internal, bind, target, bindTarget, bindAttribute, onRead, onWrite, coerce } = handlers;
	const fallback = handlers.default;
	let own = internal !== undefined ? internalStore(name, internal, fallback) : undefined;
	const setter = set && { write: set };
	const label = "(the result of target)";
	const bound = bind !== undefined ? boundStore(name, { member: bind, target: target!, label, fallback }) : undefined;
	const named = bindTarget !== undefined ? targetStore(name, bindTarget, "bindTarget", fallback) : undefined;
	const attribute = bindAttribute !== undefined ? targetStore(name, bindAttribute, "bindAttribute") : undefined;
	if ((get ?? own ?? setter ?? bound ?? named ?? attribute) === undefined) {
		if (!onRead && !onWrite && !coerce && fallback === undefined) return undefined;
		// No handler says where the value is kept, so the property keeps it in a field of its own name.
		own = fieldStore(name, name);
	}

	const stores: Store[] = [];
	// `pairs` takes a list in order, and passes over its gaps.
	for (const [, store] of pairs([own, setter, bound, named, attribute] as unknown as Map<number, Store>))
		stores.push(store);
	const source = named ?? bound ?? attribute ?? own;
	const field = own && own.field;
	const readsField = field !== undefined && source === own && get === undefined;
	const writesField = field !== undefined && stores.size() === 1 && onWrite === undefined;
	const isReadOnly = stores.isEmpty() && onWrite === undefined;

	let peek = get ?? (source && source.read);
	if (coerce && !get && source && source.binding) peek = coercingRead(name, peek!, coerce);
	if (fallback !== undefined && (peek || onRead)) peek = withDefault(name, peek ?? doNothing, fallback);
	let write = compileWrite(name, stores, onWrite);
	if (coerce && !isReadOnly) write = coercingWrite(name, write, coerce, writesField ? field : undefined);
	return {
		handlers,
		layers,
		isAddition: onlyAdds(handlers),
		read: compileRead(name, peek, onRead),
		write,
		peek: get || source ? peek : undefined,
		isReadOnly,
		binding: source && source.binding,
		field,
		onlyReadsField: readsField && onRead === undefined && fallback === undefined,
		readsFieldOrDefault: readsField && onRead === undefined && fallback !== undefined && !isTableDefault(fallback),
		onlyWritesField: writesField && coerce === undefined,
	};
}

/** A property that no class declares, through which a path such as "gun.damage" can be watched. */
export function pathProperty(path: string): Property {
	return compileProperty(path, [{ internal: path }])!;
}

/**
 * The field that a name stands for. For a property, that is the field which stores it, if any does. Otherwise it is the
 * name itself.
 */
export function storingField(properties: Properties, name: unknown): unknown {
	const visited = new Set<unknown>();
	let key = name;
	while (key !== undefined && properties.get(key) && !visited.has(key)) {
		visited.add(key);
		key = properties.get(key)!.field;
	}
	return key !== undefined ? key : name;
}
