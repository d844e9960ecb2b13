/** Reads and writes a member of what a property is bound to, with errors that name the property. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Binding } from "../core/model";
import { metaOf } from "../core/state";
import { isIndexable, readKey, type Table, toText, writeKey } from "../core/tables";

/** Passes on an Instance's own error, as one that names the class and points at the caller. */
export function failInstance(object: Table, key: unknown, instance: Instance, thrown: unknown): never {
	const [reason] = toText(thrown).gsub("\n.*", "")[0].gsub("^.-:%d+: ", "");
	fail(metaOf(object).shape.name, key, messages.instanceRefused.format(instance.ClassName, reason));
}

/** The binding's target. `false` counts as missing, as it is a common placeholder. */
function targetOf(object: Table, name: string, binding: Binding): Table | undefined {
	const target = binding.target(object);
	if (target === undefined || target === false) return undefined;
	if (isIndexable(target) || typeIs(target, "vector")) return target as Table;
	fail(metaOf(object).shape.name, name, messages.badTarget.format(binding.label, typeOf(target)));
}

export function readBound(object: Table, name: string, binding: Binding): unknown {
	const target = targetOf(object, name, binding);
	if (target === undefined) return undefined;
	if (!typeIs(target, "Instance")) return target.get(binding.member);
	const [ok, result] = pcall(readKey, target, binding.member);
	if (!ok) failInstance(object, name, target, result);
	return result;
}

/** Returns whether there was a target to write to. */
export function writeBound(object: Table, name: string, binding: Binding, value: unknown): boolean {
	const target = targetOf(object, name, binding);
	if (target === undefined) return false;
	if (typeIs(target, "Instance")) {
		const [ok, thrown] = pcall(writeKey, target, binding.member, value);
		if (!ok) failInstance(object, name, target, thrown);
	} else {
		target.set(binding.member, value);
	}
	return true;
}
