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

/**
 * Whether the handlers say nothing of where the value is kept, and so only add to a parent's property, if there is one.
 */
export function onlyAdds(handlers: Handlers): boolean {
	return [...handlers.keys()].every((key) => ["onRead", "onWrite", "default", "coerce"].includes(key));
}

/** A path from a field, such as "*.plate", and where it is written. */
export interface Path {
	readonly text: string;
	readonly node: ts.Node;
}

export type Ownership = boolean | Path[];

export interface Declarations {
	readonly owner: ts.ClassLikeDeclaration;
	/** The members of its objects, other than methods. */
	readonly fields: Map<string, Field>;
	readonly properties: Map<string, Handlers>;
	/** By name: true if it is owned, false if it is borrowed or protected, or else the paths to its owned parts. */
	readonly declared: Map<string, Ownership>;
	readonly marks: Mark[];
	/** By field, the ways in which the destroy hooks are sure to clean it. */
	readonly ended: Map<string, string[]>;
	/** The switches that the class sets. Each is true if every object has the opposite of its default. */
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

/** The `borrowed` or `owned` on a field or a parameter. It is found by its type, since names can be changed. */
export function ownershipDecorator(checker: ts.TypeChecker, node: Field): ts.Decorator | undefined {
	return ts.getDecorators(node)?.find(({ expression }) => {
		const type = checker.getTypeAtLocation(expression);
		return (type.isIntersection() ? type.types : [type]).some(
			(part) => part.aliasSymbol?.name === "OwnershipDecorator",
		);
	});
}

function decoratedOwnership(checker: ts.TypeChecker, node: Field): Ownership | undefined {
	const decorator = ownershipDecorator(checker, node);
	if (!decorator) return undefined;
	const written = writtenOut(checker, decorator.expression);
	if (!ts.isCallExpression(written)) return written.getText().endsWith("owned");
	return written.arguments
		.flatMap((argument) => itemsOf(checker, argument))
		.map((item) => ({ text: stringOf(checker, item) ?? "*", node: item }));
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
		if (name === undefined) continue;
		const [field, ...steps] = name.split(".");
		if (!isOwned || steps.length === 0 || found.owner.members.some((member) => textOf(member.name) === name)) {
			found.declared.set(name, isOwned);
		} else {
			const earlier = found.declared.get(field) ?? [];
			if (Array.isArray(earlier)) found.declared.set(field, [...earlier, { text: steps.join("."), node: item }]);
		}
	}
}

function readField(checker: ts.TypeChecker, found: Declarations, field: Field): void {
	const [name, value] = [textOf(field.name), field.initializer];
	if (name === undefined) return;
	if (SWITCH_DEFAULTS.has(name) && value) found.switches.set(name, flips(name, value));
	if (!isStatic(field)) {
		found.fields.set(name, field);
		const [ownership, handlers] = [decoratedOwnership(checker, field), decoratedHandlers(checker, field)];
		if (ownership !== undefined) found.declared.set(name, ownership);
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
	const ownership = parameter && ts.isParameter(parameter) ? decoratedOwnership(checker, parameter) : undefined;
	if (ownership !== undefined && !ts.isParameterPropertyDeclaration(parameter!, parameter!.parent))
		found.declared.set(name, ownership);
}

/**
 * Reads the writes to a switch. They count for every object only if the constructor makes one, and none sets the
 * default again.
 */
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
