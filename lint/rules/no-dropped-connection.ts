import ts from "typescript";
import { Lifetimes } from "../analysis/lifetimes";
import {
	accessedName,
	asMethodCall,
	declarationOf,
	isThis,
	isWrapper,
	type MethodCall,
	operatorOf,
	stringOf,
	unwrap,
	walkObjectCode,
	walkSameThis,
} from "../analysis/syntax";
import { defineRule } from "../rule";

/** The signals that cleaning an Instance fires. In Deferred mode their handlers run after Destroy has returned. */
const PARTING_SIGNALS = new Set([
	"AncestryChanged",
	"Changed",
	"ChildRemoved",
	"Completed",
	"DescendantRemoving",
	"Destroying",
	"Ended",
	"Stopped",
]);

/** What a destroyed object still answers to. */
const SAFE_MEMBERS = new Set<unknown>(["Destroy", "Destroyed"]);

function isDropped(checker: ts.TypeChecker, node: ts.Node): boolean {
	const { parent } = node;
	if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
	if (ts.isArrowFunction(parent)) {
		// As in `parts.forEach((part) => part.Touched.Connect(...))`.
		const wanted = checker.getContextualType(parent)?.getNonNullableType().getCallSignatures() ?? [];
		const isSpawned = ts.isCallExpression(parent.parent) && /^task\./.test(parent.parent.expression.getText());
		return isSpawned || (wanted.length > 0 && wanted.every((it) => it.getReturnType().flags & ts.TypeFlags.Void));
	}
	const isLogic = ts.isBinaryExpression(parent) && ["&&", "||", "??"].includes(operatorOf(parent));
	return (isLogic || isWrapper(parent) || ts.isConditionalExpression(parent)) && isDropped(checker, parent);
}

/** Each `this` and `super` that a handler reaches, in itself or in the arrow functions that it names. */
function usesOfThis(checker: ts.TypeChecker, handler: ts.Expression): ts.Node[] {
	const uses: ts.Node[] = [];
	const functions = new Set<ts.Node>();
	const isCallable = (node: ts.Node): boolean => checker.getTypeAtLocation(node).getCallSignatures().length > 0;
	function follow(node: ts.Expression): void {
		const inner = unwrap(node);
		// Another object's arrow function has that object for its `this`.
		if (ts.isPropertyAccessExpression(inner) && !isThis(inner.expression)) return;
		const declaration = declarationOf(checker, inner);
		const isHeld = declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration));
		const value = unwrap((isHeld && declaration.initializer) || inner);
		// A call is taken for a wrapper, as in `debounce(() => ...)`.
		if (ts.isArrowFunction(value) || ts.isCallExpression(value)) functions.add(value);
	}

	if (isCallable(handler)) follow(handler);
	for (const body of functions) {
		walkSameThis(body, (node) => {
			if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) uses.push(node);
			else if (ts.isIdentifier(node) && ts.isCallExpression(node.parent) && isCallable(node)) follow(node);
		});
	}
	return uses;
}

function firesOnDestroy(checker: ts.TypeChecker, { receiver }: MethodCall): boolean {
	const signal = unwrap(receiver);
	if (checker.getTypeAtLocation(signal).getNonNullableType().symbol?.name !== "RBXScriptSignal") return false;
	const getter = asMethodCall(signal);
	if (getter) return stringOf(checker, getter.args[0]) === "Parent";
	if (!ts.isPropertyAccessExpression(signal) || !PARTING_SIGNALS.has(signal.name.text)) return false;
	// A value's `Changed` is only for its Value.
	return signal.name.text !== "Changed" || !checker.getTypeAtLocation(signal.expression).getProperty("Value");
}

export const noDroppedConnection = defineRule({
	description: "Keep or mark each connection whose handler uses the object",
	hasSuggestions: true,
	messages: {
		outlives:
			"Nothing disconnects this, so its handler will outlive the object, and throw when it uses it after Destroy. Write this._markTrash(...) around it.",
		parting:
			"Destroy fires this signal, and in Deferred mode the handler runs afterwards, and throws. Write this._markTrash(...) around it.",
		mark: "Have Destroy disconnect it.",
	},
	check(model, project, report) {
		const { checker, fates } = project;
		const lifetimes = new Lifetimes(project, model);
		walkObjectCode(model.node, (node) => {
			const call = asMethodCall(node);
			if (!call || call.args.length === 0 || !isDropped(checker, node)) return;
			const mayConnect = /connect|once|observe|^on[A-Z]/i.test(call.method);
			const uses = mayConnect ? call.args.flatMap((argument) => usesOfThis(checker, argument)) : [];
			if (uses.length === 0 || !fates.isConnection(checker.getTypeAtLocation(node))) return;
			// A Trove or a Janitor that is handed the signal keeps the connection.
			if (call.args.some((argument) => checker.getTypeAtLocation(argument).getProperty("Connect"))) return;

			const goes = lifetimes.goesWithObject(call.receiver);
			const throws = uses.some((use) => !SAFE_MEMBERS.has(accessedName(use.parent)));
			if (goes && !(throws && firesOnDestroy(checker, call))) return;
			const insertions = [[node.getStart(), "this._markTrash("] as const, [node.end, ")"] as const];
			const callee = unwrap((node as ts.CallExpression).expression);
			// `_markTrash` refuses the nil that `signal?.Connect` may give.
			const suggestions = ts.isOptionalChain(node) ? [] : [{ messageId: "mark" as const, insertions }];
			report(callee, goes ? "parting" : "outlives", {}, suggestions);
		});
	},
});
