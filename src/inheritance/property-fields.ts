/**
 * When an object gains a property, it may already have a field of that name. The field's value is then written through
 * the property.
 */
import type { ClassState, Shape } from "../class/shape";
import { fail } from "../core/errors";
import { ownField, placeField, removeField } from "../core/fields";
import { messages } from "../core/messages";
import { isEmptied, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import type { Property } from "../properties/property";
import { refreshWatches, rewireWatches, type SignalState } from "../signals/lifecycle";

/** Takes out the fields that have the name of one of the class's properties. */
export function takePropertyFields(object: Table, own: Shape, parent?: Shape): Table | undefined {
	let taken: Table | undefined;
	const isObject = parent !== undefined && !parent.info.isPlain;
	for (const [name, property] of own.properties) {
		const value = isObject ? ownField(object, name) : rawget(object, name);
		if (value === undefined) continue;
		if ((property.isReadOnly || property.isAddition) && isObject && parent.properties.get(name)) continue;
		if (property.isReadOnly) fail(own.name, name, messages.readOnly);
		taken ??= new Map();
		taken.set(name, value);
	}
	if (taken) for (const [name] of taken) removeField(object, name);
	return taken;
}

function checksValue({ handlers }: Property): boolean {
	return handlers.onWrite !== undefined || handlers.coerce !== undefined;
}

/**
 * The order in which such values are written: properties that only store, then bindings, then those with `onWrite` or
 * `coerce`, and then those with `set`.
 */
function rankOf(property: Property): number {
	if (property.handlers.set) return 4;
	return checksValue(property) ? 3 : property.onlyWritesField ? 1 : 2;
}

function writePropertyFields(object: Table, taken: Table): void {
	const properties = stateOf<ClassState>(object).shape.properties;
	const ranked: string[] = [];
	for (const [name, value] of taken) {
		// The values are stored first, so that a setter can read the others. That is not done where a handler may yet
		// refuse or change the value.
		const property = properties.get(name)!;
		const field = property.field;
		ranked.push(`${rankOf(property)}${name}`);
		if (field !== undefined && !properties.get(field) && !checksValue(property)) placeField(object, field, value);
	}
	table.sort(ranked);
	for (const entry of ranked) {
		const name = entry.sub(2);
		// Any setter may have destroyed the object.
		if (!isEmptied(object)) object.set(name, taken.get(name));
	}
}

/**
 * Writes the `taken` fields through their properties, and tells the listeners. It runs the user's code, so it is the
 * last step of giving an object a shape.
 */
export function settleValues(object: Table, state: SignalState | undefined, taken: Table | undefined): void {
	if (taken) {
		if (state) rewireWatches(state);
		writePropertyFields(object, taken);
	}
	if (state && state.listener) refreshWatches(state);
}
