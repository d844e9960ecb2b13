/** What can be cleaned, how, and what an object may clean without being asked. */
import { isClass, livesOnClass } from "../class/info";
import type { Kind, Shape } from "../core/model";
import { isDestroyed } from "../core/state";
import { fallbackOf, isTable, type Table, tryRead } from "../core/tables";

export interface PromiseLike {
	getStatus(): unknown;
	cancel(): void;
}

/** Looks in the two usual places first: only an `__index` function can throw, and a `pcall` is dear. */
function methodOf(item: Table, name: string): unknown {
	let method = rawget(item, name);
	if (method === undefined) {
		if (getmetatable(item) === undefined) return undefined;
		const index = fallbackOf(item);
		if (isTable(index)) method = rawget(index, name);
		method ??= tryRead(item, name);
	}
	return typeIs(method, "function") ? method : undefined;
}

/** A table with `Destroy` is an object, unless that is only another name for a connection's `Disconnect`. */
function destroyableKind(item: Table): Kind | undefined {
	const destroy = methodOf(item, "Destroy");
	if (destroy === undefined) return undefined;
	return rawget(item, "Connected") !== undefined && methodOf(item, "Disconnect") === destroy
		? "Disconnect"
		: "Destroy";
}

function tableKind(item: Table): Kind | undefined {
	const kind = destroyableKind(item);
	if (kind !== undefined) return kind;
	if (methodOf(item, "Disconnect") !== undefined) return "Disconnect";
	if (methodOf(item, "destroy") !== undefined) return "destroy";
	if (methodOf(item, "disconnect") !== undefined) return "disconnect";
	return methodOf(item, "cancel") !== undefined && methodOf(item, "getStatus") !== undefined ? "promise" : undefined;
}

export function kindOf(item: unknown): Kind | undefined {
	const itemType = typeOf(item);
	if (itemType === "function" || itemType === "thread" || itemType === "Instance") return itemType;
	if (itemType === "table") return tableKind(item as Table);
	return itemType === "RBXScriptConnection" ? "Disconnect" : undefined;
}

/** Connections and threads are cleaned first, so that no code of theirs runs on a half-cleaned object. */
export const URGENT = new Set<Kind | undefined>(["Disconnect", "disconnect", "thread"]);

/** Whether cleaning an item would do nothing. */
export function isFinished(item: defined): boolean {
	const kind = kindOf(item);
	if (kind === "function" || kind === "Instance") return false;
	if (kind === "thread") return coroutine.status(item as thread) === "dead";
	if (kind === "promise") {
		const [, status] = pcall(() => (item as PromiseLike).getStatus());
		return status !== "Started";
	}
	if (URGENT.has(kind)) return (tryRead(item as Table, "Connected") ?? tryRead(item as Table, "connected")) === false;
	return kind === undefined || isDestroyed(item);
}

/** The Instances that Roblox does not let a script destroy. */
export function isIndestructible(instance: Instance): boolean {
	if (instance === game || instance.IsA("Terrain")) return true;
	if (instance.Parent !== game) return false;
	const [, service] = pcall(() => game.GetService(instance.ClassName as keyof Services));
	return service === instance;
}

function isOwnable(instance: Instance): boolean {
	return !isIndestructible(instance) && !instance.IsA("Player");
}

/** How an object of this shape cleans a value in one of its fields, or nil if it leaves the value alone. */
export function ownedKind(shape: Shape, value: unknown): Kind | undefined {
	const valueType = typeOf(value);
	let kind: Kind | undefined;
	if (valueType === "table") {
		kind = destroyableKind(value as Table);
		if (kind === undefined || isClass(value as Table)) return undefined;
	} else if (valueType === "Instance") {
		// Even reading an Instance throws if the script lacks the permission for it.
		const [readable, ownable] = pcall(isOwnable, value as Instance);
		if (!readable || !ownable) return undefined;
		kind = "Instance";
	} else if (valueType === "RBXScriptConnection") {
		kind = "Disconnect";
	} else {
		return undefined;
	}
	return livesOnClass(shape, value) ? undefined : kind;
}
