/** `_printClassData`: shows what an object holds, and runs none of its getters. */
import { nameOf } from "../class/info";
import { countItems } from "../cleanup/trash";
import { GENERIC_NAME } from "../core/builtins";
import { allFields } from "../core/fields";
import type { Shape, State } from "../core/model";
import { describe, metaOf, receiver } from "../core/state";
import type { Table } from "../core/tables";
import { alignColumns } from "../core/columns";

function cell(value: unknown): string {
	return describe(value).gsub("\\?\n", "\\n")[0];
}

function keyCell(key: unknown): string {
	return typeIs(key, "string") ? key.gsub("\n", "\\n")[0] : `[${cell(key)}]`;
}

function section(title: string, rows: string[][]): string[] {
	if (rows.isEmpty()) return [`${title}: none`];
	rows.sort((a, b) => a[0] < b[0]);
	return [`${title}:`, ...alignColumns(rows)];
}

function list(title: string, names: string[]): string {
	return `${title}: ${names.isEmpty() ? "none" : names.join(", ")}`;
}

function fieldRows(object: Table): string[][] {
	const rows: string[][] = [];
	for (const [key, value] of pairs(allFields(object))) {
		const isPrivate = typeIs(key, "string") && key.sub(1, 1) === "_";
		rows.push([keyCell(key), isPrivate ? "private" : "public", typeOf(value), cell(value)]);
	}
	return rows;
}

function superNames({ info, lineage }: Shape): string[] {
	const parents = info.extendsBase ? info.levels.filter((level) => level !== info.class).map(tostring) : [];
	const supers = lineage.filter((other) => other !== info).map((other) => nameOf(other) ?? GENERIC_NAME);
	return [...parents, ...supers];
}

export function printClassData(value: unknown): void {
	const object = receiver(value, "_printClassData");
	const state = metaOf(object) as State;
	const { shape, protectedKeys } = state;
	const propertyRows: string[][] = [];
	for (const [name, property] of shape.properties)
		propertyRows.push([keyCell(name), property.handlerNames.join(", ")]);
	const protectedNames: string[] = [];
	if (protectedKeys !== undefined) for (const key of protectedKeys) protectedNames.push(keyCell(key));
	protectedNames.sort();

	const lines = [
		shape.name,
		...section("Fields", fieldRows(object)),
		...section("Properties", propertyRows),
		list("Supers", superNames(shape)),
		list("Protected", protectedNames),
		`Trash: ${countItems(state)}`,
	];
	print(lines.join("\n"));
}
