/** Whether a private field never holds anything. Only its own class can fill it, so that can be seen. */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import type { Field } from "./declarations";
import { contentsOf } from "./origins";
import type { Project } from "./project";
import { accessedName, hasModifier, isAccess, isAssignment, isWrapper, unwrap, walkObjectCode } from "./syntax";
import { valuesOf } from "./values";

export function isEmptyCollection(node: ts.Node): boolean {
	const value = ts.isExpression(node) ? unwrap(node) : node;
	if (ts.isNewExpression(value))
		return /^(Array|Map|Set)$/.test(value.expression.getText()) && !value.arguments?.length;
	return ts.isExpression(value) && contentsOf(value)?.length === 0;
}

/** Whether a use of a table cannot add to it, and hands it to no other code that could. */
function onlyReads(use: ts.Node): boolean {
	const { parent } = use;
	if (isWrapper(parent)) return onlyReads(parent);
	if (isAssignment(parent)) return parent.left === use;
	return (isAccess(parent) && parent.expression === use) || ts.isForOfStatement(parent) || ts.isSpreadElement(parent);
}

export function isNeverFilled(project: Project, model: ClassModel, store: string, field: Field): boolean {
	// A decorator may have a framework fill the field, and a property may store in it.
	if (
		!hasModifier(field, ts.ModifierFlags.Private) ||
		ts.isParameter(field) ||
		ts.getDecorators(field) ||
		model.namesOf(store).length > 1
	)
		return false;
	const values = valuesOf(project, model, store).filter(({ type }) => !(type.flags & ts.TypeFlags.Undefined));
	if (!values.every(({ node, isInsertion }) => !isInsertion && isEmptyCollection(node))) return false;
	let mayBeFilled = false;
	walkObjectCode(model.node, (node) => {
		if (node.kind !== ts.SyntaxKind.ThisKeyword) return;
		const use = ts.findAncestor(node.parent, (outer) => !isWrapper(outer))!;
		const name = accessedName(use);
		const isTakenApart = ts.isVariableDeclaration(use) && use.name.getText().includes(store);
		const isAssignedAll = ts.isCallExpression(use) && /assign$|^rawset$/i.test(use.expression.getText());
		if ((isAccess(use) && name === undefined) || isAssignedAll) mayBeFilled = true;
		if (values.length > 0 && (isTakenApart || (name === store && !onlyReads(use)))) mayBeFilled = true;
	});
	return !mayBeFilled;
}
