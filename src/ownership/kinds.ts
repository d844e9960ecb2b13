/** What can be cleaned, and by which method. */
import { isClass } from "../class/levels";
import { isDestroyed } from "../core/state";
import { isFunction, isIndexable, isTable, isThread, lookUp, metaField, type Table, tryRead } from "../core/tables";
import { isEvent } from "../signals/signal";
import { isEditable } from "./instances";
import { OTHER_METHODS, STATE_KEYS } from "./member-names";

/**
 * How to clean an item: the name of its method, or one of the `By` values. Those have brackets, so no real method can
 * have their names.
 */
export type Method = string;

export const enum By {
	Calling = "(call)",
	CancellingThread = "(cancel thread)",
	CancellingPromise = "(cancel promise)",
	/** For a plain table, whose contents are cleaned. */
	Contents = "(contents)",
}

export interface PromiseLike {
	getStatus(): unknown;
	cancel(): void;
}

export function hasMethod(item: unknown, name: string): boolean {
	if (!isIndexable(item)) return false;
	const method = isTable(item as unknown) ? lookUp(item, name) : tryRead(item, name);
	return isFunction(method);
}

function connectedFlag(item: Table, read: typeof lookUp): boolean | undefined {
	for (const key of STATE_KEYS) {
		const flag = read(item, key);
		if (typeIs(flag, "boolean")) return flag === (key.match("[Dd]is")[0] === undefined);
	}
	return undefined;
}

/** Whether a connection is connected. Nil for a table that has no such flag, and so does not count as a connection. */
export function isConnected(item: Table): boolean | undefined {
	if (!isTable(item as unknown)) return item.get("Connected") as boolean;
	// Some libraries' tables throw for a key that they lack, so the table's own keys are tried first.
	const own = connectedFlag(item, rawget);
	return own !== undefined ? own : connectedFlag(item, lookUp);
}

/** Whether a value looks like a live connection, as far as can be told without running its code. */
export function saysConnected(value: unknown): boolean {
	if (isTable(value)) return connectedFlag(value, rawget) === true;
	return typeIs(value, "RBXScriptConnection") && value.Connected;
}

function readCleanupMethods(item: Table): LuaTuple<[unknown, unknown]> {
	return $tuple(item.get("Destroy"), item.get("Disconnect"));
}

/** How to clean a table that has `Destroy` or is a connection. These are the tables that the sweep takes. */
export function tableMethod(value: Table): Method | undefined {
	// Some libraries' tables throw for a key that they lack.
	// eslint-disable-next-line prefer-const
	let [isLenient, destroy, disconnect] = pcall(readCleanupMethods, value) as LuaTuple<unknown[]>;
	if (isLenient === false) [destroy, disconnect] = [lookUp(value, "Destroy"), lookUp(value, "Disconnect")];
	const canDestroy = isFunction(destroy);
	// A table with both methods is an object to destroy, unless the two are the same function, as on a connection.
	if (disconnect !== undefined && isFunction(disconnect) && (!canDestroy || destroy === disconnect)) {
		if (isConnected(value) !== undefined) return "Disconnect";
	}
	return canDestroy ? "Destroy" : undefined;
}

/** How to clean an Instance, or another of the engine's values. */
export function engineMethod(value: unknown): Method | undefined {
	const valueType: string = typeOf(value);
	if (valueType === "RBXScriptConnection") return "Disconnect";
	// `typeof` may call an EditableImage by its class, "Instance" or "Object".
	if (valueType === "Instance" || isEditable(valueType)) return "Destroy";
	return valueType === "Object" && isEditable(tryRead(value as Table, "ClassName")) ? "Destroy" : undefined;
}

/**
 * The datatypes that are known to have no `Destroy`. Asking throws, which is too slow to repeat for every Vector3 in a
 * large table.
 */
const typesWithoutDestroy = new Set<string>();

/**
 * Whether one of the engine's other objects has `Destroy`, as a Collection does. Such a value can be marked or owned,
 * but is never swept.
 */
function isDestroyable(value: unknown): boolean {
	const valueType: string = typeOf(value);
	if (type(value) !== "userdata" || typesWithoutDestroy.has(valueType)) return false;
	if (hasMethod(value, "Destroy")) return true;
	// These two type names cover many kinds of value, so one value's answer says nothing of the next.
	if (valueType !== "Object" && valueType !== "userdata") typesWithoutDestroy.add(valueType);
	return false;
}

