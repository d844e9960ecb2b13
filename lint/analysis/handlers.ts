/** What a callback does with the object whose code it is written in. */
import ts from "typescript";
import { contains } from "./flow";
import { isBaseField } from "./origins";
import type { Project } from "./project";
import {
	accessedName,
	asMethodCall,
	declarationOf,
	declarationOfMember,
	isThis,
	operatorOf,
	ownFieldName,
	textOf,
	unwrap,
	walkSameThis,
} from "./syntax";

export interface Handler {
	/** The callback's own code, and that of the arrow functions that it calls by name. */
	readonly bodies: ts.Node[];
	/** Each `this` and `super` in those bodies. */
	readonly uses: ts.Expression[];
	/** The uses that do not come after a test of `Destroyed`. */
	readonly unguarded: ts.Expression[];
}

/** The members that can still be read on a destroyed object. */
const SAFE_MEMBERS = new Set<unknown>(["Destroy", "Destroyed"]);

/** The names of the methods that yield. */
export const YIELDERS = /^([Ww]ait|WaitForChild|await|expect)$|Async$/;

/** The names that libraries give to a function which starts a subscription, and to the type of the one that ends it. */
const SUBSCRIBERS = /[Ss]ubscribe|[Oo]bserve|[Ee]ffect$|[Ll]isten|[Ww]atch|[Cc]onnect|^[Oo]n([A-Z]|ce$|$)/;
const ENDERS = /cleanup|unsubscribe|disconnect|dispose/i;

/** Whether a condition can have this outcome only while the object is not destroyed. */
function showsLife(condition: ts.Expression, outcome: boolean): boolean {
	const test = unwrap(condition);
	if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken)
		return showsLife(test.operand, !outcome);
	if (ts.isBinaryExpression(test) && operatorOf(test) === (outcome ? "&&" : "||"))
		return showsLife(test.left, outcome) || showsLife(test.right, outcome);
	return !outcome && ownFieldName(test) === "Destroyed";
}

function returnsIfDestroyed(statement: ts.Statement): boolean {
	if (!ts.isIfStatement(statement) || !showsLife(statement.expression, false)) return false;
	const { thenStatement } = statement;
	const last = ts.isBlock(thenStatement) ? thenStatement.statements.at(-1) : thenStatement;
	return last !== undefined && ts.isReturnStatement(last);
}

/** The nearest test of `Destroyed` in `body` that the object must pass for `node` to run. */
function guardOf(node: ts.Node, body: ts.Node): ts.Node | undefined {
	const { parent } = node;
	if (node === body) return undefined;
	if (ts.isBlock(parent))
		return (
			parent.statements.filter((it) => it.end <= node.pos && returnsIfDestroyed(it)).at(-1) ??
			guardOf(parent, body)
		);
	if (
		ts.isIfStatement(parent) &&
		node !== parent.expression &&
		showsLife(parent.expression, node === parent.thenStatement)
	)
		return parent.expression;
	const isSecond =
		ts.isBinaryExpression(parent) && node === parent.right && ["&&", "||"].includes(operatorOf(parent));
	return isSecond && showsLife(parent.left, operatorOf(parent) === "&&") ? parent.left : guardOf(parent, body);
}

/** Whether `node` runs only after a test of `Destroyed`, with no visible yield between the two. */
function isGuarded(node: ts.Node, body: ts.Node): boolean {
	const guard = guardOf(node, body);
	if (!guard) return false;
	let yields = false;
	walkSameThis(body, (inner) => {
		if (inner.pos < guard.end || inner.end > node.pos) return;
		if (ts.isAwaitExpression(inner) || YIELDERS.test(asMethodCall(inner)?.method ?? "")) yields = true;
	});
	return !yields;
}

