/** Reads what one class body tells Classify: its properties, and what it declares, protects and marks. */
import ts from "typescript";
import { readHookEndings } from "./endings";
import { type Mark, readMarks } from "./marks";
import {
	accessedName,
	asMethodCall,
	entriesOf,
	isAccess,
	isAssignment,
	isStatic,
	isThis,
	itemsOf,
	stringOf,
	textOf,
	unwrap,
	variableOf,
	walkObjectCode,
	writtenOut,
} from "./syntax";

export type Field = ts.PropertyDeclaration | ts.ParameterDeclaration;

/** A property's handlers, by name. */
export type Handlers = ReadonlyMap<string, ts.Expression>;

export interface Declarations {
	readonly owner: ts.ClassLikeDeclaration;
	/** The members of its objects, other than methods. */
	readonly fields: Map<string, Field>;
	readonly properties: Map<string, Handlers>;
	/** By name: true if it is owned, false if it is borrowed or protected. */
	readonly declared: Map<string, boolean>;
	readonly marks: Mark[];
	/** By field, how its hooks are sure to end it. */
	readonly ended: Map<string, string[]>;
	/** The switches that the class sets, each with whether every object has it changed from its default. */
	readonly switches: Map<string, boolean>;
}

const SWITCH_DEFAULTS = new Map([
	["SelfCleaningEnabled", true],
	["UsableAfterDestroy", false],
]);

/** Whether a value that a switch is given plainly changes it from its default. */
function flips(name: string, value: ts.Expression): boolean {
	return unwrap(value).getText() === String(!SWITCH_DEFAULTS.get(name));
}

function readHandlers(checker: ts.TypeChecker, node: ts.Expression): Handlers {
	return stringOf(checker, node) === undefined ? entriesOf(checker, node) : new Map([["internal", node]]);
}

/** Whether a field or a parameter is decorated as owned, or as borrowed. These go by type, since names can be changed. */
function isDecoratedOwned(checker: ts.TypeChecker, node: Field): boolean | undefined {
	const decorator = ts
		.getDecorators(node)
		?.find(({ expression }) => checker.getTypeAtLocation(expression).aliasSymbol?.name === "OwnershipDecorator");
	return decorator && writtenOut(checker, decorator.expression).getText().endsWith("owned");
}

function decoratedHandlers(checker: ts.TypeChecker, node: Field): ts.Expression | undefined {
	for (const { expression } of ts.getDecorators(node) ?? []) {
		if (!ts.isCallExpression(expression)) continue;
		const member = checker.getTypeAtLocation(expression.expression).symbol?.declarations?.[0].parent;
		if (member && ts.isPropertySignature(member) && textOf(member.name) === "property")
			return expression.arguments[0];
	}
	return undefined;
}

function declareNames(checker: ts.TypeChecker, found: Declarations, names: ts.Expression, isOwned: boolean): void {
	for (const item of itemsOf(checker, names)) {
		const name = stringOf(checker, item);
		if (name !== undefined) found.declared.set(name, isOwned);
	}
}

function readField(checker: ts.TypeChecker, found: Declarations, field: Field): void {
	const [name, value] = [textOf(field.name), field.initializer];
	if (name === undefined) return;
	if (SWITCH_DEFAULTS.has(name) && value) found.switches.set(name, flips(name, value));
	if (!isStatic(field)) {
		found.fields.set(name, field);
		const [isOwned, handlers] = [isDecoratedOwned(checker, field), decoratedHandlers(checker, field)];
		if (isOwned !== undefined) found.declared.set(name, isOwned);
		if (handlers) found.properties.set(name, readHandlers(checker, handlers));
	} else if (value && name === "__properties") {
		for (const [key, handlers] of entriesOf(checker, value))
			found.properties.set(key, readHandlers(checker, handlers));
	} else if (value && (name === "__owned" || name === "__borrowed")) {
		declareNames(checker, found, value, name === "__owned");
	}
}

/** A decorator on a plain parameter declares the field that the constructor puts it in. */
function readStoredParameter(checker: ts.TypeChecker, found: Declarations, name: string, value: ts.Expression): void {
	const parameter = variableOf(checker, value);
	const isOwned = parameter && ts.isParameter(parameter) ? isDecoratedOwned(checker, parameter) : undefined;
	if (isOwned !== undefined && !ts.isParameterPropertyDeclaration(parameter!, parameter!.parent))
		found.declared.set(name, isOwned);
}

/** A write changes a switch for every object if the constructor makes it, and no other says otherwise. */
function readSwitch(found: Declarations, name: string, writes: ts.BinaryExpression[]): void {
	if (writes.some(({ right }) => !flips(name, right))) found.switches.set(name, false);
	else if (writes.some((write) => ts.isConstructorDeclaration(write.parent.parent.parent)))
		found.switches.set(name, true);
}

export function readDeclarations(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): Declarations {
	const found: Declarations = {
		owner: node,
		fields: new Map(),
		properties: new Map(),
		declared: new Map(),
		marks: readMarks(checker, node),
		ended: readHookEndings(checker, node),
		switches: new Map(),
	};
	for (const member of node.members) {
		if (ts.isPropertyDeclaration(member)) readField(checker, found, member);
		for (const parameter of ts.isConstructorDeclaration(member) ? member.parameters : [])
			if (ts.isParameterPropertyDeclaration(parameter, member)) readField(checker, found, parameter);
	}

	const switches: ts.BinaryExpression[] = [];
	walkObjectCode(node, (inner) => {
		const call = asMethodCall(inner);
		if (call?.method === "_protect" && isThis(call.receiver))
			for (const names of call.args) declareNames(checker, found, names, false);
		if (!isAssignment(inner) || !isAccess(inner.left) || !isThis(inner.left.expression)) return;
		const name = accessedName(inner.left);
		if (name === undefined) return;
		if (SWITCH_DEFAULTS.has(name)) switches.push(inner);
		else readStoredParameter(checker, found, name, inner.right);
	});
	for (const name of SWITCH_DEFAULTS.keys())
		readSwitch(
			found,
			name,
			switches.filter(({ left }) => accessedName(left) === name),
		);
	return found;
}
