/**
 * Finds each place in the program that stores something under a member's name, whether in its class, a subclass or
 * unrelated code.
 */
import ts from "typescript";
import {
	type Access,
	accessedName,
	asMethodCall,
	isAccess,
	isAssignment,
	type MethodCall,
	unwrap,
	walk,
} from "./syntax";

export interface Write {
	/** The `object.name` that is written, or written into. */
	readonly target: Access;
	/** Missing where no one expression gives the value, as in destructuring. */
	readonly value?: ts.Expression;
	/** Whether the value goes into the collection that the member holds. */
	readonly isInsertion: boolean;
}

const INSERTING_METHODS = new Set(["push", "unshift", "insert", "add", "set"]);

/** The values that a call puts in its receiver, if that is a collection. */
export function insertedBy({ method, args }: MethodCall): ReadonlyArray<ts.Expression> {
	return INSERTING_METHODS.has(method) ? args.slice(method === "set" || method === "insert" ? 1 : 0) : [];
}

// An editor makes a new program at each keystroke, and keeps the files that have not changed.
const writesByFile = new WeakMap<ts.SourceFile, Map<string, Write[]>>();

function findWrites(file: ts.SourceFile): Map<string, Write[]> {
	const writes = new Map<string, Write[]>();

	function add(node: ts.Expression, value: ts.Expression | undefined, isInsertion: boolean): void {
		const target = unwrap(node);
		if (!isAccess(target)) return;
		const name = accessedName(target);
		if (name !== undefined) {
			if (!writes.has(name)) writes.set(name, []);
			writes.get(name)!.push({ target, value, isInsertion });
		}
		add(target.expression, value, true);
	}

	function addPattern(pattern: ts.Node): void {
		if (ts.isArrayLiteralExpression(pattern)) pattern.elements.forEach(addPattern);
		else if (ts.isObjectLiteralExpression(pattern)) pattern.properties.forEach(addPattern);
		else if (ts.isPropertyAssignment(pattern)) addPattern(pattern.initializer);
		else if (isAssignment(pattern)) addPattern(pattern.left);
		else if (ts.isExpression(pattern)) add(pattern, undefined, false);
	}

	walk(file, (node) => {
		if (ts.isForOfStatement(node)) addPattern(node.initializer);
		else if (isAssignment(node) && isAccess(unwrap(node.left))) add(node.left, node.right, false);
		else if (isAssignment(node)) addPattern(node.left);
		const call = asMethodCall(node);
		if (call) for (const value of insertedBy(call)) add(call.receiver, value, true);
	});
	return writes;
}

/** Every write in a program's source, by the member's name. */
export function indexWrites(program: ts.Program): Map<string, Write[]> {
	const all = new Map<string, Write[]>();
	for (const file of program.getSourceFiles()) {
		if (file.isDeclarationFile) continue;
		if (!writesByFile.has(file)) writesByFile.set(file, findWrites(file));
		for (const [name, writes] of writesByFile.get(file)!) {
			if (!all.has(name)) all.set(name, []);
			all.get(name)!.push(...writes);
		}
	}
	return all;
}
