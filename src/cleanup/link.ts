/** `_destroyWith`: ties an object's life to its owner's. */
import type { State } from "../core/model";
import { failArgument, isDestroyed, liveObject, metaOf, receiver, stateOf } from "../core/state";
import { getDestroyingSignal } from "../signals/methods";
import { Signal } from "../signals/signal";
import { goneInstances } from "./clean";
import { destroy, hasAnnounced } from "./destroy";
import { addItem } from "./trash";

const METHOD = "_destroyWith";

export function destroyWith(value: unknown, owner: unknown): unknown {
	const object = receiver(value, METHOD);
	const ownerObject = liveObject(owner);
	const isOwnerObject = ownerObject !== undefined ? !metaOf(ownerObject).shape.lite : isDestroyed(owner);
	if (!isOwnerObject && !typeIs(owner, "Instance")) {
		failArgument(object, METHOD, owner, "an Instance, or a Classify object that is not lite");
	}
	const state = stateOf(object, METHOD);

	// The handlers use `value` and look it up again: the object may be inherited, and become an alias.
	let connection: { Disconnect(): void };
	if (typeIs(owner, "Instance")) {
		connection = owner.Destroying.Connect(() => {
			goneInstances.set(owner, true);
			destroy(value);
		});
	} else if (ownerObject !== undefined && !hasAnnounced(metaOf(ownerObject) as State)) {
		connection = getDestroyingSignal(ownerObject).Connect(() => destroy(value));
	} else {
		// The owner has gone already, so the object goes now, and its connection starts disconnected.
		connection = new Signal(state.shape.name, METHOD).Connect(() => {});
		connection.Disconnect();
		destroy(object);
		return connection;
	}
	addItem(state, connection, "Disconnect");
	return connection;
}
