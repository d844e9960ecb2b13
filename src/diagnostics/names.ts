/** What the checks and the audit call a class or an item. Where it has no name, its script's will do. */
import { isClass } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { userScriptOf } from "../core/errors";
import { isDestroyed, liveObject, stateOf } from "../core/state";
import { isInstance, isString, isTable, isThread, lookUp, metaField, type Table, toText } from "../core/tables";
import { By, isConnected, isUrgent, type Method } from "../ownership/kinds";
import { isEvent } from "../signals/signal";

/** The name of the script that a function is in. A package's main script is named for its folder, such as "out". */
export function scriptName(callback: unknown): string | undefined {
	const source = userScriptOf(callback);
	if (source === undefined) return undefined;
	const steps = source.split(".");
	const name = steps.pop();
	return name === "out" || name === "src" || name === "lib" ? steps.pop() : name;
}

export function classTitle(shape: Shape): string {
	const owner = shape.info.class;
	let title = shape.className ?? scriptName(rawget(owner, "new"));
	if (title === undefined) for (const [, member] of pairs(owner)) title ??= scriptName(member);
	return title ?? shape.record.firstUser ?? shape.name;
}

/** For another library's object, of which `method` is a method. */
export function foreignTitle(item: Table, method: string): string {
	for (const key of ["ClassName", "__classname"]) {
		const name = lookUp(item, key);
		if (isString(name)) return name;
	}
	// roblox-ts gives a class a metatable that tells its name.
	const owner = metaField(item, "__index");
	if (metaField(owner, "__tostring") !== undefined && lookUp(item, "constructor") !== undefined) return toText(owner);
	return scriptName(lookUp(item, method)) ?? "table";
}

/** What kind of thing an item is. */
export function nounFor(item: unknown, method: Method): string {
	const object = liveObject(item);
	if (object) return classTitle(stateOf<ClassState>(object).shape);
	if (isInstance(item)) return item.ClassName;
	if (method === By.CancellingPromise) return "promise";
	if (!isTable(item)) return isUrgent(method) && !isThread(item) ? "connection" : typeOf(item);
	if (isUrgent(method) && isConnected(item) !== undefined) return "connection";
	if (isDestroyed(item)) return "object (destroyed)";
	if (isEvent(item)) return "Event";
	if (isClass(item)) return `class with ${method}`;
	const title = foreignTitle(item, method);
	if (!isUrgent(method)) return title;
	// It may be a connection with no state, or anything else that can disconnect.
	return title === "table" ? `table with only ${method}` : `table with only ${method} (${title})`;
}
