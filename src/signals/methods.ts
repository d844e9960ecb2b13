/** The methods through which users reach signals. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { State } from "../core/model";
import { failArgument, metaOf, receiver, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { type Connection, Signal } from "./signal";
import { isWriteOnly, update, watchOf } from "./watcher";

function checkName(object: Table, method: string, name: unknown): void {
	if (!typeIs(name, "string")) failArgument(object, method, name, "the name of a property or a field");
}

export function getPropertyChangedSignal(value: unknown, name: unknown): Signal {
	const method = "GetPropertyChangedSignal";
	const object = receiver(value, method);
	checkName(object, method, name);
	return watchOf(stateOf(object, method), name).signals[0] as Signal;
}

export function observeProperty(value: unknown, name: unknown, callback: unknown): Connection {
	const method = "ObserveProperty";
	const object = receiver(value, method);
	checkName(object, method, name);
	if (!typeIs(callback, "function")) failArgument(object, method, callback, "a function to call back");
	const meta = metaOf(object);
	if (isWriteOnly(meta, name)) fail(meta.shape.name, name, messages.writeOnly);

	const state = stateOf(object, method);
	const watch = watchOf(state, name);
	// Earlier listeners hear of a change that is still pending, and this one starts from the value after it.
	update(state, watch, false);
	const connection = (watch.signals[0] as Signal).Connect(callback);
	task.spawn(callback, watch.last, undefined);
	return connection;
}

export function notifyChanged(value: unknown, name: unknown): void {
	const method = "_notifyChanged";
	const object = receiver(value, method);
	checkName(object, method, name);
	const state = metaOf(object) as State;
	const watch = state.watcher?.watches.get(name);
	if (watch !== undefined) update(state, watch, false);
}

export function getDestroyingSignal(value: unknown): Signal {
	const method = "GetDestroyingSignal";
	const state = stateOf(receiver(value, method), method);
	state.destroying ??= [new Signal(state.shape.name, method)];
	return state.destroying[0] as Signal;
}
