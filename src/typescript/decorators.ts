/** `@Classify.property`, `@Classify.borrowed` and `@Classify.owned`, which write what a Luau class declares by hand. */
import { findLevels, isRobloxTsLevel, isRobloxTsClass } from "../class/info";
import { levelInfoOf, startReporting, warnOnce } from "../class/levels";
import { messages } from "../core/messages";
import { failArgument } from "../core/state";
import { isTable, joined, pack, spread, type Table, type UserFunction } from "../core/tables";
import { isPath } from "../properties/handlers";
import { addToList, entriesForField, pendingOf } from "./pending";

function warnIfForeign(owner: Table, name: string): void {
	if (!isRobloxTsClass(findLevels(owner, owner, false))) pendingOf(owner).foreign = name;
}

/**
 * Warns if a decorated property is static. A decorator is not told that, but a static shows as a key of the class,
 * either now or when it is first set.
 */
function warnIfStatic(owner: Table, name: string): void {
	const info = findLevels(owner, owner, false);
	if (!isRobloxTsLevel(info, owner)) return;
	if (rawget(owner, name) !== undefined) warnOnce(owner, tostring(owner), name, messages.staticProperty);
	const decorated = levelInfoOf(owner).decorated;
	decorated.add(name);
	startReporting(getmetatable(owner) as Table);
}

export function property(handlers: unknown): (owner: Table, name: string) => void {
	return (owner, name) => {
		// This makes a new table, because the old one may be frozen or shared, and only a replacement is noticed.
		const declared = rawget(owner, "__properties");
		const properties: Table = isTable(declared) ? table.clone(declared) : new Map();
		properties.set(name, handlers);
		owner.set("__properties", properties);
		warnIfStatic(owner, name);
		warnIfForeign(owner, name);
	};
}

type Decorator = (owner: Table, name?: string, index?: number) => void;

/**
 * Makes the decorator that puts a field, or a constructor's parameter, in a list. With paths, it puts those there
 * instead.
 */
function declarer(list: string, paths?: string[]): Decorator {
	return (owner, name, index) => {
		if (name !== undefined) {
			for (const entry of entriesForField(name, paths)) addToList(owner, list, entry);
		} else {
			const parameters = pendingOf(owner).parameters;
			const earlier = parameters.get(index! + 1)?.paths;
			parameters.set(index! + 1, { list, paths: paths && joined(earlier, paths) });
		}
		warnIfForeign(owner, name !== undefined ? name : "constructor");
	};
}

export const borrowed = declarer("__borrowed");
const ownedEntirely = declarer("__owned");

/**
 * `@Classify.owned` is the decorator itself, and is given a class. `@Classify.owned("*.plate")` is a call that returns
 * one.
 */
export function owned(first: unknown, ...varargs: unknown[]): Decorator | void {
	if (isTable(first)) return (ownedEntirely as UserFunction)(first, ...varargs) as undefined;
	const given = pack(first, ...varargs);
	const paths: string[] = [];
	for (const place of $range(1, given.n)) {
		const [path] = spread(given, place, place);
		if (!isPath(path))
			failArgument(
				"Classify",
				"owned",
				path,
				'paths from the field, such as "*.plate", or leave the brackets out',
			);
		paths.push(path as string);
	}
	return declarer("__owned", paths);
}
