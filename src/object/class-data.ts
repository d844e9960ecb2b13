/** `_printClassData`: shows what an object holds, and runs none of its getters. */
import { isRobloxTsClass } from "../class/info";
import type { Shape } from "../class/shape";
import { markedItems, type TrashState } from "../cleanup/trash";
import { displayName } from "../core/builtins";
import { allFields } from "../core/fields";
import { describe, receiver, stateOf } from "../core/state";
import { isString, type Table } from "../core/tables";
import { alignSorted } from "../diagnostics/columns";
import { declaredFor, type OwnershipState } from "../ownership/declarations";

function oneLine(text: string): string {
	const [line] = text.gsub("\\?\n", "\\n");
	return line;
}

function keyCell(key: unknown): string {
	return oneLine(isString(key) ? key : `[${describe(key)}]`);
}

function section(title: string, rows: string[][]): string {
	return `${title}:${rows.isEmpty() ? " none" : alignSorted(rows)}`;
}

function list(title: string, names: string[]): string {
	return `${title}: ${names.isEmpty() ? "none" : names.join(", ")}`;
}

function fieldRows(object: Table): string[][] {
	const rows: string[][] = [];
	for (const [key, value] of pairs(allFields(object))) {
		const isPrivate = isString(key) && key.sub(1, 1) === "_";
		const row = [keyCell(key), isPrivate ? "private" : "public", typeOf(value), oneLine(describe(value))];
		rows.push(row);
	}
	return rows;
}

function propertyRows(shape: Shape): string[][] {
	const rows: string[][] = [];
	for (const [name, property] of shape.properties) {
		const handlers: string[] = [];
		for (const [handler] of pairs(property.handlers)) handlers.push(handler);
		table.sort(handlers);
		const row = [keyCell(name), handlers.join(", ")];
		rows.push(row);
	}
	return rows;
}

function superNames(shape: Shape): string[] {
	const names: string[] = [];
	if (isRobloxTsClass(shape.info)) {
		for (const level of shape.info.levels) if (!rawequal(level, shape.info.class)) names.push(tostring(level));
	}
	for (const info of shape.lineage) if (info !== shape.info) names.push(displayName(info.name));
	return names;
}

/** The fields that are declared owned, or those that are borrowed or protected. */
function declaredNames(state: OwnershipState, wanted: boolean): string[] {
	const names: string[] = [];
	const declared = declaredFor(state);
	if (declared) for (const [key, isOwned] of declared) if (isOwned === wanted) names.push(keyCell(key));
	table.sort(names);
	return names;
}

export function printClassData(value: unknown): void {
	const object = receiver(value, "_printClassData");
	const state = stateOf<OwnershipState & TrashState>(object);
	const [, trashCount] = markedItems(state);
	const lines = [
		state.shape.name,
		section("Fields", fieldRows(object)),
		section("Properties", propertyRows(state.shape)),
		list("Supers", superNames(state.shape)),
		list("Protected", declaredNames(state, false)),
		`Trash: ${trashCount}`,
	];
	const owned = declaredNames(state, true);
	if (!owned.isEmpty()) lines.push(`Owned: ${owned.join(", ")}`);
	print(lines.join("\n"));
}
