/** What a field is given, and where each value comes from. */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import { markedBy } from "./declarations";
import type { Project } from "./project";
import {
	asMethodCall,
	branchesOf,
	declarationOf,
	hasModifier,
	isConstant,
	isThis,
	unwrap,
	walkSameThis,
} from "./syntax";

export interface Value {
	/** An expression, or else the parameter or the target that stands for a value with none. */
	readonly node: ts.Node;
	readonly type: ts.Type;
	/** The class of the object that gets it, which may be a subclass of the field's. */
	readonly holder: ClassModel;
	/** Whether it goes into the collection that the field holds. */
	readonly isInsertion: boolean;
}

/** Methods that make a new thing, whoever has them. */
const MAKERS = new Set(["Clone", "Connect", "ConnectParallel", "Once", "connect", "once", "ObserveProperty"]);
const LINKS = new Set(["_destroyWith", "_destroyWhenRemoved"]);
const ENGINE_MAKERS = /^(Create|CreatePath|CreateEditable\w+|LoadAnimation|fromExisting)$/;

/** Everything that the program stores in a field, directly or through a property. */
export function valuesOf(project: Project, model: ClassModel, store: string): Value[] {
	const { checker } = project;
	const values: Value[] = [];
	function add(node: ts.Node, given: ts.Expression | undefined, holder: ClassModel, isInsertion: boolean): void {
		for (const branch of given ? branchesOf(given) : [node]) {
			const own = checker.getTypeAtLocation(branch);
			// These two say nothing of the value, and the field's own type does.
			const type = own.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never) ? checker.getTypeAtLocation(node) : own;
			values.push({ node: branch, type, holder, isInsertion });
		}
	}

	for (const name of model.namesOf(store)) {
		const field = model.own.fields.get(name);
		if (field && ts.isParameter(field)) add(field, undefined, model, false);
		else if (field?.initializer) add(field, field.initializer, model, false);
		for (const { target, value, isInsertion } of project.writesTo(name)) {
			for (const holder of project.modelsOfType(
				checker.getTypeAtLocation(target.expression).getNonNullableType(),
			)) {
				// A subclass that declares the field again answers for what it is given.
				const isSame = holder.levels.includes(model.own) && holder.fieldNamed(name) === model.fieldNamed(name);
				if (isSame) add(target, value, holder, isInsertion);
			}
		}
	}
	return values;
}

/** What a constant stands for, if it is a class's own: each object has its own of those, unlike a module's. */
function localValue(project: Project, node: ts.Expression): ts.Expression | undefined {
	const declaration = ts.isIdentifier(node) ? declarationOf(project.checker, node) : undefined;
	if (!isConstant(declaration)) return undefined;
	return project.modelAround(declaration) && declaration.initializer;
}

/** What a private method of the object returns. A subclass could replace any other. */
function returnedBy(project: Project, call: ts.CallExpression): ts.Expression[] {
	const method = declarationOf(project.checker, call.expression);
	const results: ts.Expression[] = [];
	if (!method || !ts.isMethodDeclaration(method) || !hasModifier(method, ts.ModifierFlags.Private)) return results;
	walkSameThis(method, (node) => {
		const isOwn = ts.isReturnStatement(node) && ts.findAncestor(node, ts.isFunctionLike) === method;
		if (isOwn && node.expression) results.push(node.expression);
	});
	return results;
}

/** Whether an expression plainly makes its value, or gives nothing that the sweep would take. */
export function isMade(project: Project, node: ts.Node, visited = new Set<ts.Node>()): boolean {
	if (!ts.isExpression(node) || visited.has(node)) return false;
	const { checker, fates } = project;
	const path = new Set([...visited, node]);
	const areMade = (nodes: ts.Expression[]): boolean =>
		nodes.length > 0 && nodes.flatMap(branchesOf).every((branch) => isMade(project, branch, path));

	const value = unwrap(node);
	if (ts.isNewExpression(value) || ts.isObjectLiteralExpression(value)) return true;
	if (visited.size > 0 && !fates.sweeps(checker.getTypeAtLocation(node))) return true;
	const local = localValue(project, value);
	if (local) return areMade([local]);
	if (!ts.isCallExpression(value)) return false;

	const call = asMethodCall(value);
	if (!call) return checker.getTypeAtLocation(value.expression).getProperty("checkOwnership") !== undefined;
	if (MAKERS.has(call.method) || LINKS.has(call.method)) return true;
	if (ENGINE_MAKERS.test(call.method) && fates.isEngineMember(declarationOf(checker, value.expression))) return true;
	return isThis(call.receiver) && areMade(returnedBy(project, value));
}

/** Whether the holder marks the value as trash, as it stores it or elsewhere. */
export function isMarked(project: Project, holder: ClassModel, node: ts.Node): boolean {
	const value = ts.isExpression(node) ? unwrap(node) : node;
	const variable = ts.isIdentifier(value) ? declarationOf(project.checker, value) : value;
	if (markedBy(value) || holder.levels.some((level) => variable && level.marked.has(variable))) return true;
	return isConstant(variable) && markedBy(unwrap(variable.initializer)) !== undefined;
}

/** Whether anything tells Destroy what to do with the value. */
export function isSettled(project: Project, store: string, { holder, node }: Value): boolean {
	return holder.ownershipOf(store) !== undefined || isMarked(project, holder, node);
}
