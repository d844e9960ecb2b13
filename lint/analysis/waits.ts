/** Finds the uses of `this` that can run after a wait, with no test of `Destroyed` in between. */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import { codeAround } from "./flow";
import { isSafeUse, YIELDERS } from "./handlers";
import { Lifetimes } from "./lifetimes";
import type { Project } from "./project";
import { firesOnDestroy } from "./signals";
import {
	asMethodCall,
	declarationOf,
	hasModifier,
	isAssignment,
	isThis,
	operatorOf,
	ownFieldName,
	unwrap,
	walkSameThis,
	writtenOut,
} from "./syntax";

/** What is known of the object at one point in the code. Where two branches meet, the larger value holds. */
const enum Life {
	Unreachable,
	Alive,
	MayBeDestroyed,
}

/** The states in which a condition is true, and false. */
type Outcomes = [ifTrue: Life, ifFalse: Life];

/** Follows one function's statements in the order that they run, and into the object's own methods that it calls. */
class WaitTracer {
	public readonly unguarded = new Set<ts.Node>();
	/** The state that each method leaves, by the state in which it is called. */
	private readonly results = new Map<ts.Node, Life[]>();
	/** The states at the jumps that have been met, until the loop or the function that they leave takes them. */
	private jumps = { break: Life.Unreachable, continue: Life.Unreachable, return: Life.Unreachable };

	constructor(
		private readonly project: Project,
		private readonly model: ClassModel,
	) {}

	public call(code: ts.FunctionLikeDeclaration, life: Life): Life {
		const results = this.results.get(code) ?? [];
		if (!code.body || results[life] !== undefined) return results[life] ?? life;
		// A method that calls itself gets this first answer.
		results[life] = life;
		this.results.set(code, results);
		const outer = this.jumps;
		this.jumps = { break: Life.Unreachable, continue: Life.Unreachable, return: Life.Unreachable };
		results[life] = Math.max(this.run(code.body, life), this.jumps.return);
		this.jumps = outer;
		return results[life];
	}

