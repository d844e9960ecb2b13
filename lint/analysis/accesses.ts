/** Finds every `object.name` in a program, by the name. */
import ts from "typescript";
import { type Access, accessedName, walk } from "./syntax";

const indexes = new WeakMap<ts.Program, Map<string, Access[]>>();

function indexAccesses(program: ts.Program): Map<string, Access[]> {
	const index = new Map<string, Access[]>();
	for (const file of program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile)) {
		walk(file, (node) => {
			const name = accessedName(node);
			if (name === undefined) return;
			if (!index.has(name)) index.set(name, []);
			index.get(name)!.push(node as Access);
		});
	}
	return index;
}

export function accessesNamed(program: ts.Program, name: string): Access[] {
	if (!indexes.has(program)) indexes.set(program, indexAccesses(program));
	return indexes.get(program)!.get(name) ?? [];
}