/**
 * A quick test of whether any field could be a connection. It throws if a field's table throws for a key that it lacks.
 */
export function mayHaveConnection(fields: Table): boolean {
	for (const [, value] of pairs(fields)) {
		const valueType = typeOf(value);
		if (valueType === "table" ? (value as Table).has("Disconnect") : valueType === "RBXScriptConnection")
			return true;
	}
	return false;
}

/** How to clean a value that the object was told to clean. Nil if there is no way. */
export function methodFor(item: unknown): Method | undefined {
	if (isFunction(item)) return By.Calling;
	if (isThread(item)) return By.CancellingThread;
	if (!isTable(item)) return engineMethod(item) ?? (isDestroyable(item) ? "Destroy" : undefined);
	const evident = tableMethod(item);
	if (evident !== undefined) return evident;
	for (const name of OTHER_METHODS) if (hasMethod(item, name)) return name;
	return hasMethod(item, "cancel") && hasMethod(item, "getStatus") ? By.CancellingPromise : undefined;
}

/** Connections and threads are cleaned first, so that no code of theirs runs on a half-cleaned object. */
export function isConnectionOrThread(method: Method | undefined): boolean {
	return method === "Disconnect" || method === By.CancellingThread || method === "disconnect";
}

/** Whether cleaning an item would do nothing. */
export function isFinished(item: unknown, method: Method | undefined): boolean {
	if (method === By.CancellingThread) return coroutine.status(item as thread) === "dead";
	if (method === By.CancellingPromise) {
		const [, status] = pcall(() => (item as PromiseLike).getStatus());
		return status !== "Started";
	}
	if (isConnectionOrThread(method))
		return isTable(item) || typeIs(item, "RBXScriptConnection") ? isConnected(item as Table) === false : false;
	return method === undefined || isDestroyed(item) || (isEvent(item) && item.closed);
}

/**
 * Whether a table holds items, rather than being an object or a class. It must have no metatable, or one that only
 * makes it weak.
 */
export function isContainer(value: unknown): value is Table {
	if (!isTable(value)) return false;
	if (getmetatable(value) === undefined) return !isClass(value);
	return metaField(value, "__mode") !== undefined && metaField(value, "__index") === undefined && !isClass(value);
}

/** What a container holds under a key: the value, or the key itself in a set. */
export function entryOf(key: unknown, value: unknown): defined {
	return (value === true ? key : value) as defined;
}

type EntryVisitor = (entry: defined, container: Table, key: unknown) => void;

/** Whether to look into a container that is in another. */
export type Opener = (inner: defined, container: Table, key: unknown) => boolean;

/**
 * Calls `visit` with each entry of a table and of the plain tables inside it, but not with those tables themselves. It
 * does not enter a table that `opens` refuses. It stops after `limit` entries, and returns how many it read.
 */
export function walkEntries(root: Table, visit: EntryVisitor, limit?: number, opens?: Opener): number {
	// A list of our own, not the call stack, so that tables can be nested to any depth.
	const containers = [root];
	const visited = new Set<unknown>([root]);
	let [walked, count] = [0, 0];
	while (walked < containers.size()) {
		const container = containers[walked];
		for (const [key, value] of pairs(container)) {
			if (count === limit) return count;
			count += 1;
			const entry = entryOf(key, value);
			if (!isContainer(entry) || methodFor(entry) !== undefined) {
				visit(entry, container, key);
			} else if (!visited.has(entry)) {
				visited.add(entry);
				if (!opens || opens(entry, container, key)) containers.push(entry);
			}
		}
		walked += 1;
	}
	return count;
}

/** Is called with an item and how to clean it. For an item in a table, it is also given that table and the key. */
export type Visitor = (item: defined, method: Method, container?: Table, key?: unknown) => void;

/** `walkEntries`, for the entries that could be cleaned. */
export function walkContents(
	root: Table,
	visit: Visitor,
	limit?: number,
	opens?: Opener,
	skipped?: ReadonlySet<unknown>,
): number {
	function visitEntry(entry: defined, container: Table, key: unknown): void {
		if (skipped && skipped.has(entry)) return;
		const method = methodFor(entry);
		if (method !== undefined) visit(entry, method, container, key);
	}
	return walkEntries(root, visitEntry, limit, opens);
}
