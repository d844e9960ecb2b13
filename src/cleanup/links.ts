/** `_destroyWith` and `_destroyWhenRemoved`, which tie an object's life to something else's. */
import type { ClassState } from "../class/shape";
import { atUserLine } from "../core/errors";
import {
	classNameOf,
	destroyers,
	failArgument,
	findOwnState,
	isEmptied,
	ownState,
	receiver,
	refuseOtherCopy,
	stateOf,
	usableObject,
} from "../core/state";
import { isInstance, weakly } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { noteOwner } from "../diagnostics/borrowed";
import { runCheck } from "../diagnostics/run-check";
import { destroyingSignal } from "../signals/lifecycle";
import { connect, createSignal, disconnect } from "../signals/signal";
import { destroy, hasAnnounced } from "./destroy";
import { takeOutOfUse } from "./slots";
import { addItem, type HolderState, type TrashState } from "./trash";

// The handlers below look the object up from `value` each time, because `_inherit` may since have merged it into
// another object. None of them may refer to the owner, or the link would keep the owner alive.

/**
 * The function that a link calls to destroy its object. None of the user's code is on the stack by then, so the line
 * that made the link is remembered for error messages.
 */
function destroyerOf(value: unknown): () => void {
	const cause = checks.recording && atUserLine("link made");
	return () => {
		const object = cause !== undefined && usableObject(value);
		if (object && !destroyers.has(object)) destroyers.set(object, cause);
		destroy(value);
	};
}

function linkToInstance(value: unknown, instance: Instance, follow: () => void): RBXScriptConnection {
	const owner = weakly(instance);
	return instance.Destroying.Connect(() => {
		// The object may own the Instance too, and must not destroy it again.
		const state = findOwnState<HolderState>(usableObject(value));
		const destroyed = owner.value;
		if (state && destroyed) takeOutOfUse(state, destroyed, true);
		follow();
	});
}

export function destroyWith(value: unknown, owner: unknown): unknown {
	const method = "_destroyWith";
	const object = receiver(value, method);
	const className = classNameOf(object);
	const ownerObject = usableObject(owner);
	const isObject = ownerObject ? !stateOf<ClassState>(ownerObject).shape.lite : isEmptied(owner);
	if (!isObject && !isInstance(owner)) {
		refuseOtherCopy(owner, className, method);
		failArgument(className, method, owner, "an Instance, or a Classify object that is not lite");
	}
	const state = ownState<TrashState>(object, method);

	let connection: defined;
	if (isInstance(owner)) {
		connection = linkToInstance(value, owner, destroyerOf(value));
	} else if (ownerObject && !hasAnnounced(ownerObject)) {
		if (checks.recording) runCheck(noteOwner, object, ownerObject);
		connection = connect(destroyingSignal(ownerObject, method), destroyerOf(value), false);
	} else {
		// The owner is already destroyed, so the object is destroyed now, and the connection that is returned starts
		// disconnected.
		destroy(object);
		const ended = connect(createSignal(className, method), destroy, false);
		disconnect(ended);
		return ended;
	}
	addItem(state, connection);
	return connection;
}

export function destroyWhenRemoved(value: unknown, instance: unknown): unknown {
	const method = "_destroyWhenRemoved";
	const object = receiver(value, method);
	if (!isInstance(instance)) failArgument(classNameOf(object), method, instance, "an Instance");
	const state = ownState<TrashState>(object, method);

	let hasBeenInGame = instance.IsDescendantOf(game);
	const follow = destroyerOf(value);
	const destroying = linkToInstance(value, instance, follow);
	// `parent` is the new parent of the Instance, or of the ancestor that moved.
	const moving = instance.AncestryChanged.Connect((_, parent) => {
		if (parent && (parent === game || parent.IsDescendantOf(game))) hasBeenInGame = true;
		else if (hasBeenInGame) follow();
	});

	// The caller gets one connection, which disconnects both of the engine's.
	const both = createSignal(state.shape.name, method);
	both.onIdle = () => {
		destroying.Disconnect();
		moving.Disconnect();
	};
	const connection = connect(both, destroy, false);
	rawset(connection, "keeps", both);
	// Only the engine makes Players, so a Player with no parent has already left. Destroy is deferred, because the
	// caller may be a constructor that has not finished.
	let root = instance;
	while (root.Parent) root = root.Parent;
	if (root.IsA("Player")) {
		task.defer(() => {
			if (connection.Connected) follow();
		});
	}
	addItem(state, connection);
	return connection;
}
