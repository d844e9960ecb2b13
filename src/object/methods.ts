/** The methods that every object has, and where each one lives. */
import { destroy } from "../cleanup/destroy";
import { destroyWith } from "../cleanup/link";
import { markTrash, protect } from "../cleanup/mark";
import { setTrash, takeTrash } from "../cleanup/slots";
import { builtins } from "../core/builtins";
import { packAfter1, packAfter2, packAfter3 } from "../core/varargs";
import { printClassData } from "./class-data";
import { extend, inherit } from "../inheritance/inherit";
import { getDestroyingSignal, getPropertyChangedSignal, notifyChanged, observeProperty } from "../signals/methods";
import type { Members } from "../types";
import { redirectNullKeys } from "./redirect";

const METHODS: Record<Exclude<ExtractKeys<Members, Callback>, "_onDestroy">, Callback> = {
	Destroy: packAfter1(destroy),
	GetDestroyingSignal: getDestroyingSignal,
	GetPropertyChangedSignal: getPropertyChangedSignal,
	ObserveProperty: observeProperty,
	_destroyWith: destroyWith,
	_extend: packAfter2(extend),
	_inherit: packAfter3(inherit),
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
