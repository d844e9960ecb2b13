/** `_markTrash` and `_protect`: what an object should clean, and what it should not. */
import { isClass } from "../class/info";
import { caution, fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Kind } from "../core/model";
import {
	describe,
	destroyedName,
	failArgument,
	failReceiver,
	isDestroyed,
	liveObject,
	metaOf,
	ownState,
	receiver,
	stateOf,
} from "../core/state";
import { isTable } from "../core/tables";
import { clean } from "./clean";
import { isIndestructible, kindOf } from "./kinds";
import { addItem, MIN_LIMIT } from "./trash";

/** The values of a plain table that is not an item itself. */
function listedItems(value: unknown): defined[] | undefined {
	if (!isTable(value) || getmetatable(value) !== undefined || kindOf(value) !== undefined || isClass(value)) {
		return undefined;
	}
	const items: defined[] = [];
	for (const [, item] of pairs(value)) items.push(item as defined);
	return items;
}

/** How the item will be cleaned. It refuses one that cannot be, and warns and gives nil for a signal. */
export function checkItem(className: string, method: string, item: unknown): Kind | undefined {
	const kind = kindOf(item);
	if (kind === undefined && typeIs(item, "RBXScriptSignal")) {
		caution(className, method, messages.signalAsTrash);
		return undefined;
	}
	if (kind === undefined || (typeIs(item, "Instance") ? isIndestructible(item) : isTable(item) && isClass(item))) {
		fail(className, method, messages.badTrash.format(describe(item)));
	}
	return kind;
}

/** Trash that arrives after Destroy is cleaned before the error, so a constructor that lost a race leaks nothing. */
export function refuseLateTrash(value: unknown, method: string, item: unknown): never {
	if (isDestroyed(value)) {
		const className = destroyedName(value);
		const items = listedItems(item) ?? (item !== undefined ? [item as defined] : []);
		const cleaned = new Set<defined>();
		for (const late of items) {
			if (!cleaned.has(late)) clean(late, className, method);
			cleaned.add(late);
		}
	}
	failReceiver(value, method);
}

export function markTrash(value: unknown, item: unknown): unknown {
	const method = "_markTrash";
	if (typeIs(item, "function")) {
		// A function needs no check, and a short list no tidying.
		const state = ownState(value) ?? stateOf(liveObject(value) ?? refuseLateTrash(value, method, item), method);
		const trash = (state.trash ??= table.create(4));
		if (state.slots === undefined && trash.size() < MIN_LIMIT) trash.push(item);
		else addItem(state, item);
		return item;
	}
	const object = liveObject(value) ?? refuseLateTrash(value, method, item);
	const className = metaOf(object).shape.name;
	const items = listedItems(item);
	if (items === undefined) {
		const kind = checkItem(className, method, item);
		if (kind !== undefined) addItem(stateOf(object, method), item as defined, kind);
	} else {
		// All are checked before any is marked.
		for (const each of items.filter((it) => checkItem(className, method, it) !== undefined)) {
			addItem(stateOf(object, method), each);
		}
	}
	return item;
}

export function protect(value: unknown, key: unknown): void {
	const method = "_protect";
	const object = receiver(value, method);
	// An Instance here is nearly always the field's value, passed by mistake, and would be destroyed.
	if (key === undefined || typeIs(key, "Instance")) failArgument(object, method, key, "the name of the field");
	(stateOf(object, method).protectedKeys ??= new Set()).add(key);
}
