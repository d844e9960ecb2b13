/**
 * The names that the checks and the audit use for classes and items. A class that has no name goes by the name of its
 * script.
 */
import { isClass } from "../class/levels";
import type { ClassState, Shape } from "../class/shape";
import { userScriptOf } from "../core/errors";
import { isDestroyed, stateOf, usableObject } from "../core/state";
import { isInstance, isString, isTable, isThread, lookUp, metaField, type Table, toText } from "../core/tables";
import { By, isConnected, isConnectionOrThread, type Method } from "../ownership/kinds";
import { isEvent } from "../signals/signal";
import { findScript } from "./scripts";

/** Names that say nothing of what is in a script. A package's main script is named for its folder, such as "out". */
const EMPTY_NAMES = ["out", "src", "lib", "class"];

/** A cache by the script's full name, since working out a name may search the game. */
const scriptNames = new Map<string, string | undefined>();

function nameScript(source: string): string | undefined {
	const steps = source.split(".");
	// A dot in a full name may separate two Instances or be part of the script's own name. Only the script's `Name`
	// tells which.
	const [isFound, found] = pcall(() => findScript(game, source)!.Name);
	let suffixes = isFound ? found.split(".").size() - 1 : 0;
	let name = steps.pop()!;
	while (suffixes > 0 && name.match("^%l")[0] !== undefined) [name, suffixes] = [steps.pop()!, suffixes - 1];
	return EMPTY_NAMES.includes(name) ? (steps.pop() ?? name) : name;
}

/** The name of the script that a function is in, less a suffix such as ".class" or ".service". */
export function scriptName(callback: unknown): string | undefined {
	const source = userScriptOf(callback);
	if (source === undefined) return undefined;
	if (!scriptNames.has(source)) scriptNames.set(source, nameScript(source));
	return scriptNames.get(source);
}

export function classTitle(shape: Shape): string {
	const owner = shape.info.class;
	let title = shape.className ?? scriptName(rawget(owner, "new"));
	if (title === undefined) for (const [, member] of pairs(owner)) title ??= scriptName(member);
	return title ?? shape.levelInfo.firstUser ?? shape.name;
}

/** A name for another library's object. `method` is the name of one of its methods, whose script may give the name. */
export function foreignTitle(item: Table, method: string): string {
	for (const key of ["ClassName", "__classname"]) {
		const name = lookUp(item, key);
		if (isString(name)) return name;
	}
	// roblox-ts gives a class a metatable that tells its name.
	const owner = metaField(item, "__index");
	if (metaField(owner, "__tostring") !== undefined && lookUp(item, "constructor") !== undefined) return toText(owner);
	// In a library with a script for each function, the script is named after the method, and says nothing of the
	// object.
	const name = scriptName(lookUp(item, method));
	if (name !== undefined && name !== method) return name;
	return method === "doCleanup" ? "scope" : "table";
}

/** What kind of thing an item is. */
export function nounFor(item: unknown, method: Method): string {
	if (isDestroyed(item)) return "object (destroyed)";
	const object = usableObject(item);
	if (object) return classTitle(stateOf<ClassState>(object).shape);
	if (isInstance(item)) return item.ClassName;
	if (method === By.CancellingPromise) return "promise";
	if (!isTable(item)) return isConnectionOrThread(method) && !isThread(item) ? "connection" : typeOf(item);
	if (isConnectionOrThread(method) && isConnected(item) !== undefined) return "connection";
	if (isEvent(item)) return "Event";
	if (isClass(item)) return `class with ${method}`;
	const title = foreignTitle(item, method);
	if (!isConnectionOrThread(method)) return title;
	// A table with a bare `Disconnect` may be a connection that has no `Connected`, or any other object that can
	// disconnect.
	return title === "table" ? `table with only ${method}` : `table with only ${method} (${title})`;
}
