/** Follows a value back one step: through a local constant, or into the function that returns it. */
import ts from "typescript";
import { codeAround } from "./flow";
import type { Project } from "./project";
import { asMethodCall, declarationOf, hasModifier, isConstant, unwrap, variableOf, walkSameThis } from "./syntax";

/** The initializer of a local constant. A module's constant does not count, because all the objects share its value. */
export function localValue(project: Project, node: ts.Expression): ts.Expression | undefined {
	const declaration = variableOf(project.checker, node);
	if (!isConstant(declaration)) return undefined;
	const code = codeAround(declaration);
	return project.modelAround(declaration) || (code && code === codeAround(node))
		? declaration.initializer
		: undefined;
}

export function resultsOf({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
	if (!body || !ts.isBlock(body)) return body ? [body] : [];
	const results: ts.Expression[] = [];
	walkSameThis(body, (node) => {
		if (ts.isReturnStatement(node) && node.expression && codeAround(node) === body.parent)
			results.push(node.expression);
	});
	return results;
}

/** The function that a call is sure to run. A method that any subclass overrides is not sure. */
export function calleeOf({ checker, hierarchy }: Project, call: ts.Expression): ts.FunctionLikeDeclaration | undefined {
	const declared = ts.isCallExpression(call) ? declarationOf(checker, call.expression) : undefined;
	if (!declared) return undefined;
	if (ts.isMethodDeclaration(declared)) return hierarchy.isOverridden(declared) ? undefined : declared;
	const code = isConstant(declared) || ts.isPropertyAssignment(declared) ? unwrap(declared.initializer) : declared;
	return ts.isFunctionDeclaration(code) || ts.isArrowFunction(code) || ts.isFunctionExpression(code)
		? code
		: undefined;
}

/** The promise that a value comes from: through `await` or `expect`, or as the parameter of its `andThen` callback. */
function promiseOf({ checker }: Project, value: ts.Expression): ts.Expression | undefined {
	if (ts.isAwaitExpression(value)) return value.expression;
	const own = asMethodCall(value);
	if (own) return own.method === "expect" ? own.receiver : undefined;
	const parameter = variableOf(checker, value);
	if (!parameter || !ts.isParameter(parameter)) return undefined;
	const call = asMethodCall(parameter.parent.parent);
	return call && /^(then|andThen)$/.test(call.method) && call.args[0] === parameter.parent
		? call.receiver
		: undefined;
}

/** The expressions that a value is taken from. There are none where that cannot be seen. */
export function sourcesOf(project: Project, value: ts.Expression): ts.Expression[] {
	const promise = promiseOf(project, value);
	const callee = calleeOf(project, promise ? unwrap(promise) : value);
	if (callee && hasModifier(callee, ts.ModifierFlags.Async) === (promise !== undefined)) {
		// An async function may return another function's promise, and nothing shows who makes that promise's value.
		const isPassedOn = (result: ts.Expression): boolean =>
			project.checker.getTypeAtLocation(result).getProperty("andThen") !== undefined;
		return promise && resultsOf(callee).some(isPassedOn) ? [] : resultsOf(callee);
	}
	const local = localValue(project, value);
	return local ? [local] : [];
}
