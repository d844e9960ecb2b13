/** Decides whether an object owns what is in a field. Destroy, inheritance and the checks all ask here. */
import { type Declarations, stepsOfPath } from "../class/info";
import { isClass, isOwnIndex } from "../class/levels";
import { type ClassState, findMember, type Shape } from "../class/shape";
import { fieldIn, ownField } from "../core/fields";
import { ownState } from "../core/state";
import { isEmpty, isInstance, isReference, isTable, type Table, tryRead, weakMap } from "../core/tables";
import { storingField } from "../properties/property";
import { belongsToEngine, isIndestructible } from "./instances";
import { By, engineMethod, isContainer, type Method, methodFor, tableMethod } from "./kinds";
import { addPath, type PathTree } from "./paths";

/** True if a field is owned, false if it is borrowed or protected, or else the paths to the parts of it that are owned. */
export type Ownership = boolean | PathTree;

/**
 * What is declared, by field. A property that no one field stores, such as a getter or a path, stands under its own name
 * for the value that it gives.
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
	/** Tables that lost their name in an inheritance, and of which paths own some parts. */
	partlyOwned?: Array<{ readonly value: unknown; readonly paths: PathTree }>;
	/** Values that lost their name in an inheritance, and that the sweep takes. Each key holds the name. */
	orphans?: Map<{ readonly name: unknown }, unknown>;
	/** The names of the fields that a mixin's base put in the object. */
	baseFields?: defined[];
}

/** Turns the names that one class or one object has declared into fields. A field's paths add up, and its bare name covers them. */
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

/** Declares a field for one object. Protection, once given, stays. */
export function declareField(object: Table, method: string, name: unknown, isOwned: boolean): void {
	const state = ownState<OwnershipState>(object, method);
	state.declared ??= new Map();
	if (state.declared.get(name) !== false) state.declared.set(name, isOwned);
}

/** The value of a switch. The class is asked afresh, as one may be set at any time. */
function readSwitch(object: Table, state: ClassState, key: string): unknown {
	const shape = state.shape;
	const own = shape.properties.get(key) ? tryRead(object, key) : fieldIn(object, state, key);
	if (own !== undefined) return own;
	return shape.isDirect ? shape.members.get(key) : findMember(shape, key);
}

/** Whether a plain read of a switch gives the same, and runs no code. */
function readsPlainly(state: ClassState): boolean {
	return state.shape.isDirect && state.__newindex === undefined;
}

/** Whether `SelfCleaningEnabled` leaves the sweep on. */
export function isSweepOn(object: Table, state: ClassState): boolean {
	const key = "SelfCleaningEnabled";
	return (readsPlainly(state) ? object.get(key) : readSwitch(object, state, key)) !== false;
}

/** Whether `UsableAfterDestroy` is set, or was when the object was destroyed. */
export function staysUsable(object: Table, state: ClassState): boolean {
	const key = "UsableAfterDestroy";
	return (readsPlainly(state) ? object.get(key) : state.shape.isGone || readSwitch(object, state, key)) === true;
}

/** Whether a value that has a cleanup method may be marked or declared owned. */
export function isCleanable(item: unknown): boolean {
	if (isTable(item)) return !isClass(item) || isOwnIndex(item);
	if (!isInstance(item)) return true;
	// Even reading an Instance throws if the script lacks the permission for it.
	const [readable, indestructible] = pcall(isIndestructible, item);
	return readable && !indestructible;
}

/** How to clean the value of a field that is declared owned, or nil if there is no way. */
export function ownedMethod(value: unknown): Method | undefined {
	const method = methodFor(value);
	if (method === undefined) return isContainer(value) ? By.Contents : undefined;
	return isCleanable(value) ? method : undefined;
}

function sweptEngineMethod(value: unknown): Method | undefined {
	if (!isInstance(value)) return engineMethod(value);
	const [readable, isEngines] = pcall(belongsToEngine, value);
	return readable && !isEngines ? "Destroy" : undefined;
}

/** How the sweep cleans the value of a field that is not declared, or nil if it leaves such a value alone. */
export function sweptMethod(value: unknown): Method | undefined {
	if (!isTable(value)) return sweptEngineMethod(value);
	const method = tableMethod(value);
	return method !== undefined && !isClass(value) ? method : undefined;
}

/** The borrowed arguments of each constructor that is under way, where their fields may not be declared yet. */
export const onLoan = weakMap<unknown, Map<unknown, true>>("k");

const NO_VALUES = new Set<unknown>();

/**
 * The values that the sweep leaves in any field, because a class has them under a name, or a mixin's base or a lender
 * holds them. What a class has under any other key is a registry's entry, and is not shared.
 */
export function sharedValues(state: OwnershipState): ReadonlySet<unknown> {
	let shared = NO_VALUES;
	for (const level of state.shape.levels) {
		for (const [key, member] of pairs(level)) {
			// Not our guards: even inlined, they cost this loop over a large class about a tenth.
			if (typeIs(member, "function") || !typeIs(key, "string")) continue;
			if (!isReference(member) || rawequal(member, level)) continue;
			if (shared === NO_VALUES) shared = new Set();
			shared.add(member);
		}
	}
	if (state.shape.defaulted) {
		if (shared === NO_VALUES) shared = new Set();
		for (const [, { handlers }] of state.shape.defaulted) shared.add(handlers.default);
	}
	const lent = onLoan.get(state.object);
	if (!state.baseFields && !lent) return shared;
	shared = table.clone(shared);
	if (lent) for (const [value] of lent) shared.add(value);
	for (const key of state.baseFields ?? []) {
		const value = ownField(state.object as Table, key);
		if (isReference(value)) shared.add(value);
	}
	return shared;
}

export function addOrphan(state: OwnershipState, value: unknown, name: unknown): void {
	state.orphans ??= new Map();
	state.orphans.set({ name }, value);
}

export function addPartlyOwned(state: OwnershipState, value: unknown, paths: PathTree): void {
	state.partlyOwned ??= [];
	state.partlyOwned.push({ value, paths });
}

/** Hands a super's protected fields and orphans to the child. */
export function moveOwnership(from: OwnershipState, child: Table, method: string): void {
	if (from.declared) {
		for (const [name, isOwned] of from.declared) declareField(child, method, name, isOwned);
	}
	if (from.partlyOwned)
		for (const { value, paths } of from.partlyOwned) addPartlyOwned(ownState(child, method), value, paths);
	if (from.orphans) {
		for (const [key, value] of from.orphans) addOrphan(ownState<OwnershipState>(child, method), value, key.name);
	}
}
