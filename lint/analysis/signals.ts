/** Which of the engine's signals fire because an Instance is cleaned. */
import ts from "typescript";
import { asMethodCall, type MethodCall, stringOf, unwrap } from "./syntax";

/** The signals that cleaning an Instance fires. In Deferred mode their handlers run after Destroy has returned. */
const FIRED_BY_DESTROY = new Set([
	"AncestryChanged",
	"Changed",
	"ChildRemoved",
	"Completed",
	"DescendantRemoving",
	"Destroying",
	"Ended",
	"Stopped",
]);

export function firesOnDestroy(checker: ts.TypeChecker, { receiver }: MethodCall): boolean {
	const signal = unwrap(receiver);
	if (checker.getTypeAtLocation(signal).getNonNullableType().symbol?.name !== "RBXScriptSignal") return false;
	const getter = asMethodCall(signal);
	if (getter) return stringOf(checker, getter.args[0]) === "Parent";
	if (!ts.isPropertyAccessExpression(signal) || !FIRED_BY_DESTROY.has(signal.name.text)) return false;
	// On a value object such as an IntValue, `Changed` fires only for its Value.
	return signal.name.text !== "Changed" || !checker.getTypeAtLocation(signal.expression).getProperty("Value");
}
