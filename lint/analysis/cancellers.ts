/** The functions that end something, which Destroy calls only if it is told to. */
import ts from "typescript";
import { endingsIn } from "./endings";
import { contains } from "./flow";
import { isSubscription } from "./handlers";
import { Lifetimes } from "./lifetimes";
import { isWhollyMade } from "./origins";
import type { Project } from "./project";
import { branchesOf, itemsOf, variableOf, writtenOut } from "./syntax";
import type { Value } from "./values";

const TIMERS = /^set(Timeout|Interval|Countdown)$/;

/** What a value may be, or for a table what it starts with. */
function candidatesOf({ checker }: Project, { node }: Value): ts.Expression[] {
	const items = ts.isExpression(node) ? itemsOf(checker, node).flatMap(branchesOf) : [];
	return items.flatMap((item) => branchesOf(writtenOut(checker, item))).map((item) => writtenOut(checker, item));
}

/** Whether a function is written to disconnect, cancel or destroy a local of the class's that nothing else ends. */
function endsLocal(project: Project, { holder }: Value, node: ts.Expression): boolean {
	if (!ts.isArrowFunction(node) || node.parameters.length > 0) return false;
	return endingsIn(node.body).some(({ subject, by }) => {
		const variable = variableOf(project.checker, subject);
		if (!variable || contains(node, variable) || !project.modelAround(variable) || by === "call" || by === "drop")
			return false;
		const isOwn = /^(disconnect|cancel)$/i.test(by) || isWhollyMade(project, subject);
		return isOwn && !Lifetimes.of(project, holder).goesWithObject(subject);
	});
}

/** The values that are such functions. One that the class writes itself counts only if all that it writes there do. */
export function cancellersAmong(project: Project, values: Value[]): Value[] {
	const written = values.flatMap((value) =>
		candidatesOf(project, value)
			.filter((node) => ts.isArrowFunction(node) && node.body.getText() !== "{}")
			.map((node) => ({ value, ends: endsLocal(project, value, node) })),
	);
	const own = written.every(({ ends }) => ends) ? written.map(({ value }) => value) : [];
	const subscribes = (node: ts.Node): boolean => isSubscription(project.checker, node, TIMERS);
	return values.filter((value) => own.includes(value) || candidatesOf(project, value).some(subscribes));
}
