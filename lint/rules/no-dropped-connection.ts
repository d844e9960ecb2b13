import ts from "typescript";
import { missingUnbinder } from "../analysis/bindings";
import type { ClassModel } from "../analysis/class-model";
import { isDropped } from "../analysis/dropping";
import { isSubscription, readHandler, throwsAfterDestroy } from "../analysis/handlers";
import { Lifetimes } from "../analysis/lifetimes";
import { CHAINERS } from "../analysis/origins";
import type { Project } from "../analysis/project";
import { firesOnDestroy } from "../analysis/signals";
import {
	asMethodCall,
	hasModifier,
	type MethodCall,
	stringOf,
	unwrap,
	walkObjectCode,
	writtenOut,
} from "../analysis/syntax";
import { threadBodyOf, usesAfterWait } from "../analysis/waits";
import { defineRule, type Suggestion } from "../rule";

/** Whether it is the `Completed` of a tween that the class has made for an Instance which goes with the object. */
function endsOwnTween(project: Project, model: ClassModel, { receiver }: MethodCall): boolean {
	const signal = unwrap(receiver);
	if (!ts.isPropertyAccessExpression(signal) || signal.name.text !== "Completed") return false;
	const creation = asMethodCall(writtenOut(project.checker, signal.expression));
	return (
		creation?.method === "Create" &&
		creation.args.length > 0 &&
		Lifetimes.of(project, model).goesWithObject(creation.args[0])
	);
}

type Start = "connection" | "subscription" | "delay" | "thread";

/** The callbacks of a chain such as `Promise.delay(1).then(a).catch(b)`. There are none for any other expression. */
function callbacksAfterDelay(node: ts.Expression): ts.Expression[] | undefined {
	if (ts.isCallExpression(node) && node.expression.getText() === "Promise.delay") return [];
	const call = asMethodCall(node);
	const earlier = call && CHAINERS.test(call.method) ? callbacksAfterDelay(unwrap(call.receiver)) : undefined;
	return earlier && [...earlier, ...call!.args];
}

/** What a call starts, that will call back later. */
function startedBy({ checker, cleanability }: Project, node: ts.CallExpression): Start | undefined {
	if (node.expression.getText() === "task.delay" || callbacksAfterDelay(node)) return "delay";
	if (threadBodyOf(checker, node)) return "thread";
	if (isSubscription(checker, node)) return "subscription";
	if (!/connect|once|observe|^on[A-Z]/i.test(asMethodCall(node)?.method ?? "")) return undefined;
	// A Trove or a Janitor that is handed the signal keeps the connection.
	if (node.arguments.some((argument) => checker.getTypeAtLocation(argument).getProperty("Connect"))) return undefined;
	return cleanability.isConnection(checker.getTypeAtLocation(node)) ? "connection" : undefined;
}

function suggestMark(node: ts.CallExpression, messageId: "mark" | "cancel"): Array<Suggestion<"mark" | "cancel">> {
	// `_markTrash` refuses the nil that `signal?.Connect` may give.
	if (ts.isOptionalChain(node)) return [];
	return [
		{
			messageId,
			edits: [
				[node.getStart(), "this._markTrash("],
				[node.end, ")"],
			],
		},
	];
}

/** The line break and the indent before a node, or a space if it does not start its line. */
function spaceBefore(node: ts.Node): string {
	return /\r?\n[\t ]*$/.exec(node.getFullText().slice(0, node.getLeadingTriviaWidth()))?.[0] ?? " ";
}

function suggestSwitch({ node, levels }: ClassModel): Array<Suggestion<"usable">> {
	// If a parent sets the switch as a field, that would win over a static, so there is no suggestion.
	if (levels.some(({ switches }) => switches.has("UsableAfterDestroy"))) return [];
	const [first] = node.members;
	return [{ messageId: "usable", edits: [[first.pos, `${spaceBefore(first)}static UsableAfterDestroy = true;`]] }];
}

