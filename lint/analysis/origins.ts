/** Where a value comes from: whether the class plainly makes it, or a mixin's base holds it. */
import ts from "typescript";
import { flameworkDecorator } from "./class-model";
import { codeAround } from "./flow";
import { asHandover } from "./marks";
import type { Project } from "./project";
import { localValue, sourcesOf } from "./sources";
import { asMethodCall, branchesOf, declarationOf, hasModifier, isAccess, unwrap, variableOf } from "./syntax";

/** The methods that return a new thing, whatever they are called on. */
const MAKERS = new Set(["Clone", "Connect", "ConnectParallel", "Once", "connect", "once", "ObserveProperty"]);
const LINKS = new Set(["_destroyWith", "_destroyWhenRemoved"]);
const ENGINE_MAKERS =
	/^(Create\w*|Load(Animation|Asset\w*)|(Union|Subtract|Intersect)Async|GetHumanoidDescriptionFrom\w+|GetAppliedDescription|GetCharacterAppearanceAsync|fromExisting)$/;

const STARTERS = /^(task\.(spawn|defer|delay)|coroutine\.create|Promise\.\w+)$/;
export const CHAINERS = /^(then|andThen\w*|catch|finally\w*|tap|timeout)$/;

function isMaker({ checker, cleanability }: Project, value: ts.Expression): boolean {
	if (!ts.isCallExpression(value)) return ts.isNewExpression(value);
	const call = asMethodCall(value);
	if (!call) return checker.getTypeAtLocation(value.expression).getProperty("checkOwnership") !== undefined;
	if (MAKERS.has(call.method) || LINKS.has(call.method)) return true;
	return ENGINE_MAKERS.test(call.method) && cleanability.isEngineMember(declarationOf(checker, value.expression));
}

/**
 * Whether an expression plainly makes its value, or gives nothing that the sweep would take. A value that `isOwn`
 * accepts counts as made.
 */
export function isMade(
	project: Project,
	node: ts.Node,
	isOwn?: (value: ts.Expression) => boolean,
	visited = new Set<ts.Node>(),
): boolean {
	if (!ts.isExpression(node) || visited.has(node)) return false;
	const value = unwrap(node);
	if (ts.isObjectLiteralExpression(value) || isMaker(project, value) || isOwn?.(value)) return true;
	if (visited.size > 0 && !project.cleanability.sweeps(project.checker.getTypeAtLocation(node))) return true;
	const [sources, path] = [sourcesOf(project, value), new Set([...visited, node])];
	return sources.length > 0 && sources.flatMap(branchesOf).every((branch) => isMade(project, branch, isOwn, path));
}

/** The expressions that a new table starts with. It is undefined if the expression does not make a table. */
export function contentsOf(value: ts.Expression): ts.Expression[] | undefined {
	if (ts.isArrayLiteralExpression(value))
		return value.elements.map((it) => (ts.isSpreadElement(it) ? it.expression : it));
	if (ts.isNewExpression(value) && /^\w*(Array|Map|Set)$/.test(value.expression.getText()))
		return [...(value.arguments ?? [])];
	if (!ts.isObjectLiteralExpression(value)) return undefined;
	return value.properties.flatMap((entry) => {
		if (ts.isPropertyAssignment(entry)) return [entry.initializer];
		if (ts.isSpreadAssignment(entry)) return [entry.expression];
		return ts.isShorthandPropertyAssignment(entry) ? [entry.name] : [];
	});
}

/** Whether an expression plainly makes everything that Destroy would clean in it, if it were owned. */
export function isWhollyMade(project: Project, node: ts.Node, visited = new Set<ts.Node>()): boolean {
	if (!ts.isExpression(node) || visited.has(node)) return false;
	const { checker, cleanability } = project;
	const [value, type, path] = [unwrap(node), checker.getTypeAtLocation(node), new Set([...visited, node])];
	const areMade = (nodes: ts.Expression[]): boolean =>
		nodes.flatMap(branchesOf).every((branch) => isWhollyMade(project, branch, path));
	const contents = contentsOf(value);
	if (contents) return areMade(contents);
	if (!cleanability.isCleanable(type) || isMaker(project, value)) return true;
	// Anything may have been added to a table since it was put in a local variable.
	if (ts.isIdentifier(value) && cleanability.leftoverOf(type) === "collection") return false;
	if (ts.isCallExpression(value)) {
		const [call, callee] = [asMethodCall(value), declarationOf(checker, value.expression)];
		if (STARTERS.test(value.expression.getText()) || (callee && hasModifier(callee, ts.ModifierFlags.Async)))
			return true;
		const marked = asHandover(checker, value)?.item;
		if (marked) return areMade([marked]);
		if (call && CHAINERS.test(call.method) && cleanability.leftoverOf(type) === "promise")
			return areMade([call.receiver]);
	}
	const sources = sourcesOf(project, value);
	return sources.length > 0 && areMade(sources);
}

/** Whether a value plainly comes from a module's variable or from a caller, either itself or as a member of one. */
function sourceOf(project: Project, node: ts.Node, visited = new Set<ts.Node>()): "module" | "caller" | undefined {
	if (ts.isParameter(node)) return "caller";
	if (!ts.isExpression(node) || visited.has(node)) return undefined;
	const value = unwrap(node);
	const inner = isAccess(value) ? value.expression : localValue(project, value);
	if (inner) return sourceOf(project, inner, visited.add(node));
	// A function such as `getConfig(name)` may only look the value up in a module's table.
	const results = ts.isCallExpression(value) ? sourcesOf(project, value) : [];
	if (results.length > 0)
		return results.every((it) => sourceOf(project, it, visited.add(node)) === "module") ? "module" : undefined;
	const declaration = variableOf(project.checker, value);
	if (!declaration) return undefined;
	if (
		ts.isParameter(
			ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration,
		)
	)
		return "caller";
	return codeAround(declaration) ? undefined : "module";
}

/**
 * Whether a value plainly belongs to other code: a service, anything in a module's variable, or a config or a store
 * that is handed in.
 */
export function isBorrowedFromElsewhere(project: Project, node: ts.Node, type: ts.Type): boolean {
	const { checker, cleanability, hierarchy } = project;
	const known = type.getNonNullableType();
	if (
		hierarchy.isComponent(known) ||
		flameworkDecorator(checker, known.symbol?.valueDeclaration, "Service", "Controller")
	)
		return true;
	const literal = ts.isExpression(node) ? unwrap(node) : node;
	if (ts.isObjectLiteralExpression(literal)) {
		const parts = contentsOf(literal)!
			.flatMap(branchesOf)
			.filter((it) => cleanability.isCleanable(checker.getTypeAtLocation(it)));
		return cleanability.isRecord(known) && parts.length > 0 && parts.every((it) => sourceOf(project, it));
	}
	const lender = sourceOf(project, node);
	return (
		lender === "module" ||
		(lender === "caller" && (cleanability.isRecord(known) || known.getProperty("getState") !== undefined))
	);
}

/**
 * Whether a member is a field that a mixin's base has set by the time its constructor returns. A package's types do not
 * show that, so all its fields count.
 */
export function isBaseField(project: Project, member: ts.Declaration | undefined): boolean {
	if (!member || project.modelAround(member)) return false;
	if (!ts.isPropertyDeclaration(member)) return ts.isParameter(member);
	return member.initializer !== undefined || member.getSourceFile().isDeclarationFile;
}
