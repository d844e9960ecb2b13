/** Whether anything keeps the result of a call. */
import ts from "typescript";
import { type Handler, isWithin } from "./handlers";
import { asMethodCall, declarationOf, isAccess, isAssignment, isWrapper, operatorOf, variableOf, walk } from "./syntax";

/**
 * Whether a use of a variable only disconnects, cancels or tests its value, without handing the value to anything else.
 */
function onlyEnds(use: ts.Node): boolean {
	const { parent } = use;
	if (isWrapper(parent)) return onlyEnds(parent);
	if (ts.isCallExpression(parent)) return parent.expression === use || parent.expression.getText() === "task.cancel";
	if (isAssignment(parent)) return parent.left === use;
	return (
		isAccess(parent) ||
		ts.isIfStatement(parent) ||
		ts.isBinaryExpression(parent) ||
		ts.isPrefixUnaryExpression(parent)
	);
}

/** Whether a variable is a function's local, and only the handler itself ever disconnects or cancels its value. */
function isLocalToHandler(checker: ts.TypeChecker, variable: ts.Node | undefined, handler: Handler): boolean {
	const scope = ts.findAncestor(variable, ts.isFunctionLike);
	if (!variable || !scope || !ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name)) return false;
	const { name } = variable;
	let isKept = false;
	walk(scope, (node) => {
		if (node === name || !ts.isIdentifier(node) || node.text !== name.text) return;
		if (declarationOf(checker, node) !== variable || (isAssignment(node.parent) && node.parent.left === node))
			return;
		if (!isWithin(handler, node) || !onlyEnds(node)) isKept = true;
	});
	return !isKept;
}

/** Whether nothing keeps what a function returns. */
function dropsResult(checker: ts.TypeChecker, callback: ts.Node | undefined, handler: Handler): boolean {
	if (!callback || !ts.isArrowFunction(callback)) return false;
	const { parent } = callback;
	if (/^map(Filtered)?$/.test(asMethodCall(parent)?.method ?? "")) return isDropped(checker, parent, handler);
	if (ts.isCallExpression(parent) && /^task\./.test(parent.expression.getText())) return true;
	// As in `parts.forEach((part) => part.Touched.Connect(...))`.
	const wanted = checker.getContextualType(callback)?.getNonNullableType().getCallSignatures() ?? [];
	return wanted.length > 0 && wanted.every((it) => it.getReturnType().flags & ts.TypeFlags.Void);
}

/**
 * Whether nothing keeps the value of `node`. A use inside the call's own `handler` does not count, because Destroy
 * never runs that handler.
 */
export function isDropped(checker: ts.TypeChecker, node: ts.Node, handler: Handler): boolean {
	const { parent } = node;
	if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
	if (ts.isArrowFunction(parent) || ts.isReturnStatement(parent))
		return dropsResult(checker, ts.findAncestor(parent, ts.isFunctionLike), handler);
	if (ts.isVariableDeclaration(parent)) return isLocalToHandler(checker, parent, handler);
	if (isAssignment(parent)) {
		const variable = variableOf(checker, parent.left);
		return isLocalToHandler(checker, variable, handler) && isDropped(checker, parent, handler);
	}
	const isLogic = ts.isBinaryExpression(parent) && ["&&", "||", "??"].includes(operatorOf(parent));
	const passesOn =
		isLogic || isWrapper(parent) || ts.isConditionalExpression(parent) || ts.isArrayLiteralExpression(parent);
	return passesOn && isDropped(checker, parent, handler);
}