/** Reads the callbacks among a call's arguments. */
export function readHandler(checker: ts.TypeChecker, args: ReadonlyArray<ts.Expression>): Handler {
	// The functions to read, each with whether it is only ever called after a test of `Destroyed`.
	const functions = new Map<ts.Node, boolean>();
	const isCallable = (node: ts.Node): boolean => checker.getTypeAtLocation(node).getCallSignatures().length > 0;
	function follow(node: ts.Expression, isSafe: boolean): void {
		const inner = unwrap(node);
		// An arrow function that is a member of another object has that object for its `this`.
		if (ts.isPropertyAccessExpression(inner) && !isThis(inner.expression)) return;
		const declaration = declarationOf(checker, inner);
		const isHeld = declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration));
		const value = unwrap((isHeld && declaration.initializer) || inner);
		// A call is taken for a wrapper, as in `debounce(() => ...)`.
		if (!ts.isArrowFunction(value) && !ts.isCallExpression(value)) return;
		if (functions.get(value) === true && !isSafe) functions.delete(value); // It has an unguarded caller after all, so it must be read again.
		if (!functions.has(value)) functions.set(value, isSafe);
	}

	const [uses, unguarded]: ts.Expression[][] = [[], []];
	for (const argument of args) if (isCallable(argument)) follow(argument, false);
	for (const [body, isSafe] of functions) {
		walkSameThis(body, (node) => {
			if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
				uses.push(node as ts.Expression);
				if (!isSafe && !isGuarded(node, body)) unguarded.push(node as ts.Expression);
			} else if (ts.isIdentifier(node) && ts.isCallExpression(node.parent) && isCallable(node)) {
				follow(node, isSafe || isGuarded(node, body));
			}
		});
	}
	return { bodies: [...functions.keys()], uses, unguarded };
}

/**
 * Whether a component's attribute is being written. Flamework's transformer turns that into a method call, which throws
 * after Destroy.
 */
function writesAttribute(attributes: ts.Node): boolean {
	const write = attributes.parent.parent;
	const isAssigned =
		ts.isBinaryExpression(write) && write.left === attributes.parent && /(?<![=!<>])=$/.test(operatorOf(write));
	return (
		isAssigned ||
		/\+\+|--/.test(ts.isPostfixUnaryExpression(write) || ts.isPrefixUnaryExpression(write) ? write.getText() : "")
	);
}

/**
 * Whether this use of `this` still works on a destroyed object. The fields of a mixin's base do, such as a component's
 * `instance`.
 */
export function isSafeUse(project: Project, use: ts.Expression): boolean {
	const { parent } = use;
	const pattern =
		ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined;
	const names = pattern?.elements.map((it) => textOf(it.propertyName ?? it.name)) ?? [accessedName(parent)];
	return names.every((name) => {
		if (name === undefined || (name === "attributes" && writesAttribute(parent))) return false;
		return (
			SAFE_MEMBERS.has(name) || isBaseField(project, declarationOfMember(project.checker, { holder: use, name }))
		);
	});
}

/** Whether the handler would throw on an object that Destroy has emptied. */
export function throwsAfterDestroy(project: Project, { unguarded }: Handler): boolean {
	return unguarded.some((use) => !isSafeUse(project, use));
}

export function isWithin({ bodies }: Handler, node: ts.Node): boolean {
	return bodies.some((body) => contains(body, node));
}

/**
 * Whether a call subscribes a callback that uses `this`, and returns an unsubscribe function, as Charm and Reflex do.
 */
export function isSubscription(checker: ts.TypeChecker, node: ts.Node, alsoNamed?: RegExp): boolean {
	if (!ts.isCallExpression(node) || node.arguments.length === 0) return false;
	const type = checker.getTypeAtLocation(node).getNonNullableType();
	const [ender] = type.getCallSignatures();
	if (!ender || ender.parameters.length > 0 || !(ender.getReturnType().flags & ts.TypeFlags.VoidLike)) return false;
	// The declared name is used, because the function may have been imported under another.
	const declared = textOf(ts.getNameOfDeclaration(declarationOf(checker, node.expression)));
	const name = declared ?? accessedName(node.expression) ?? "";
	if (!SUBSCRIBERS.test(name) && !alsoNamed?.test(name) && !ENDERS.test(type.aliasSymbol?.name ?? "")) return false;
	return readHandler(checker, node.arguments).uses.length > 0;
}