	private run(node: ts.Node | undefined, life: Life): Life {
		if (!node || life === Life.Unreachable || ts.isFunctionLike(node) || ts.isClassLike(node)) return life;
		if (ts.isIfStatement(node)) return this.branch(node.expression, node.thenStatement, node.elseStatement, life);
		if (ts.isConditionalExpression(node)) return this.branch(node.condition, node.whenTrue, node.whenFalse, life);
		if (ts.isIterationStatement(node, false)) return this.loop(node, life);
		if (ts.isSwitchStatement(node)) return this.switch(node, life);
		if (ts.isTryStatement(node)) return this.try(node, life);
		if (ts.isCallExpression(node)) return this.callExpression(node, life);
		if (ts.isBinaryExpression(node) && ["&&", "||"].includes(operatorOf(node)))
			return Math.max(...this.test(node, life));
		// In `this.a = await b`, the field is written last.
		if (isAssignment(node)) return this.run(node.left, this.run(node.right, life));

		node.forEachChild((child) => void (life = this.run(child, life)));
		if (ts.isAwaitExpression(node)) return Life.MayBeDestroyed;
		if (ts.isThrowStatement(node)) return Life.Unreachable;
		if (ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node)) {
			const kind = ts.isReturnStatement(node) ? "return" : ts.isBreakStatement(node) ? "break" : "continue";
			this.jumps[kind] = Math.max(this.jumps[kind], life);
			return Life.Unreachable;
		}
		const isObject = node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword;
		if (!isObject || life === Life.Alive || isSafeUse(this.project, node as ts.Expression)) return life;
		this.unguarded.add(node);
		// Had the object been destroyed, this use would have thrown, so the uses that follow add nothing.
		return Life.Alive;
	}

	private test(condition: ts.Expression | undefined, life: Life): Outcomes {
		const test = condition && unwrap(condition);
		if (!test || test.kind === ts.SyntaxKind.TrueKeyword || life === Life.Unreachable)
			return [life, Life.Unreachable];
		if (ownFieldName(test) === "Destroyed") return [life, Life.Alive];
		if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken)
			return this.test(test.operand, life).reverse() as Outcomes;
		if (ts.isBinaryExpression(test)) {
			const operator = operatorOf(test);
			const comparison = `${operator} ${test.right.getText()}`;
			if (["=== true", "!== false"].includes(comparison)) return this.test(test.left, life);
			if (["=== false", "!== true"].includes(comparison)) return this.test(test.left, life).reverse() as Outcomes;
			if (operator === "&&" || operator === "||") {
				const [leftTrue, leftFalse] = this.test(test.left, life);
				const [rightTrue, rightFalse] = this.test(test.right, operator === "&&" ? leftTrue : leftFalse);
				return operator === "&&"
					? [rightTrue, Math.max(leftFalse, rightFalse)]
					: [Math.max(leftTrue, rightTrue), rightFalse];
			}
		}
		const after = this.run(test, life);
		return [after, after];
	}

	private branch(condition: ts.Expression, whenTrue: ts.Node, whenFalse: ts.Node | undefined, life: Life): Life {
		const [ifTrue, ifFalse] = this.test(condition, life);
		return Math.max(this.run(whenTrue, ifTrue), this.run(whenFalse, ifFalse));
	}

	private loop(node: ts.IterationStatement, life: Life): Life {
		const outer = { break: this.jumps.break, continue: this.jumps.continue };
		this.jumps.break = this.jumps.continue = Life.Unreachable;
		const isOverItems = ts.isForOfStatement(node) || ts.isForInStatement(node);
		const condition = ts.isForStatement(node) ? node.condition : (node as ts.WhileStatement).expression;
		life = this.run(ts.isForStatement(node) ? node.initializer : isOverItems ? condition : undefined, life);
		let exit = Life.Unreachable;
		// The second and third passes see what a wait late in the body does to the start of the next pass.
		for (let pass = 0; pass < 3; pass += 1) {
			const skipsTest = pass === 0 && ts.isDoStatement(node);
			const [enters, leaves] = skipsTest
				? [life, Life.Unreachable]
				: isOverItems
					? [life, life]
					: this.test(condition, life);
			exit = Math.max(exit, leaves);
			const before = life;
			life = Math.max(this.run(node.statement, enters), this.jumps.continue);
			if (ts.isForStatement(node)) life = this.run(node.incrementor, life);
			if (life === before && !skipsTest) break;
		}
		exit = Math.max(exit, this.jumps.break);
		Object.assign(this.jumps, outer);
		return exit;
	}

	private switch({ expression, caseBlock }: ts.SwitchStatement, life: Life): Life {
		const [outer, start] = [this.jumps.break, this.run(expression, life)];
		this.jumps.break = life = Life.Unreachable;
		for (const clause of caseBlock.clauses) life = this.run(clause, Math.max(start, life));
		life = Math.max(life, this.jumps.break, caseBlock.clauses.some(ts.isDefaultClause) ? Life.Unreachable : start);
		this.jumps.break = outer;
		return life;
	}

	private try({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, life: Life): Life {
		const finished = this.run(tryBlock, life);
		let thrown = Math.max(life, finished);
		walkSameThis(tryBlock, (node) => {
			if (codeAround(node) === codeAround(tryBlock) && (ts.isAwaitExpression(node) || this.waits(node)))
				thrown = Life.MayBeDestroyed;
		});
		if (finallyBlock) this.run(finallyBlock, thrown);
		return this.run(
			finallyBlock,
			Math.max(finished, catchClause ? this.run(catchClause, thrown) : Life.Unreachable),
		);
	}

	private callExpression(node: ts.CallExpression, life: Life): Life {
		const call = asMethodCall(node);
		const isOwnMethod = call !== undefined && isThis(call.receiver);
		// Luau looks a method up after it has worked out the arguments.
		const parts = isOwnMethod ? [...node.arguments, node.expression] : [node.expression, ...node.arguments];
		for (const part of parts) life = this.run(part, life);
		const method = isOwnMethod ? declarationOf(this.project.checker, node.expression) : undefined;
		if (method && ts.isMethodDeclaration(method) && method.body)
			return hasModifier(method, ts.ModifierFlags.Async) ? life : this.call(method, life);
		return life !== Life.Unreachable && this.waits(node) ? Life.MayBeDestroyed : life;
	}

	/** Whether a node is a call that yields, and that Destroy does not cancel. */
	private waits(node: ts.Node): boolean {
		if (!ts.isCallExpression(node)) return false;
		const { checker } = this.project;
		const call = asMethodCall(node);
		if (!call) return node.expression.getText() === "wait";
		const isPromise = (value: ts.Node): boolean =>
			checker.getTypeAtLocation(value).getProperty("andThen") !== undefined;
		if (/^(await|awaitStatus|expect)$/.test(call.method)) return isPromise(call.receiver);
		if (/^Invoke(Server|Client)$/.test(call.method)) return true;
		if (!YIELDERS.test(call.method) || isPromise(node)) return false;
		// A thread that waits on one of the object's own signals, or for a child of its own Instance, never resumes.
		const isOwn = /^Wait/.test(call.method) && Lifetimes.of(this.project, this.model).goesWithObject(call.receiver);
		return !isOwn || firesOnDestroy(checker, call);
	}
}

/** The first use after each such wait, in `code` or in a method that it calls. */
export function usesAfterWait(project: Project, model: ClassModel, code: ts.FunctionLikeDeclaration): ts.Node[] {
	const tracer = new WaitTracer(project, model);
	tracer.call(code, Life.Alive);
	return [...tracer.unguarded];
}

/** The function that a call of `task.spawn`, `task.defer` or `task.delay` runs in a new thread, if it is in sight. */
export function threadBodyOf(checker: ts.TypeChecker, node: ts.Node): ts.ArrowFunction | undefined {
	if (!ts.isCallExpression(node) || !/^task\.(spawn|defer|delay)$/.test(node.expression.getText())) return undefined;
	const argument = node.arguments[node.expression.getText() === "task.delay" ? 1 : 0];
	const body = argument && writtenOut(checker, argument);
	return body && ts.isArrowFunction(body) ? body : undefined;
}
