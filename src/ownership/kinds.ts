/** What can be cleaned, and by which method. */
import { isClass } from "../class/levels";
import { isDestroyed } from "../core/state";
import { isFunction, isIndexable, isTable, isThread, lookUp, metaField, type Table, tryRead } from "../core/tables";
import { isEvent } from "../signals/signal";
import { isEditable } from "./instances";
import { OTHER_METHODS, STATE_KEYS } from "./member-names";

/** The name of the method that cleans an item, or one of the ways below, which no method can be called. */
export type Method = string;

export const enum By {
	Calling = "(call)",
	CancellingThread = "(cancel thread)",
	CancellingPromise = "(cancel promise)",
	/** For a plain table. */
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

/** Whether a connection is connected. Nil for a table that does not say, and so is not one. */
export function isConnected(item: Table): boolean | undefined {
	if (!isTable(item as unknown)) return item.get("Connected") as boolean;
	// A strict table throws for the names that it lacks, so its own keys are tried first.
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

/** How to clean a table that says so plainly: one with `Destroy`, or a connection. */
export function tableMethod(value: Table): Method | undefined {
	// A strict table throws for a name that it lacks.
	// eslint-disable-next-line prefer-const
	let [isLenient, destroy, disconnect] = pcall(readCleanupMethods, value) as LuaTuple<unknown[]>;
	if (isLenient === false) [destroy, disconnect] = [lookUp(value, "Destroy"), lookUp(value, "Disconnect")];
	const canDestroy = isFunction(destroy);
	// A table with both is an object, unless one is only another name for the other.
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

/** The datatypes that have been asked for `Destroy`. Each throws for it, which is too dear to repeat for a whole table. */
const typesWithoutDestroy = new Set<string>();

/** Whether a value that is no table or Instance has `Destroy`, as a Collection does. The sweep does not ask. */
function isDestroyable(value: unknown): boolean {
	const valueType: string = typeOf(value);
	if (type(value) !== "userdata" || typesWithoutDestroy.has(valueType)) return false;
	if (hasMethod(value, "Destroy")) return true;
	// Values of these two types differ among themselves.
	if (valueType !== "Object" && valueType !== "userdata") typesWithoutDestroy.add(valueType);
	return false;
}

/** Whether any of the fields could be a connection, for less than it costs to ask each. A strict table makes it throw. */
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

/** Whether a table with no cleanup method is a container to look into: plain, or plain but for being weak. */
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
 * Calls `visit` with everything else that is in a container and the containers in it, less those that `opens` refuses.
 * It stops after `limit` entries, and returns how many it met.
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

/** An entry of a table comes with that table and its key. */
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
