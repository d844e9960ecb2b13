/** Reads and writes on the target of `_redirectNullKeys`. */
import { readField } from "../core/fields";
import { type State, stateOf, usableObject } from "../core/state";
import {
	isFunction,
	isInstance,
	isString,
	isTable,
	readKey,
	type Table,
	tryRead,
	type UserFunction,
	writeKey,
} from "../core/tables";
import { failInstance } from "../properties/bindings";

export interface RedirectState extends State {
	redirect?: Table;
}

/** The signal for a property of an Instance, if it has such a property. */
export function changedSignalOf(instance: Instance, key: unknown): RBXScriptSignal | undefined {
	const [ok, signal] = pcall(() => instance.GetPropertyChangedSignal(key as never));
	return ok ? signal : undefined;
}

/**
 * The target that a key is redirected to, or nil if the object has that key itself. `_onDestroy` is never redirected.
 */
export function redirectFor(object: Table, key: unknown): Table | undefined {
	const state = stateOf<RedirectState>(object);
	if (!state.redirect || key === "_onDestroy") return undefined;
	return readField(object, key) === undefined ? state.redirect : undefined;
}

export function readRedirected(target: Table, key: unknown): unknown {
	// An error in another Classify object's getter is a real error. From any other target, an error means that it has
	// no such key.
	if (usableObject(target) !== undefined) return target.get(key);
	const value = tryRead(target, key);
	if (!isInstance(target) || !isFunction(value)) return value;
	// An Instance's method needs the Instance itself as `self`.
	return (_: unknown, ...varargs: unknown[]) => (value as UserFunction)(target, ...varargs);
}

/**
 * Whether an Instance has a real member of this name. A read is not enough to tell, because an Instance also answers to
 * its children's names, and to old lowercase names such as `children`.
 */
function hasMember(instance: Instance & Table, key: unknown): boolean {
	if (!isString(key) || key.match("^%l")[0] !== undefined) return false;
	const [readable, value] = pcall(readKey, instance, key);
	if (!readable) return false;
	const isChild = isInstance(value) && value.Parent === instance && value.Name === key;
	return !isChild || changedSignalOf(instance, key) !== undefined;
}

/** Returns false for a key that the target cannot have, which then becomes a field. */
export function writeRedirected(object: Table, target: Table, key: unknown, value: unknown): boolean {
	if (isTable(target as unknown)) {
		target.set(key, value);
		return true;
	}
	const [ok, thrown] = pcall(writeKey, target, key, value);
	if (!ok && isInstance(target) && hasMember(target, key)) failInstance(object, key, target, thrown);
	return ok;
}

/** Whether following redirects from `target` reaches `object`. */
export function leadsTo(target: unknown, object: Table): boolean {
	let current = usableObject(target);
	while (current && !rawequal(current, object)) current = usableObject(stateOf<RedirectState>(current).redirect);
	return current !== undefined;
}

/** Hands a super's redirect to the child. */
export function moveRedirect(from: RedirectState, to: RedirectState, overwrite: boolean): void {
	if (!from.redirect || (to.redirect && !overwrite)) return;
	if (!leadsTo(from.redirect, to.object as Table)) to.redirect = from.redirect;
}
