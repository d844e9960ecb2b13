/**
 * Finds the "endings" in code: the calls that clean something by hand, such as `link.Disconnect()` or
 * `task.cancel(timer)`.
 */
import ts from "typescript";
import { OTHER_METHODS } from "../../src/ownership/member-names";
import { mayJump, sureScope } from "./flow";
import {
	asMethodCall,
	isAssignment,
	isStatic,
	isThis,
	ownFieldName,
	textOf,
	unwrap,
	walk,
	walkSameThis,
} from "./syntax";

export interface Ending {
	readonly subject: ts.Expression;
	/**
	 * How the subject is ended: the method's name, "call" where a function is called, or "drop" where a field is set to
	 * undefined.
	 */
	readonly by: string;
}

const ENDING_METHODS = new Set(["Destroy", ...OTHER_METHODS, "cancel", "unmount", "clean", "Cleanup", "DoCleaning"]);

function asEnding(node: ts.Node): Ending | undefined {
	if (isAssignment(node) && textOf(unwrap(node.right)) === "undefined") return { subject: node.left, by: "drop" };
	if (!ts.isCallExpression(node)) return undefined;
	if (node.expression.getText() === "task.cancel")
		return { subject: unwrap(node.arguments[0] ?? node), by: "cancel" };
	// A call with an argument, such as `registry.Destroy(id)`, ends the argument and not the receiver.
	if (node.arguments.length > 0) return undefined;
	const call = asMethodCall(node);
	if (call && ENDING_METHODS.has(call.method)) return { subject: unwrap(call.receiver), by: call.method };
	return { subject: unwrap(node.expression), by: "call" };
}

/** Every ending under a node, whether or not it is sure to run. */
export function endingsIn(root: ts.Node): Ending[] {
	const endings: Ending[] = [];
	walk(root, (node) => {
		const ending = asEnding(node);
		if (ending) endings.push(ending);
	});
	return endings;
}

/** A loop that ends each item of a collection counts as one ending of the collection. */
function asLoop(node: ts.Node): Ending | undefined {
	const call = asMethodCall(node);
	const callback = call?.method === "forEach" ? call.args[0] : undefined;
	let loop: [collection: ts.Expression, variables: ts.Node | undefined, body: ts.Node];
	if (ts.isForOfStatement(node)) loop = [node.expression, node.initializer, node.statement];
	else if (callback && ts.isArrowFunction(callback)) loop = [call!.receiver, callback.parameters[0], callback.body];
	else return undefined;
	const [collection, variables, body] = loop;
	const names: string[] = variables?.getText().match(/\w+/g) ?? [];
	const endsItem = sureEndings(body).some(({ subject, by }) => by !== "drop" && names.includes(subject.getText()));
	return endsItem ? { subject: unwrap(collection), by: "loop" } : undefined;
}

/** The endings that are sure to run in a body. A guard such as `if (this.timer)` does not make an ending unsure. */
function sureEndings(body: ts.Node): Ending[] {
	const endings: Ending[] = [];
	function visit(node: ts.Node): void {
		const ending = asLoop(node) ?? asEnding(node);
		if (!ending || sureScope(node, ending.subject) !== body) return;
		if (!mayJump(body, body.pos, node.pos, ending.subject)) endings.push(ending);
	}
	visit(body);
	walkSameThis(body, visit);
	return endings;
}

/** Whether the class is built on a mixin whose base has `destroy`. Destroy then runs that method as a hook. */
function hasLowercaseHook(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): boolean {
	const types = new Set<ts.Type>([checker.getDeclaredTypeOfSymbol(checker.getTypeAtLocation(node).symbol)]);
	for (const type of types) {
		if (!type.getProperty("_destroyWhenRemoved") && type.getProperty("destroy")) return true;
		const declared = type.symbol ? checker.getDeclaredTypeOfSymbol(type.symbol) : type;
		for (const parent of type.isIntersection() ? type.types : (declared.getBaseTypes() ?? [])) types.add(parent);
	}
	return false;
}

/**
 * By field, the ways in which the class's destroy hooks are sure to end it, directly or through the class's own
 * methods.
 */
export function readHookEndings(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): Map<string, string[]> {
	const ended = new Map<string, string[]>();
	const methods = new Set(["_onDestroy", "Destroy"]);
	if (hasLowercaseHook(checker, node)) methods.add("destroy");
	for (const name of methods) {
		const method = node.members
			.filter(ts.isMethodDeclaration)
			.find((it) => textOf(it.name) === name && !isStatic(it));
		for (const { subject, by } of method?.body ? sureEndings(method.body) : []) {
			const field = ownFieldName(subject);
			if (isThis(subject)) methods.add(by);
			if (field === undefined) continue;
			if (by === "call") methods.add(field);
			ended.set(field, [...(ended.get(field) ?? []), by]);
		}
	}
	return ended;
}
