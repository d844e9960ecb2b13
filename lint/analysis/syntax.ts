/** Small questions about TypeScript's tree. */
import ts from "typescript";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function walk(node: ts.Node, visit: (node: ts.Node) => void): void {
	visit(node);
	node.forEachChild((child) => walk(child, visit));
}

/** Whether the node has the value of the expression inside it. */
export function isWrapper(node: ts.Node): node is ts.Expression & { expression: ts.Expression } {
	return (
		ts.isParenthesizedExpression(node) ||
		ts.isAssertionExpression(node) ||
		ts.isNonNullExpression(node) ||
		ts.isSatisfiesExpression(node)
	);
}

export function unwrap(node: ts.Expression): ts.Expression {
	return isWrapper(node) ? unwrap(node.expression) : node;
}

export function isThis(node: ts.Node): boolean {
	return ts.isExpression(node) && unwrap(node).kind === ts.SyntaxKind.ThisKeyword;
}

export function isAccess(node: ts.Node): node is Access {
	return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The text of a name, or of a string where a name can stand. */
export function textOf(name: ts.Node | undefined): string | undefined {
	return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

/** The `name` of `object.name` or `object["name"]`. */
export function accessedName(node: ts.Node): string | undefined {
	if (ts.isPropertyAccessExpression(node)) return node.name.text;
	const isNamed = ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression);
	return isNamed ? node.argumentExpression.text : undefined;
}

/** The `name` of `this.name`. */
export function ownFieldName(node: ts.Node): string | undefined {
	return isAccess(node) && isThis(node.expression) ? accessedName(node) : undefined;
}

export interface MethodCall {
	readonly receiver: ts.Expression;
	readonly method: string;
	readonly args: ReadonlyArray<ts.Expression>;
}

export function asMethodCall(node: ts.Node): MethodCall | undefined {
	const callee = ts.isCallExpression(node) && unwrap(node.expression);
	const method = callee ? accessedName(callee) : undefined;
	if (method === undefined) return undefined;
	return { receiver: (callee as Access).expression, method, args: (node as ts.CallExpression).arguments };
}

/** Whether the node is `=`, `??=`, `||=` or `&&=`: those that store their right side as it is. */
export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
	return ts.isBinaryExpression(node) && ["=", "??=", "||=", "&&="].includes(operatorOf(node));
}

export function operatorOf(node: ts.BinaryExpression): string {
	return ts.tokenToString(node.operatorToken.kind)!;
}

/**
 * The expressions that may give the node its value: both sides of `?:`, `??` and `||`, and the right of `&&` and `=`.
 */
export function branchesOf(node: ts.Expression): ts.Expression[] {
	const inner = unwrap(node);
	if (ts.isConditionalExpression(inner)) return [inner.whenTrue, inner.whenFalse].flatMap(branchesOf);
	if (!ts.isBinaryExpression(inner)) return [node];
	if (["??", "||", "??=", "||="].includes(operatorOf(inner))) return [inner.left, inner.right].flatMap(branchesOf);
	return ["&&", "="].includes(operatorOf(inner)) ? branchesOf(inner.right) : [node];
}

export function hasModifier(node: ts.Declaration, flag: ts.ModifierFlags): boolean {
	return (ts.getCombinedModifierFlags(node) & flag) !== 0;
}

export function isStatic(node: ts.Declaration): boolean {
	return hasModifier(node, ts.ModifierFlags.Static);
}

/** Calls `visit` with each node under `root` for which `this` means what it does in `root`. */
export function walkSameThis(root: ts.Node, visit: (node: ts.Node) => void): void {
	root.forEachChild((child) => {
		if (ts.isClassLike(child) || (ts.isFunctionLike(child) && !ts.isArrowFunction(child))) return;
		visit(child);
		walkSameThis(child, visit);
	});
}

/** Calls `visit` with each node of a class in which `this` is one of its objects. */
export function walkObjectCode(node: ts.ClassLikeDeclaration, visit: (node: ts.Node) => void): void {
	for (const member of node.members)
		if (!isStatic(member) && !ts.isClassStaticBlockDeclaration(member)) walkSameThis(member, visit);
}

