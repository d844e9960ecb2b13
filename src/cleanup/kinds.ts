/** What can be cleaned, how, and what an object may clean without being asked. */
import { isClass } from "../class/info";
import type { Shape } from "../core/model";
import { isDestroyed } from "../core/state";
import { type Table, tryRead } from "../core/tables";

/** How an item is cleaned. The last four name the method to call. */
export type Kind = "function" | "thread" | "promise" | "Destroy" | "destroy" | "Disconnect" | "disconnect";

export interface PromiseLike {
	getStatus(): unknown;
	cancel(): void;
}

function methodOf(item: Table, name: string): Callback | undefined {
	const method = getmetatable(item) === undefined ? item.get(name) : tryRead(item, name);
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
	if (itemType === "function" || itemType === "thread") return itemType;
	if (itemType === "table") return tableKind(item as Table);
	if (itemType === "Instance") return "Destroy";
	return itemType === "RBXScriptConnection" ? "Disconnect" : undefined;
}

/** Connections and threads are cleaned first, so that no code of theirs runs on a half-cleaned object. */
export function isUrgent(kind: Kind | undefined): boolean {
	return kind === "Disconnect" || kind === "thread" || kind === "disconnect";
}

/** Whether cleaning an item would do nothing. */
export function isFinished(item: defined): boolean {
	const kind = kindOf(item);
	if (kind === "thread") return coroutine.status(item as thread) === "dead";
	if (kind === "Disconnect") return tryRead(item as Table, "Connected") === false;
	if (kind === "disconnect")
		return (tryRead(item as Table, "connected") ?? tryRead(item as Table, "Connected")) === false;
	if (kind === "promise") {
		const [, status] = pcall(() => (item as PromiseLike).getStatus());
		return status !== "Started";
	}
	return kind === undefined || isDestroyed(item);
}

/** The Instances that Roblox does not let a script destroy. */
export function isIndestructible(instance: Instance): boolean {
	if (instance === game || instance.IsA("Terrain")) return true;
	if (instance.Parent !== game) return false;
	const [, service] = pcall(() => game.GetService(instance.ClassName as keyof Services));
	return service === instance;
}

function livesOnClass(shape: Shape, value: unknown): boolean {
	for (const info of shape.lineage) {
		for (const level of info.levels) {
			for (const [, member] of pairs(level)) {
				if (rawequal(member, value)) return true;
			}
		}
	}
	return false;
}

/** How an object of this shape cleans a value in one of its fields, or nil if it leaves the value alone. */
export function ownedKind(shape: Shape, value: unknown): Kind | undefined {
	const valueType = typeOf(value);
	let kind: Kind | undefined;
	if (valueType === "table") {
		kind = destroyableKind(value as Table);
		if (kind === undefined || isClass(value as Table)) return undefined;
	} else if (valueType === "Instance") {
		if (isIndestructible(value as Instance) || (value as Instance).IsA("Player")) return undefined;
		kind = "Destroy";
	} else if (valueType === "RBXScriptConnection") {
		kind = "Disconnect";
	} else {
		return undefined;
	}
	return livesOnClass(shape, value) ? undefined : kind;
}
