/** Reads and writes on the target of `_redirectNullKeys`. */
import { liveObject, metaOf } from "../core/state";
import { readKey, type Table, tryRead, writeKey } from "../core/tables";
import { bindMethod } from "../core/varargs";
import { failInstance } from "../properties/targets";

/** The signal for a property of an Instance, if it has such a property. */
export function changedSignalOf(instance: Instance, key: unknown): RBXScriptSignal | undefined {
	const [ok, signal] = pcall(() => instance.GetPropertyChangedSignal(key as never));
	return ok ? signal : undefined;
}

export function readRedirected(target: Table, key: unknown): unknown {
	// An error in another object's getter is a real one. From anything else, it means there is no such key.
	if (liveObject(target) !== undefined) return target.get(key);
	const value = tryRead(target, key);
	// An Instance's method needs the Instance itself as `self`.
	return typeIs(target, "Instance") && typeIs(value, "function") ? bindMethod(value, target) : value;
}

/** An Instance also answers to the names of its children, which are not members. */
function hasMember(instance: Instance & Table, key: unknown): boolean {
	const [readable, value] = pcall(readKey, instance, key);
	if (!readable) return false;
	const isChild = typeIs(value, "Instance") && value.Parent === instance && value.Name === key;
	return !isChild || changedSignalOf(instance, key) !== undefined;
}

/** Returns false for a key that the target cannot have, which then becomes a field. */
export function writeRedirected(object: Table, target: Table, key: unknown, value: unknown): boolean {
	if (typeOf(target) === "table") {
		target.set(key, value);
		return true;
	}
	const [ok, thrown] = pcall(writeKey, target, key, value);
	if (!ok && typeIs(target, "Instance") && hasMember(target, key)) failInstance(object, key, target, thrown);
	return ok;
}

/** Whether following redirects from `target` reaches `object`. */
export function leadsTo(target: unknown, object: Table): boolean {
	let link = liveObject(target);
	while (link !== undefined && !rawequal(link, object)) link = liveObject(metaOf(link).redirect);
	return link !== undefined;
}
