/** What a field is given. */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import type { Project } from "./project";
import { branchesOf, textOf, unwrap } from "./syntax";

export interface Value {
	/**
	 * The expression that gives the value. Where there is none, it is the parameter, or the field that is destructured
	 * into.
	 */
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
			// `undefined as Part` and `undefined!` would hide that the value is undefined, so the bare name's type is
			// used.
			const inner = ts.isExpression(branch) ? unwrap(branch) : branch;
			const own = checker.getTypeAtLocation(
				textOf(inner) === "undefined" && ts.isIdentifier(inner) ? inner : branch,
			);
			// `any` and `never` say nothing of the value, so the field's own type is used.
			const type = own.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never) ? checker.getTypeAtLocation(node) : own;
			values.push({ node: branch, type, holder, isInsertion });
		}
	}

	for (const name of model.namesOf(store)) {
		const field = model.own.fields.get(name);
		if (field && ts.isParameter(field)) add(field, undefined, model, false);
		else if (field?.initializer) add(field, field.initializer, model, false);
		for (const { target, value, isInsertion, holder } of project.writesTo(model, name)) {
			// If a subclass declares the field again, its writes are reported there.
			if (holder.fieldNamed(name) === model.fieldNamed(name)) add(target, value, holder, isInsertion);
		}
	}
	return values;
}
