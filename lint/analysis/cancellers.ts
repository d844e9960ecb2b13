/**
 * Finds the cancellers in a field: functions that end something, such as the one that `subscribe` returns. Destroy
 * calls a function only if it is marked or declared owned.
 */
import ts from "typescript";
import { listOf } from "./contents";
import { type Ending, endingsIn } from "./endings";
import { contains } from "./flow";
import { isSubscription } from "./handlers";
import { Lifetimes } from "./lifetimes";
import { isWhollyMade } from "./origins";
import type { Project } from "./project";
import { branchesOf, itemsOf, variableOf, writtenOut } from "./syntax";
import { isEmptyCollection } from "./unfilled";
import type { Value } from "./values";

const CLEANUP_NAMES = /clean|dispos|disconnect|unsub|teardown|cancel|destructor/i;
const TIMERS = /^set(Timeout|Interval|Countdown)$/;

/** The expressions that a value may turn out to be. For a table, they are the items that it starts with. */
function candidatesOf({ checker }: Project, { node }: Value): ts.Expression[] {
	const items = ts.isExpression(node) ? itemsOf(checker, node).flatMap(branchesOf) : [];
	return items.flatMap((item) => branchesOf(writtenOut(checker, item))).map((item) => writtenOut(checker, item));
}

/**
 * Whether a call inside `closure` disconnects, cancels or destroys something that the class made, and that nothing else
 * cleans.
 */
function endsOwnItem(project: Project, { holder }: Value, closure: ts.Node, ending: Ending): boolean {
	// A loop over a local list of connections ends that list.
	const [subject, by] = [listOf(project.checker, ending.subject) ?? ending.subject, ending.by];
	const variable = variableOf(project.checker, subject);
	if (!variable || contains(closure, variable) || !project.modelAround(variable) || by === "drop") return false;
	const isOwn =
		by === "call"
			? isSubscription(project.checker, writtenOut(project.checker, subject), TIMERS)
			: /^(disconnect|cancel)$/i.test(by) || isWhollyMade(project, subject);
	return isOwn && !Lifetimes.of(project, holder).goesWithObject(subject);
}

/** Whether a function disconnects, cancels, destroys or unbinds anything at all. */
function endsAnything(closure: ts.ArrowFunction): boolean {
	return (
		endingsIn(closure.body).some(({ by }) => by !== "call" && by !== "drop") ||
		/\.Unbind\w+\(/.test(closure.getText())
	);
}

/**
 * The values that are cancellers. The result of a subscription always is one. A function that the class writes itself
 * counts if it ends something that the class made, unless the field looks like a list of ordinary callbacks: it also
 * takes functions from other code, it has some that end nothing, and its name does not say that it is for cleanup.
 */
export function cancellersAmong(project: Project, store: string, values: Value[]): Value[] {
	const isCanceller = (node: ts.Node): boolean => isSubscription(project.checker, node, TIMERS);
	const written = values.flatMap((value) =>
		candidatesOf(project, value)
			.filter(ts.isArrowFunction)
			.filter((closure) => closure.body.getText() !== "{}")
			.map((closure) => ({
				value,
				closure,
				endsOwn:
					closure.parameters.length === 0 &&
					endingsIn(closure.body).some((it) => endsOwnItem(project, value, closure, it)),
			})),
	);
	const hasOthersCallbacks = values.some(
		(value) =>
			!isEmptyCollection(value.node) &&
			!candidatesOf(project, value).every((it) => ts.isArrowFunction(it) || isCanceller(it)),
	);
	const isForCleanup =
		CLEANUP_NAMES.test(store) ||
		!hasOthersCallbacks ||
		written.every(({ closure, endsOwn }) => endsOwn || endsAnything(closure));
	const own = isForCleanup ? written.filter(({ endsOwn }) => endsOwn).map(({ value }) => value) : [];
	return values.filter((value) => own.includes(value) || candidatesOf(project, value).some(isCanceller));
}
