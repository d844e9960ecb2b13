/** What a field is given. */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import type { Project } from "./project";
import { branchesOf, textOf, unwrap } from "./syntax";

export interface Value {
	/** An expression, or else the parameter or the target that stands for a value with none. */
	readonly node: ts.Node;
	readonly type: ts.Type;
	/** The class of the object that gets it, which may be a subclass of the field's. */
	readonly holder: ClassModel;
	/** Whether it goes into the collection that the field holds. */
	readonly isInsertion: boolean;
}

/** Everything that the program stores in a field, directly or through a property. */
export function valuesOf(project: Project, model: ClassModel, store: string): Value[] {
	const { checker } = project;
	const values: Value[] = [];
	function add(node: ts.Node, given: ts.Expression | undefined, holder: ClassModel, isInsertion: boolean): void {
		for (const branch of given ? branchesOf(given) : [node]) {
			// Without its cast or its `!`, `undefined` has a type that says so.
			const inner = ts.isExpression(branch) ? unwrap(branch) : branch;
			const own = checker.getTypeAtLocation(
				textOf(inner) === "undefined" && ts.isIdentifier(inner) ? inner : branch,
			);
			// These two say nothing of the value, and the field's own type does.
			const type = own.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never) ? checker.getTypeAtLocation(node) : own;
			values.push({ node: branch, type, holder, isInsertion });
		}
	}

	for (const name of model.namesOf(store)) {
		const field = model.own.fields.get(name);
		if (field && ts.isParameter(field)) add(field, undefined, model, false);
		else if (field?.initializer) add(field, field.initializer, model, false);
		for (const { target, value, isInsertion, holder } of project.writesTo(model, name)) {
			// A subclass that declares the field again answers for what it is given.
			if (holder.fieldNamed(name) === model.fieldNamed(name)) add(target, value, holder, isInsertion);
		}
	}
	return values;
}
