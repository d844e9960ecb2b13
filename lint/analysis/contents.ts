/**
 * Whether the things in a table need no cleaning of their own: the class only found them, or they go with the object.
 */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import { codeAround } from "./flow";
import { Lifetimes } from "./lifetimes";
import { contentsOf, isMade } from "./origins";
import type { Project } from "./project";
import { resultsOf, sourcesOf } from "./sources";
import {
	asMethodCall,
	branchesOf,
	declarationOf,
	isAccess,
	isAssignment,
	isConstant,
	unwrap,
	variableOf,
	walk,
} from "./syntax";
import { insertedBy } from "./writes";

/** The engine's methods that give what is there already. */
const FINDERS = /^(Get|Find|WaitFor|Query)/;

/** The methods of a list that give some of its own items. */
const SELECTORS = /^(filter|filterUndefined|sort|find)$/;

/** The list that a variable is an item of: by `for ... of`, or as the first parameter of `forEach` and its like. */
export function listOf(checker: ts.TypeChecker, node: ts.Node): ts.Expression | undefined {
	const variable = variableOf(checker, node);
	if (!variable) return undefined;
	const declaration = ts.isBindingElement(variable) ? ts.walkUpBindingElementsAndPatterns(variable) : variable;
	const loop = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : undefined;
	if (loop && ts.isForOfStatement(loop)) return loop.expression;
	const call =
		ts.isParameter(variable) && variable.parent.parameters[0] === variable
			? asMethodCall(variable.parent.parent)
			: undefined;
	return call && /^(forEach|map|mapFiltered)$/.test(call.method) ? call.receiver : undefined;
}

/**
 * What the program puts in a table that a local constant holds. It is undefined if the table is handed to a function.
 */
function insertionsInto(checker: ts.TypeChecker, variable: ts.VariableDeclaration): ts.Expression[] | undefined {
	const inserted: ts.Expression[] = [];
	let isHandedOn = false;
	walk(codeAround(variable) ?? variable, (node) => {
		const call = asMethodCall(node);
		const isIt = (it: ts.Expression): boolean => variableOf(checker, unwrap(it)) === variable;
		if (call && isIt(call.receiver)) inserted.push(...insertedBy(call));
		if (isAssignment(node) && isAccess(node.left) && isIt(node.left.expression)) inserted.push(node.right);
		if (ts.isCallExpression(node) && node.arguments.some(isIt) && !/^i?pairs$/.test(node.expression.getText()))
			isHandedOn = true;
	});
	return isHandedOn ? undefined : inserted;
}

/** The expressions that a table's or an item's contents come from, one step back. */
function originsOf(project: Project, value: ts.Expression): ts.Expression[] | undefined {
	const { checker, cleanability } = project;
	const [contents, call, list] = [contentsOf(value), asMethodCall(value), listOf(checker, value)];
	if (contents || list) return contents ?? [list!];
	if (call && SELECTORS.test(call.method) && checker.getTypeAtLocation(call.receiver).getNumberIndexType())
		return [call.receiver];
	const callback = call && /^map(Filtered)?$/.test(call.method) ? call.args[0] : undefined;
	if (callback && ts.isArrowFunction(callback)) return resultsOf(callback);
	const [sources, variable] = [sourcesOf(project, value), variableOf(checker, value)];
	if (sources.length === 0) return undefined;
	if (!isConstant(variable) || cleanability.leftoverOf(checker.getTypeAtLocation(value)) !== "collection")
		return sources;
	const inserted = insertionsInto(checker, variable);
	return inserted && [...sources, ...inserted];
}

export function needsNoCleaning(
	project: Project,
	holder: ClassModel,
	node: ts.Node,
	visited = new Set<ts.Node>(),
): boolean {
	if (!ts.isExpression(node) || visited.has(node)) return false;
	const { checker, cleanability } = project;
	const [value, type] = [unwrap(node), checker.getTypeAtLocation(node)];
	if (!cleanability.isCleanable(type) || Lifetimes.of(project, holder).goesWithObject(value)) return true;
	const method = asMethodCall(value)?.method;
	const isEngines =
		ts.isCallExpression(value) && cleanability.isEngineMember(declarationOf(checker, value.expression));
	if (method !== undefined && isEngines && FINDERS.test(method)) return !isMade(project, value);
	const path = new Set([...visited, node]);
	return (
		originsOf(project, value)
			?.flatMap(branchesOf)
			.every((origin) => needsNoCleaning(project, holder, origin, path)) ?? false
	);
}
