/** What a call does to Instances' parents, where the function that it runs is in sight. */
import ts from "typescript";
import type { Project } from "./project";
import { calleeOf, resultsOf } from "./sources";
import {
	accessedName,
	entriesOf,
	isAccess,
	isAssignment,
	ownFieldName,
	unwrap,
	variableOf,
	walkSameThis,
	writtenOut,
} from "./syntax";

export interface Parenting {
	/** One of the call's arguments, or the call itself where it is the result that gets the parent. */
	readonly child: ts.Expression;
	/** As the caller would write it. */
	readonly parent: ts.Expression;
}

/**
 * The parent that an expression gives its Instance as it makes it: `new Instance("Part", parent)`, or `{ Parent: parent
 * }`.
 */
export function parentAtCreation(checker: ts.TypeChecker, node: ts.Expression): ts.Expression | undefined {
	if (ts.isNewExpression(node)) return node.expression.getText() === "Instance" ? node.arguments?.[1] : undefined;
	if (!ts.isCallExpression(node) || !checker.getTypeAtLocation(node).getProperty("FindFirstChild")) return undefined;
	return node.arguments.flatMap((argument) => entriesOf(checker, argument).get("Parent") ?? [])[0];
}

export function parentingsBy(project: Project, call: ts.CallExpression): Parenting[] {
	const { checker } = project;
	const callee = calleeOf(project, call);
	if (!callee?.body) return [];
	const isOwnMethod = ownFieldName(unwrap(call.expression)) !== undefined;
	const argumentFor = (node: ts.Expression): ts.Expression | undefined =>
		call.arguments[callee.parameters.indexOf(variableOf(checker, unwrap(node)) as ts.ParameterDeclaration)];
	const results = resultsOf(callee).map(unwrap);
	const isResult = (node: ts.Expression): boolean =>
		results.length > 0 &&
		results.every((it) => it === node || (variableOf(checker, it) ?? it) === variableOf(checker, node));

	const found: Parenting[] = [];
	function add(inner: ts.Expression, innerParent: ts.Expression | undefined): void {
		// In another class's code, `this` is another object.
		const parent = innerParent && (argumentFor(innerParent) ?? (isOwnMethod ? innerParent : undefined));
		for (const child of [argumentFor(inner), isResult(inner) ? call : undefined])
			if (child && parent) found.push({ child, parent });
	}
	for (const result of results) add(result, parentAtCreation(checker, writtenOut(checker, result)));
	walkSameThis(callee.body, (node) => {
		if (isAssignment(node) && isAccess(node.left) && accessedName(node.left) === "Parent")
			add(unwrap(node.left.expression), node.right);
	});
	return found;
}
