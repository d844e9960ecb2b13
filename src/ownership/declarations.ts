/** What an object and its classes declare of its fields: `__owned`, `__borrowed` and `_protect`. */
import { type Declarations, stepsOfPath } from "../class/info";
import type { ClassState, Shape } from "../class/shape";
import { ownField } from "../core/fields";
import { ownState } from "../core/state";
import { isEmpty, type Table } from "../core/tables";
import { storingField } from "../properties/property";
import { addPath, type PathTree } from "./paths";

/**
 * True if a field is owned, false if it is borrowed or protected, or else the paths to the parts of it that are owned.
 */
export type Ownership = boolean | PathTree;

/**
 * What is declared, by field. A property that no one field stores, such as a getter or a path, stands under its own
 * name for the value that it gives.
 */
export type Declared = Map<unknown, Ownership>;

interface OwnershipShape extends Shape {
	/** False where no class declares anything. */
	declared?: Declared | false;
	/** The owned names that have dots. Each is a path, except on an object that has a field of that very name. */
	dottedNames?: Set<unknown>;
}

export interface OwnershipState extends ClassState {
	shape: OwnershipShape;
	/** What was declared for this object alone, by the name that was given. */
	declared?: Declarations;
	/** Tables that lost their field in an inheritance, with the paths that own some of their parts. */
	partlyOwned?: Array<{ readonly value: unknown; readonly paths: PathTree }>;
	/**
	 * Values that lost their field in an inheritance, and that the sweep still cleans. Each key holds the name that the
	 * field had.
	 */
	unnamedValues?: Map<{ readonly name: unknown }, unknown>;
	/** The names of the fields that a mixin's base put in the object. */
	baseFields?: defined[];
}

/**
 * Turns the names that one class or one object has declared into fields. A field's paths add up, and its bare name
 * covers them.
 */
function resolveNames(shape: OwnershipShape, names: Declarations, object: Table | false): Declared {
	const declared: Declared = new Map();
	for (const [name, isOwned] of names) {
		const field = storingField(shape.properties, name);
		if (declared.get(field) !== false) declared.set(field, isOwned);
	}
	for (const [name, isOwned] of names) {
		const steps = isOwned ? stepsOfPath(shape.properties, name) : undefined;
		if (!steps || (object && ownField(object, name) !== undefined)) continue;
		if (!object) (shape.dottedNames ??= new Set()).add(name);
		const field = storingField(shape.properties, steps.shift());
		const paths = declared.get(field) ?? { steps: new Map() };
		if (typeIs(paths, "table")) addPath(paths, steps);
		declared.set(field, paths);
	}
	return declared;
}

function declaredByClasses(shape: OwnershipShape, object: Table | false): Declared | false {
	const declared: Declared = new Map();
	for (const info of shape.lineage) {
		for (const names of info.declarations)
			for (const [field, ownership] of resolveNames(shape, names, object))
				if (!declared.has(field)) declared.set(field, ownership);
	}
	return !isEmpty(declared) && declared;
}

function gatherDeclared(state: OwnershipState): Declared | undefined {
	const { shape, object } = state;
	shape.declared ??= declaredByClasses(shape, false);
	let byClasses = shape.declared;
	if (shape.dottedNames && object) {
		for (const name of shape.dottedNames)
			if (ownField(object, name) !== undefined) byClasses = declaredByClasses(shape, object);
	}
	if (!state.declared) return byClasses || undefined;
	const declared: Declared = byClasses ? table.clone(byClasses) : new Map();
	for (const [field, ownership] of resolveNames(shape, state.declared, object)) declared.set(field, ownership);
	return declared;
}

/** All that is declared for an object. The nearest class decides a name, and `_protect` beats any class. */
export function declaredFor(state: OwnershipState): Declared | undefined {
	// Small enough for Luau to inline.
	return state.shape.declared === false && !state.declared ? undefined : gatherDeclared(state);
}

/** Declares a field for one object. A field that has been protected stays protected. */
export function declareField(object: Table, method: string, name: unknown, isOwned: boolean): void {
	const state = ownState<OwnershipState>(object, method);
	state.declared ??= new Map();
	if (state.declared.get(name) !== false) state.declared.set(name, isOwned);
}
