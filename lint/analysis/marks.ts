/**
 * Finds where a class hands a value over to be cleaned, by `_markTrash`, `_setTrash` or a Trove, and which values each
 * such call is sure to cover.
 */
import ts from "typescript";
import { codeAround, contains, mayJump, sureScope } from "./flow";
import {
	asMethodCall,
	branchesOf,
	declarationOf,
	isAssignment,
	isThis,
	itemsOf,
	ownFieldName,
	textOf,
	unwrap,
	variableOf,
	walkObjectCode,
	walkSameThis,
} from "./syntax";

export interface Handover {
	/** What will clean the item: `this`, or a Trove, Janitor or Maid. */
	readonly keeper: ts.Expression;
	/** The item that is handed over. There is none where the keeper makes the thing itself, as `trove.clone` does. */
	readonly item?: ts.Expression;
}

export interface Mark {
	readonly keeper: ts.Expression;
	/** The name of the field that it marks, or the declaration of the variable. */
	readonly subject: string | ts.Node;
	/** The subject as it is written in the call. */
	readonly item: ts.Node;
	/** The call that makes the mark. `scope` is the largest piece of code that is sure to make that call. */
	readonly call: ts.Node;
	readonly scope: ts.Node;
}

const CLEANERS = /trove|janitor|maid|dumpster|^bin$/i;
const ADDERS = /^(add|addPromise|GiveTask)$/i;
const MAKERS = /^(clone|connect|construct|extend)$/i;

/** The methods that Flamework calls on every object, so that a mark in one of them is sure to be made. */
const STARTERS = new Set<unknown>(["onInit", "onStart"]);

/** A call to `_markTrash` or `_setTrash`, or one that adds to a Trove or its like. */
export function asHandover(checker: ts.TypeChecker, node: ts.Node): Handover | undefined {
	const call = asMethodCall(node);
	if (!call) return undefined;
	const { receiver: keeper, method, args } = call;
	if (isThis(keeper)) {
		const item = method === "_markTrash" ? args[0] : method === "_setTrash" ? args[1] : undefined;
		return item && { keeper, item };
	}
	if (!ADDERS.test(method) && !MAKERS.test(method)) return undefined;
	const { aliasSymbol, symbol } = checker.getTypeAtLocation(keeper).getNonNullableType();
	if (!CLEANERS.test((aliasSymbol ?? symbol)?.name ?? "")) return undefined;
	return { keeper, item: ADDERS.test(method) ? args[0] : undefined };
}

function marksOf(checker: ts.TypeChecker, call: ts.Node): Mark[] {
	const { keeper, item: argument } = asHandover(checker, call) ?? {};
	if (!keeper || !argument) return [];
	const inner = unwrap(argument);
	const items = isAssignment(inner) ? [inner.left] : [...branchesOf(argument), ...itemsOf(checker, argument)];
	return items.map(unwrap).flatMap((item) => {
		const subject = variableOf(checker, item) ?? ownFieldName(item);
		return subject === undefined
			? []
			: [{ keeper, subject, item, call, scope: sureScope(contains(call, item) ? item : call, item) }];
	});
}

/** The member of the class that cannot run without making the mark, if there is one. */
function sureMember({ call, scope, item }: Mark): ts.ClassElement | undefined {
	const member = ts.isPropertyDeclaration(scope) ? scope : scope.parent;
	return ts.isClassElement(member) && !mayJump(scope, scope.pos, call.pos, item) ? member : undefined;
}

export function readMarks(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): Mark[] {
	const marks: Mark[] = [];
	const ownCalls: Array<[method: string, call: ts.Node]> = [];
	walkObjectCode(node, (inner) => {
		marks.push(...marksOf(checker, inner));
		const call = asMethodCall(inner);
		if (call && isThis(call.receiver)) ownCalls.push([call.method, inner]);
	});
	// Calling a method that is sure to mark a field counts as marking that field.
	for (const mark of marks) {
		const member = typeof mark.subject === "string" ? textOf(sureMember(mark)?.name) : undefined;
		for (const [method, call] of ownCalls) {
			if (method === member && !marks.some((other) => other.call === call && other.subject === mark.subject))
				marks.push({ ...mark, call, scope: sureScope(call, call) });
		}
	}
	return marks;
}

function isAssignedBetween(checker: ts.TypeChecker, { scope, subject, call }: Mark, site: ts.Node): boolean {
	const [from, to] = site.pos < call.pos ? [site.end, call.pos] : [call.end, site.pos];
	let isAssigned = false;
	walkSameThis(scope, (node) => {
		if (isAssignment(node) && node.pos >= from && node.end <= to && declarationOf(checker, node.left) === subject)
			isAssigned = true;
	});
	return isAssigned;
}

/** Whether a mark is sure to be made of the very value that its field or variable is given at `site`. */
export function covers(checker: ts.TypeChecker, mark: Mark, site: ts.Node): boolean {
	const { call, scope, subject } = mark;
	const code = codeAround(site);
	if (contains(scope, site) || (ts.isParameter(site) && site.parent === scope.parent)) {
		const isAhead = site.pos < call.end;
		if (isAhead && mayJump(scope, site.end, call.pos, mark.item)) return false;
		return typeof subject === "string"
			? isAhead && code === codeAround(call)
			: !isAssignedBetween(checker, mark, site);
	}
	const member = sureMember(mark);
	if (!code || !member) return false;
	// A mark in any method counts for a field's initializer, which gives every object the same kind of thing. It does
	// not count for a value that a caller passes.
	if (ts.isPropertyDeclaration(code)) return member.parent === code.parent || ts.isMethodDeclaration(member);
	return ts.isConstructorDeclaration(code) && typeof subject === "string" && STARTERS.has(textOf(member.name));
}
