/** Reads and writes on an object that has a redirect or a watcher, and so cannot use its shape's fast ones. */
import { readField, writeField } from "../core/fields";
import type { Meta, State } from "../core/model";
import { metaOf } from "../core/state";
import type { Table } from "../core/tables";
import { readRedirected, writeRedirected } from "./redirected";

/** Reads a key that is not a property. */
export function readPlain(object: Table, key: unknown): unknown {
	const value = readField(object, key);
	const redirect = metaOf(object).redirect;
	return value !== undefined || redirect === undefined ? value : readRedirected(redirect, key);
}

function read(object: Table, key: unknown): unknown {
	const property = metaOf(object).shape.properties.get(key);
	return property !== undefined ? property.read(object) : readPlain(object, key);
}

/** Where a key that is not a property goes, if the object lacks it. The hook is always the object's own. */
export function redirectFor(state: State, key: unknown): Table | undefined {
	if (state.redirect === undefined || key === "_onDestroy") return undefined;
	return readField(state.object, key) === undefined ? state.redirect : undefined;
}

export function write(object: Table, key: unknown, value: unknown): void {
	const state = metaOf(object) as State;
	const property = state.shape.properties.get(key);
	if (property !== undefined) return property.write(object, value);
	const redirect = redirectFor(state, key);
	if (redirect === undefined || !writeRedirected(object, redirect, key, value)) writeField(object, key, value);
}

/** Gives an object the cheapest `__index` and `__newindex` that serve what it uses. */
export function chooseAccess(state: State): void {
	const shared: Meta = state.shape.meta;
	if (state.redirect === undefined && state.watcher === undefined) {
		state.__index = shared.__index;
		state.__newindex = shared.__newindex;
	} else {
		state.__index = read;
		state.__newindex = state.watcher?.write ?? write;
	}
}
