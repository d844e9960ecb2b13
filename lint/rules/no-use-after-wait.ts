import ts from "typescript";
import { accessesNamed } from "../analysis/accesses";
import { codeAround } from "../analysis/flow";
import type { Project } from "../analysis/project";
import { declarationOf, hasModifier, isStatic, isThis, textOf, walkObjectCode, walkSameThis } from "../analysis/syntax";
import { threadBodyOf, usesAfterWait } from "../analysis/waits";
import { defineRule } from "../rule";

/** Destroy waits for these, so the object is still there when they resume. */
const HOOKS = new Set<unknown>(["_onDestroy", "Destroy", "destroy"]);

/** Whether a node runs in a thread that the class starts. Destroy cancels such a thread, or another rule reports it. */
function runsInStartedThread(project: Project, node: ts.Node, visited: Set<ts.Node>): boolean {
	const code = codeAround(node);
	if (!code || !ts.isFunctionLike(code) || hasModifier(code, ts.ModifierFlags.Async)) return false;
	if (ts.isMethodDeclaration(code))
		return HOOKS.has(textOf(code.name)) || isOnlyCalledInThreads(project, code, visited);
	let isStarted = false;
	walkSameThis(codeAround(code.parent) ?? code.parent, (call) => {
		isStarted ||= threadBodyOf(project.checker, call) === code;
	});
	return isStarted;
}

function isOnlyCalledInThreads(project: Project, method: ts.MethodDeclaration, visited: Set<ts.Node>): boolean {
	if (visited.has(method)) return true;
	visited.add(method);
	const uses = accessesNamed(project.program, textOf(method.name) ?? "").filter(
		(use) => declarationOf(project.checker, use) === method,
	);
	return uses.length > 0 && uses.every((use) => isThis(use.expression) && runsInStartedThread(project, use, visited));
}

export const noUseAfterWait = defineRule({
	description: "Test Destroyed after each await or wait, before the object is used again",
	hasSuggestions: false,
	messages: {
		afterWait:
			"The object may be destroyed during the wait before this, and using it then throws. Write if (this.Destroyed) return; after the wait, or add static UsableAfterDestroy = true to let the code finish.",
	},
	check(model, project, report) {
		if (model.isSingleton || model.isUsableAfterDestroy) return;
		const functions: ts.FunctionLikeDeclaration[] = model.node.members
			.filter(ts.isMethodDeclaration)
			.filter((method) => !isStatic(method));
		walkObjectCode(model.node, (node) => ts.isArrowFunction(node) && functions.push(node));
		for (const code of functions) {
			const uses = usesAfterWait(project, model, code).filter((use) => codeAround(use) === code);
			if (uses.length === 0 || runsInStartedThread(project, code, new Set())) continue;
			for (const use of uses) report(use, "afterWait", {});
		}
	},
});
