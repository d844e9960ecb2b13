/** Whether one piece of code is sure to run when another does. */
import ts from "typescript";
import { operatorOf, unwrap, walkSameThis } from "./syntax";

export function contains(outer: ts.Node, inner: ts.Node): boolean {
	return ts.findAncestor(inner, (node) => node === outer) !== undefined;
}

/** The function or the field initializer that a node runs in. */
export function codeAround(node: ts.Node): ts.Node | undefined {
	return ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isPropertyDeclaration(outer));
}

/** Whether a condition only tests that `subject` is defined or, with `isThere` false, that it is not. */
function testsPresence(condition: ts.Expression, subject: ts.Node, isThere = true): boolean {
	const name = subject.getText();
	const tests = isThere ? [name, `${name} !== undefined`] : [`!${name}`, `${name} === undefined`];
	return tests.includes(unwrap(condition).getText());
}

function alwaysRuns(parent: ts.Node, child: ts.Node, subject: ts.Node): boolean {
	if (ts.isIfStatement(parent))
		return (
			child === parent.expression || (child === parent.thenStatement && testsPresence(parent.expression, subject))
		);
	if (ts.isConditionalExpression(parent)) return child === parent.condition;
	if (ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?)/.test(operatorOf(parent)))
		return child === parent.left || (operatorOf(parent) === "&&" && testsPresence(parent.left, subject));
	if (ts.isForOfStatement(parent)) return child === parent.expression;
	if (ts.isTryStatement(parent)) return child !== parent.catchClause;
	return (
		!ts.isFunctionLike(parent) &&
		!ts.isIterationStatement(parent, false) &&
		!ts.isCaseBlock(parent) &&
		!ts.isClassLike(parent)
	);
}

/**
 * The largest piece of code around `node` that is sure to run it. A guard that only tests whether `subject` is defined
 * is ignored.
 */
export function sureScope(node: ts.Node, subject: ts.Node): ts.Node {
	return alwaysRuns(node.parent, node, subject) ? sureScope(node.parent, subject) : node;
}

/**
 * Whether a `return`, `break` or `continue` between two positions may skip the second. One that only runs when
 * `subject` is undefined is ignored.
 */
export function mayJump(scope: ts.Node, from: number, to: number, subject: ts.Node): boolean {
	let jumps = false;
	walkSameThis(scope, (node) => {
		if (node.pos < from || node.end > to || codeAround(node) !== codeAround(scope)) return;
		const branch = ts.isBlock(node.parent) ? node.parent : node;
		const test =
			ts.isIfStatement(branch.parent) && branch.parent.thenStatement === branch && branch.parent.expression;
		if (test && testsPresence(test, subject, false)) return;
		if (ts.isReturnStatement(node)) jumps = true;
		if (!ts.isBreakOrContinueStatement(node)) return;
		const isLeft = (outer: ts.Node): boolean =>
			ts.isIterationStatement(outer, false) || (ts.isBreakStatement(node) && ts.isSwitchStatement(outer));
		const left = ts.findAncestor(node, isLeft);
		if (!left || left.end > to) jumps = true;
	});
	return jumps;
}
