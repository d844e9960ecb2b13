/** `_destroyWith` and `_destroyWhenRemoved`, which tie an object's life to something else's. */
import type { ClassState } from "../class/shape";
import {
	classNameOf,
	failArgument,
	findOwnState,
	isBuried,
	usableObject,
	ownState,
	receiver,
	refuseOtherCopy,
	stateOf,
} from "../core/state";
import { isInstance, weakly } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { noteOwner } from "../diagnostics/borrowed";
import { destroyingSignal } from "../signals/lifecycle";
import { connect, createSignal, disconnect } from "../signals/signal";
import { destroy, hasAnnounced } from "./destroy";
import { retire } from "./slots";
import { addItem, type HolderState, type TrashState } from "./trash";

// The handlers below keep `value` and look it up again: the object may be inherited, and become an alias.
// None of them may refer to the owner, or the link would keep it alive.

function linkToInstance(value: unknown, instance: Instance): RBXScriptConnection {
	const owner = weakly(instance);
	return instance.Destroying.Connect(() => {
		// The object may own the Instance too, and must not destroy it again.
		const state = findOwnState<HolderState>(usableObject(value));
		const gone = owner.value;
		if (state && gone) retire(state, gone, true);
		destroy(value);
	});
}

export function destroyWith(value: unknown, owner: unknown): unknown {
	const method = "_destroyWith";
	const object = receiver(value, method);
	const className = classNameOf(object);
	const ownerObject = usableObject(owner);
	const isObject = ownerObject ? !stateOf<ClassState>(ownerObject).shape.lite : isBuried(owner);
	if (!isObject && !isInstance(owner)) {
		refuseOtherCopy(owner, className, method);
		failArgument(className, method, owner, "an Instance, or a Classify object that is not lite");
	}
	const state = ownState<TrashState>(object, method);

	let connection: defined;
	if (isInstance(owner)) {
		connection = linkToInstance(value, owner);
	} else if (ownerObject && !hasAnnounced(ownerObject)) {
		if (checks.recording) noteOwner(object, ownerObject);
		connection = connect(destroyingSignal(ownerObject, method), () => destroy(value), false);
	} else {
		// The owner has gone already, so the object goes now, and its connection starts disconnected.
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
	const destroying = linkToInstance(value, instance);
	// `parent` is the new parent of the Instance, or of the ancestor that moved.
	const moving = instance.AncestryChanged.Connect((_, parent) => {
		if (parent && (parent === game || parent.IsDescendantOf(game))) hasBeenInGame = true;
		else if (hasBeenInGame) destroy(value);
	});

	// One connection of our own stands for the two.
	const both = createSignal(state.shape.name, method);
	both.onIdle = () => {
		destroying.Disconnect();
		moving.Disconnect();
	};
	const connection = connect(both, destroy, false);
	rawset(connection, "keeps", both);
	// Only the engine makes Players, so one with no parent has left. The caller may be a constructor, and goes on first.
	let root = instance;
	while (root.Parent) root = root.Parent;
	if (root.IsA("Player")) {
		task.defer(() => {
			if (connection.Connected) destroy(value);
		});
	}
	addItem(state, connection);
	return connection;
}
