/** The methods that every object has, and where each one lives. */
import { chooseAccess } from "../access/access";
import { leadsTo, type RedirectState } from "../access/redirect";
import { destroy } from "../cleanup/destroy";
import { destroyWhenRemoved, destroyWith } from "../cleanup/links";
import { markTrash, protect } from "../cleanup/mark";
import { setTrash, takeTrash } from "../cleanup/slots";
import { builtins } from "../core/builtins";
import { fail } from "../core/errors";
import { copyFields } from "../core/fields";
import { messages } from "../core/messages";
import { classNameOf, failArgument, ownState, receiver, refuseUnusable, usableObject } from "../core/state";
import { isIndexable, type Table } from "../core/tables";
import { extend, inherit } from "../inheritance/inherit";
import { refreshWatches, type SignalState } from "../signals/lifecycle";
import type { Members } from "../types";
import { printClassData } from "./class-data";
import { getDestroyingSignal, getPropertyChangedSignal, notifyChanged, observeProperty } from "./signal-methods";

function redirectNullKeys(value: unknown, target: unknown): void {
	const method = "_redirectNullKeys";
	const object = receiver(value, method);
	if (target !== undefined && !isIndexable(target)) {
		failArgument(classNameOf(object), method, target, "an Instance or a table, or nil to stop redirecting");
	}
	if (leadsTo(target, object)) fail(classNameOf(object), method, messages.redirectLoop);
	const state = ownState<RedirectState & SignalState>(object, method);
	state.redirect = target;
	chooseAccess(state);
	refreshWatches(state);
}

/** `Classify.fields`. */
export function fields(value: unknown): Table {
	refuseUnusable(value, "fields");
	return copyFields(usableObject(value) ?? failArgument("Classify", "fields", value, "a Classify object"));
}

const METHODS: Record<Exclude<ExtractKeys<Members, Callback>, "_onDestroy">, Callback> = {
	Destroy: destroy,
	GetDestroyingSignal: getDestroyingSignal,
	GetPropertyChangedSignal: getPropertyChangedSignal,
	ObserveProperty: observeProperty,
	_destroyWhenRemoved: destroyWhenRemoved,
	_destroyWith: destroyWith,
	_extend: extend,
	_inherit: inherit,
	_markTrash: markTrash,
	_notifyChanged: notifyChanged,
	_printClassData: printClassData,
	_protect: protect,
	_redirectNullKeys: redirectNullKeys,
	_setTrash: setTrash,
	_takeTrash: takeTrash,
};

export function installMethods(): void {
	for (const [name, method] of pairs(METHODS)) builtins.set(name, method);
}