/** Where the variable or member that an expression names is declared. */
export function declarationOf(checker: ts.TypeChecker, node: ts.Expression): ts.Declaration | undefined {
	const name = unwrap(node);
	const symbol = ts.isShorthandPropertyAssignment(name.parent)
		? checker.getShorthandAssignmentValueSymbol(name.parent)
		: checker.getSymbolAtLocation(ts.isElementAccessExpression(name) ? name.argumentExpression : name);
	const isImport = symbol && symbol.flags & ts.SymbolFlags.Alias;
	return (isImport ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
}

/** Where a variable or a parameter is declared, if the node is its name. */
export function variableOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
	return ts.isIdentifier(node) ? declarationOf(checker, node) : undefined;
}

export function isConstant(node: ts.Node | undefined): node is ts.VariableDeclaration & { initializer: ts.Expression } {
	if (!node || !ts.isVariableDeclaration(node) || !node.initializer) return false;
	return (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
}

/** The expression as it is written out, here or in the constant that it names. */
export function writtenOut(checker: ts.TypeChecker, node: ts.Expression): ts.Expression {
	const inner = unwrap(node);
	const declaration = variableOf(checker, inner);
	return isConstant(declaration) ? unwrap(declaration.initializer) : inner;
}

/** A member that is read: as `holder.name`, or by a constant that takes `holder` apart. */
export interface MemberRead {
	readonly holder: ts.Expression | ts.BindingElement;
	readonly name: string;
}

/** The member read that a node stands for: `holder.name` itself, or a constant that was destructured from `holder`. */
export function asMemberRead(checker: ts.TypeChecker, node: ts.Expression | ts.BindingElement): MemberRead | undefined {
	if (isAccess(node)) {
		const name = accessedName(node);
		return name === undefined ? undefined : { holder: node.expression, name };
	}
	const element = ts.isIdentifier(node) ? declarationOf(checker, node) : node;
	if (!element || !ts.isBindingElement(element) || !ts.isObjectBindingPattern(element.parent)) return undefined;
	const [outer, name] = [element.parent.parent, textOf(element.propertyName ?? element.name)];
	const holder = ts.isBindingElement(outer) ? outer : isConstant(outer) ? outer.initializer : undefined;
	return holder && name !== undefined && !element.initializer && !element.dotDotDotToken
		? { holder, name }
		: undefined;
}

export function declarationOfMember(checker: ts.TypeChecker, { holder, name }: MemberRead): ts.Declaration | undefined {
	return checker.getApparentType(checker.getTypeAtLocation(holder).getNonNullableType()).getProperty(name)
		?.valueDeclaration;
}

/** The string that an expression is known to be. */
export function stringOf(checker: ts.TypeChecker, node: ts.Expression | undefined): string | undefined {
	const type = node && checker.getTypeAtLocation(node);
	return type?.isStringLiteral() ? type.value : undefined;
}

/** The expression itself, or each element if it is a list, or each value if it is a record. */
export function itemsOf(checker: ts.TypeChecker, node: ts.Expression): ts.Expression[] {
	const list = ts.isSpreadElement(node) ? writtenOut(checker, node.expression) : writtenOut(checker, node);
	if (ts.isObjectLiteralExpression(list)) return [...entriesOf(checker, list).values()];
	if (!ts.isArrayLiteralExpression(list)) return [node];
	return list.elements.flatMap((item) => (ts.isSpreadElement(item) ? itemsOf(checker, item) : [item]));
}

/** The values of an object literal, by name. */
export function entriesOf(checker: ts.TypeChecker, node: ts.Expression): Map<string, ts.Expression> {
	const literal = writtenOut(checker, node);
	const entries = new Map<string, ts.Expression>();
	for (const entry of ts.isObjectLiteralExpression(literal) ? literal.properties : []) {
		const name = textOf(entry.name);
		if (ts.isSpreadAssignment(entry))
			for (const [key, value] of entriesOf(checker, entry.expression)) entries.set(key, value);
		else if (ts.isShorthandPropertyAssignment(entry)) entries.set(entry.name.text, entry.name);
		else if (ts.isPropertyAssignment(entry) && name !== undefined) entries.set(name, entry.initializer);
	}
	return entries;
}
