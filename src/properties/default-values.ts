/** A property's `default`: what a read gives in the place of nil. */
import type { FieldState } from "../core/fields";
import { isEmptied, ownState, type Reader, stateOf } from "../core/state";
import { type Table, withMetatable } from "../core/tables";

/**
 * Takes the place, in the handlers, of a default that is a plain table. Each object gets its own copy of such a
 * default.
 */
export interface TableDefault {
	readonly copy: () => Table;
	/** Whether a table has the same contents as a new copy. */
	readonly matches: (value: Table) => boolean;
}

export interface DefaultsState extends FieldState {
	/** By property: the object's copy of a table default. It is made when it is first read, and is no field. */
	defaultCopies?: Map<unknown, { readonly value: Table; from: TableDefault }>;
}

const TABLE_DEFAULT = {};

export function createTableDefault(parts: TableDefault): TableDefault {
	return withMetatable(parts, TABLE_DEFAULT);
}

export function isTableDefault(value: unknown): value is TableDefault {
	return rawequal(getmetatable(value as object), TABLE_DEFAULT);
}

export function ownCopyOf(object: Table, name: unknown, from: TableDefault): Table {
	const state = ownState<DefaultsState>(object, name);
	state.defaultCopies ??= new Map();
	const kept = state.defaultCopies.get(name);
	if (kept && kept.from === from) return kept.value;
	// A copy of a super's default gives way to the subclass's, unless the super's constructor has changed it, or they
	// are alike.
	const stays = kept && (!kept.from.matches(kept.value) || from.matches(kept.value));
	const value = stays ? kept.value : from.copy();
	state.defaultCopies.set(name, { value, from });
	return value;
}

/** Hands a super's copies to the child. As with fields, the child's own stay unless `overwrite` is true. */
export function moveDefaultCopies(
	from: DefaultsState,
	to: DefaultsState,
	overwrite: boolean,
	onLost: (name: unknown, value: Table) => void,
): void {
	to.defaultCopies ??= new Map();
	for (const [name, copy] of from.defaultCopies!) {
		const rival = to.defaultCopies.get(name);
		if (overwrite || !rival) to.defaultCopies.set(name, copy);
		if (rival) onLost(name, (overwrite ? rival : copy).value);
	}
}

/** Makes `read` give the default for nil. */
export function withDefault(name: string, read: Reader, fallback: unknown): Reader {
	if (isTableDefault(fallback)) {
		return (object) => {
			const value = read(object);
			// A getter may have destroyed the object.
			return value !== undefined || isEmptied(object) ? value : ownCopyOf(object, name, fallback);
		};
	}
	return (object) => {
		const value = read(object);
		return value !== undefined ? value : fallback;
	};
}

/**
 * A quicker reader for a property that is only a field and a default. It serves while nothing watches or redirects the
 * object, because only then is the field sure to be in its usual place. `members` has the class's values.
 */
export function quickDefaultReader(name: unknown, field: string, fallback: unknown, members: Table): Reader {
	// A field that has the property's own name is kept in the State, where it cannot hide the property.
	if (field === name) {
		return (object) => {
			const hidden = stateOf<FieldState>(object).hidden;
			let value = hidden && hidden.get(field);
			if (value === undefined) value = members.get(field);
			return value !== undefined ? value : fallback;
		};
	}
	return (object) => {
		let value = rawget(object, field);
		if (value === undefined) value = members.get(field);
		return value !== undefined ? value : fallback;
	};
}
