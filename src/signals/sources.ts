/** Finds what can change a property's value, other than a write to the property itself. */
import { changedSignalOf, redirectFor } from "../access/redirect";
import { type FieldState, hideField, revealField } from "../core/fields";
import { isEmptied, type Own, type Reader } from "../core/state";
import { type Table, weakMap } from "../core/tables";
import type { Binding } from "../properties/bindings";
import { isPath } from "../properties/handlers";
import { pathProperty, type Properties, type Property } from "../properties/property";

/**
 * The properties that paths are watched through. Each path has one, for as long as anything uses it, so that it is
 * watched only once.
 */
const paths = weakMap<string, Property>("v");

/** Adds a name to watch. A name with dots is added twice: as a path, and as a field that may have that very name. */
export function addSource(names: Set<unknown>, name: string): void {
	if (name.split(".").size() > 1 && isPath(name)) {
		const property = paths.get(name) ?? pathProperty(name);
		paths.set(name, property);
		names.add(property);
	}
	names.add(name);
}

/** Adds the names that a property depends on, and those that they depend on in turn. */
export function addDependencies(names: Set<unknown>, properties: Properties, name: unknown): void {
	const property = properties.get(name);
	if (!property || !property.handlers.dependsOn) return;
	for (const dependency of property.handlers.dependsOn) {
		if (names.has(dependency)) continue;
		addSource(names, dependency);
		addDependencies(names, properties, dependency);
	}
}

/**
 * Adds the fields that a target function reads. To find them, it hides every field, so that each read goes through
 * `__index`, and runs the function.
 */
export function addFieldsRead(names: Set<unknown>, state: Own<FieldState>, target: Reader): void {
	const object = state.object;
	const listener = state.listener!;
	const moved: defined[] = [];
	for (const [key] of pairs(object)) {
		moved.push(key as defined);
		hideField(state, key);
	}

	const outerReads = listener.reads;
	listener.reads = names;
	pcall(target, object);
	listener.reads = outerReads;
	if (isEmptied(object)) return;
	for (const key of moved) if (!listener.keys.has(key)) revealField(state, key);
}

/** What a name is bound or redirected to at present. */
export function presentTarget(
	object: Table,
	name: unknown,
	isProperty: boolean,
	binding: Binding | undefined,
): unknown {
	if (!isProperty) return redirectFor(object, name);
	if (!binding) return undefined;
	const [ok, target] = pcall(binding.target, object);
	return ok ? target : undefined;
}

/** The event that tells when something else changes the name's value on an Instance, if there is one. */
export function eventOn(instance: Instance, name: unknown, binding: Binding | undefined): RBXScriptSignal | undefined {
	if (!binding) return changedSignalOf(instance, name);
	if (binding.isAttribute) return instance.GetAttributeChangedSignal(binding.member);
	return changedSignalOf(instance, binding.member);
}
