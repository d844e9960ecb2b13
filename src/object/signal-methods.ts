/** The methods through which users reach signals. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { classNameOf, failArgument, findOwnState, receiver, stateOf } from "../core/state";
import { isFunction, isString, type Table, tryRead } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { runCheck } from "../diagnostics/run-check";
import { checkWatchedName } from "../diagnostics/watched-names";
import { destroyingSignal } from "../signals/lifecycle";
import { callFirst, connect, type Connection, type Signal } from "../signals/signal";
import { findWatch, isWriteOnly, peek, type WatchState } from "../signals/watch";
import { changedSignal, update } from "../signals/watcher";

function checkedReceiver(value: unknown, method: string, name: unknown): Table {
	const object = receiver(value, method);
	if (!isString(name)) failArgument(classNameOf(object), method, name, "the name of a property or a field");
	return object;
}

export function getPropertyChangedSignal(value: unknown, name: unknown): Signal {
	const object = checkedReceiver(value, "GetPropertyChangedSignal", name);
	if (checks.recording) runCheck(checkWatchedName, object, name as string);
	return changedSignal(object, name);
}

export function observeProperty(value: unknown, name: unknown, callback: unknown): Connection {
	const method = "ObserveProperty";
	const object = checkedReceiver(value, method, name);
	const shape = stateOf<WatchState>(object).shape;
	if (!isFunction(callback)) failArgument(shape.name, method, callback, "a function to call back");
	if (isWriteOnly(shape.properties.get(name))) fail(shape.name, name, messages.writeOnly);
	if (checks.recording) runCheck(checkWatchedName, object, name as string);

	const signal = changedSignal(object, name);
	// If the value changed unannounced, the existing listeners hear of that first. The new listener then starts from
	// the present value.
	if (signal.watch) update(signal.watch, true);
	const connection = connect(signal, callback, false);
	const watch = signal.watch;
	if (!watch) {
		// An object that is usable after Destroy has a value to start from, though no change will follow.
		if (shape.isDestroyedShape) task.spawn(callback, tryRead(object, name), undefined);
		return connection;
	}
	peek(watch, false); // This read is only to warn of a getter that throws.
	callFirst(signal, callback, watch.last);
	return connection;
}

export function notifyChanged(value: unknown, name: unknown, force: unknown): void {
	const state = findOwnState<WatchState>(checkedReceiver(value, "_notifyChanged", name));
	const watch = state && findWatch(state, name);
	if (!watch) return;
	watch.wasNotified = true;
	update(watch, false, force === true);
}

export function getDestroyingSignal(value: unknown): Signal {
	const method = "GetDestroyingSignal";
	return destroyingSignal(receiver(value, method), method);
}
