/** Reads and writes what a property is bound to, with errors that name the property. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { classNameOf, type Reader } from "../core/state";
import { isIndexable, isInstance, readKey, type Table, toText, tryRead, writeKey } from "../core/tables";

/** The member or attribute of another value that a property stands for. */
export interface Binding {
	readonly member: string;
	readonly target: Reader;
	/** How an error names the target. */
	readonly label: string;
	readonly isAttribute?: boolean;
	/** For a path, the steps that lead to the target. */
	readonly within?: string;
	/** The property's `default`. */
	readonly fallback?: unknown;
}

/** Passes on an Instance's own error, as one that names the class and points at the caller. */
export function failInstance(object: Table, key: unknown, instance: Instance, thrown: unknown): never {
	const [firstLine] = toText(thrown).gsub("\n.*", "");
	const [reason] = firstLine.gsub("^.-:%d+: ", "");
	fail(classNameOf(object), key, messages.instanceRefused, instance.ClassName, reason);
}

/** The binding's target. `false` counts as missing, as it is a common placeholder. */
function targetOf(object: Table, name: string, binding: Binding): Table | undefined {
	const target = binding.target(object);
	if (target === undefined || target === false) return undefined;
	if (binding.isAttribute ? isInstance(target) : isIndexable(target)) return target as Table;
	const wanted = binding.isAttribute ? "an Instance" : "an Instance, a table or an object";
	fail(classNameOf(object), name, messages.badTarget, binding.label, typeOf(target), wanted);
}

export function readAttribute(instance: Table, name: unknown): unknown {
	return (instance as unknown as Instance).GetAttribute(name as string);
}

function writeAttribute(instance: Table, name: unknown, value: unknown): void {
	(instance as unknown as Instance).SetAttribute(name as string, value as AttributeValue);
}

export function readBound(object: Table, name: string, binding: Binding): unknown {
	const target = targetOf(object, name, binding);
	if (!target) return undefined;
	if (!isInstance(target)) return target.get(binding.member);
	const [ok, result] = pcall(binding.isAttribute ? readAttribute : readKey, target, binding.member);
	if (!ok) failInstance(object, name, target, result);
	return result;
}

/** Returns whether there was a target to write to. */
export function writeBound(object: Table, name: string, binding: Binding, value: unknown): boolean {
	const target = targetOf(object, name, binding);
	if (!target) return false;
	if (isInstance(target)) {
		if (value === undefined && binding.fallback !== undefined) {
			// A member such as a Part's Color cannot be nil, so the way back to the default is to write it.
			const present = tryRead(target, binding.member);
			if (present !== undefined && !isInstance(present)) value = binding.fallback;
		}
		const [ok, thrown] = pcall(binding.isAttribute ? writeAttribute : writeKey, target, binding.member, value);
		if (!ok) failInstance(object, name, target, thrown);
	} else {
		target.set(binding.member, value);
	}
	return true;
}