/** Adds a line that unbinds, where the name can be written a second time and mean the same. */
function suggestUnbind(
	checker: ts.TypeChecker,
	node: ts.CallExpression,
	call: MethodCall,
	unbinder: string,
): Array<Suggestion<"unbind">> {
	const statement = node.parent;
	if (
		!ts.isExpressionStatement(statement) ||
		!ts.isBlock(statement.parent) ||
		stringOf(checker, call.args[0]) === undefined
	)
		return [];
	const line = `this._markTrash(() => ${call.receiver.getText()}.${unbinder}(${call.args[0].getText()}));`;
	const semicolon = statement.getText().endsWith(";") ? "" : ";";
	return [{ messageId: "unbind", edits: [[statement.end, `${semicolon}${spaceBefore(statement)}${line}`]] }];
}

export const noDroppedConnection = defineRule({
	description: "Keep or mark each connection, subscription, thread and delay whose callback uses the object",
	hasSuggestions: true,
	messages: {
		outlives:
			"Nothing disconnects this, so its handler will outlive the object, and throw when it uses it after Destroy. Write this._markTrash(...) around it.",
		lingers:
			"Nothing disconnects this, so its handler will outlive the object. Write this._markTrash(...) around it.",
		firedByDestroy:
			"Destroy fires this signal, and in Deferred mode the handler runs afterwards, and throws. Write this._markTrash(...) around it.",
		delayed:
			"Nothing cancels this delay, so its callback will throw if the object is destroyed first. Write this._markTrash(...) around it to cancel it, or add static UsableAfterDestroy = true to let it finish.",
		waiting:
			"Nothing cancels this thread, and it uses the object after a wait, so it will throw if the object is destroyed meanwhile. Write this._markTrash(...) around it to cancel it, or test this.Destroyed after each wait.",
		waitingAsync:
			"This async function uses the object after a wait, so it will throw if the object is destroyed meanwhile. Cancelling does not stop it, so test this.Destroyed after each wait.",
		bound: "Nothing unbinds this, so its callback will outlive the object. Mark a function that calls {{unbinder}}, with this._markTrash.",
		unbind: "Have Destroy unbind it.",
		mark: "Have Destroy disconnect it.",
		cancel: "Have Destroy cancel it.",
		usable: "Add static UsableAfterDestroy = true: the callback runs after Destroy too.",
	},
	check(model, project, report) {
		if (model.isSingleton) return;
		const { checker } = project;
		walkObjectCode(model.node, (node) => {
			if (!ts.isCallExpression(node)) return;
			const [callee, call] = [unwrap(node.expression), asMethodCall(node)];
			const unbinder = call && missingUnbinder(project, model, call);
			if (unbinder !== undefined && readHandler(checker, node.arguments).uses.length > 0)
				return report(callee, "bound", { unbinder }, suggestUnbind(checker, node, call!, unbinder));

			const start = startedBy(project, node);
			const handler = start && readHandler(checker, callbacksAfterDelay(node) ?? node.arguments);
			if (!handler || handler.uses.length === 0 || !isDropped(checker, node, handler)) return;

			const throws = !model.isUsableAfterDestroy && throwsAfterDestroy(project, handler);
			if (start === "delay" && throws) {
				report(callee, "delayed", {}, [...suggestMark(node, "cancel"), ...suggestSwitch(model)]);
			} else if (start === "delay" || start === "thread") {
				const body = threadBodyOf(checker, node);
				if (!body || model.isUsableAfterDestroy || usesAfterWait(project, model, body).length === 0) return;
				if (hasModifier(body, ts.ModifierFlags.Async)) report(callee, "waitingAsync", {});
				else report(callee, "waiting", {}, suggestMark(node, "cancel"));
			} else if (!call || !Lifetimes.of(project, model).goesWithObject(call.receiver)) {
				if (call && endsOwnTween(project, model, call)) return;
				report(callee, throws ? "outlives" : "lingers", {}, suggestMark(node, "mark"));
			} else if (throws && firesOnDestroy(checker, call)) {
				report(callee, "firedByDestroy", {}, suggestMark(node, "mark"));
			}
		});
	},
});
