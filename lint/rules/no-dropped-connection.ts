import ts from "typescript";
import type { ClassModel } from "../analysis/class-model";
import { isDropped } from "../analysis/dropping";
import { isSubscription, readHandler, throwsAfterDestroy } from "../analysis/handlers";
import { Lifetimes } from "../analysis/lifetimes";
import type { Project } from "../analysis/project";
import { asMethodCall, type MethodCall, stringOf, unwrap, walkObjectCode, writtenOut } from "../analysis/syntax";
import { defineRule, type Suggestion } from "../rule";

/** The signals that cleaning an Instance fires. In Deferred mode their handlers run after Destroy has returned. */
const PARTING_SIGNALS = new Set([
	"AncestryChanged",
	"Changed",
	"ChildRemoved",
	"Completed",
	"DescendantRemoving",
	"Destroying",
	"Ended",
	"Stopped",
]);

function firesOnDestroy(checker: ts.TypeChecker, { receiver }: MethodCall): boolean {
	const signal = unwrap(receiver);
	if (checker.getTypeAtLocation(signal).getNonNullableType().symbol?.name !== "RBXScriptSignal") return false;
	const getter = asMethodCall(signal);
	if (getter) return stringOf(checker, getter.args[0]) === "Parent";
	if (!ts.isPropertyAccessExpression(signal) || !PARTING_SIGNALS.has(signal.name.text)) return false;
	// A value's `Changed` is only for its Value.
	return signal.name.text !== "Changed" || !checker.getTypeAtLocation(signal.expression).getProperty("Value");
}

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

type Start = "connection" | "subscription" | "delay";

/** What a call starts, that will call back later. */
function startedBy({ checker, fates }: Project, node: ts.CallExpression): Start | undefined {
	if (node.expression.getText() === "task.delay") return "delay";
	if (isSubscription(checker, node)) return "subscription";
	if (!/connect|once|observe|^on[A-Z]/i.test(asMethodCall(node)?.method ?? "")) return undefined;
	// A Trove or a Janitor that is handed the signal keeps the connection.
	if (node.arguments.some((argument) => checker.getTypeAtLocation(argument).getProperty("Connect"))) return undefined;
	return fates.isConnection(checker.getTypeAtLocation(node)) ? "connection" : undefined;
}

function suggestMark(node: ts.CallExpression, messageId: "mark" | "cancel"): Array<Suggestion<"mark" | "cancel">> {
	// `_markTrash` refuses the nil that `signal?.Connect` may give.
	if (ts.isOptionalChain(node)) return [];
	return [
		{
			messageId,
			insertions: [
				[node.getStart(), "this._markTrash("],
				[node.end, ")"],
			],
		},
	];
}

function suggestSwitch({ node, levels }: ClassModel): Array<Suggestion<"usable">> {
	// A static would lose to a parent's field.
	if (levels.some(({ switches }) => switches.has("UsableAfterDestroy"))) return [];
	const [first] = node.members;
	const space = /\r?\n[\t ]*$/.exec(first.getFullText().slice(0, first.getLeadingTriviaWidth()))?.[0] ?? " ";
	return [{ messageId: "usable", insertions: [[first.pos, `${space}static UsableAfterDestroy = true;`]] }];
}

export const noDroppedConnection = defineRule({
	description: "Keep or mark each connection, subscription and delay whose callback uses the object",
	hasSuggestions: true,
	messages: {
		outlives:
			"Nothing disconnects this, so its handler will outlive the object, and throw when it uses it after Destroy. Write this._markTrash(...) around it.",
		lingers:
			"Nothing disconnects this, so its handler will outlive the object. Write this._markTrash(...) around it.",
		parting:
			"Destroy fires this signal, and in Deferred mode the handler runs afterwards, and throws. Write this._markTrash(...) around it.",
		delayed:
			"Nothing cancels this delay, so its callback will throw if the object is destroyed first. Write this._markTrash(...) around it to cancel it, or add static UsableAfterDestroy = true to let it finish.",
		mark: "Have Destroy disconnect it.",
		cancel: "Have Destroy cancel it.",
		usable: "Add static UsableAfterDestroy = true: the callback runs after Destroy too.",
	},
	check(model, project, report) {
		if (model.isSingleton) return;
		const { checker } = project;
		walkObjectCode(model.node, (node) => {
			if (!ts.isCallExpression(node)) return;
			const start = startedBy(project, node);
			const handler = start && readHandler(checker, node.arguments);
			if (!handler || handler.uses.length === 0 || !isDropped(checker, node, handler)) return;

			const throws = !model.isUsableAfterDestroy && throwsAfterDestroy(project, handler);
			const [callee, call] = [unwrap(node.expression), asMethodCall(node)];
			if (start === "delay") {
				if (throws) report(callee, "delayed", {}, [...suggestMark(node, "cancel"), ...suggestSwitch(model)]);
			} else if (!call || !Lifetimes.of(project, model).goesWithObject(call.receiver)) {
				if (call && endsOwnTween(project, model, call)) return;
				report(callee, throws ? "outlives" : "lingers", {}, suggestMark(node, "mark"));
			} else if (throws && firesOnDestroy(checker, call)) {
				report(callee, "parting", {}, suggestMark(node, "mark"));
			}
		});
	},
});
