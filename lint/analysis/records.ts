/** Finds what the records in a field are handed. Owning their table would destroy that too. */
import ts from "typescript";
import { Lifetimes } from "./lifetimes";
import { contentsOf } from "./origins";
import type { Project } from "./project";
import { localValue, resultsOf } from "./sources";
import { asMethodCall, branchesOf, entriesOf, unwrap } from "./syntax";
import type { Value } from "./values";

/** The tables that go into a value as it is made, or that it is taken from. */
function tablesIn(project: Project, value: ts.Expression): ts.Expression[] {
	const [call, local] = [asMethodCall(value), localValue(project, value)];
	const callback = call?.method === "map" ? call.args[0] : undefined;
	if (callback && ts.isArrowFunction(callback)) return resultsOf(callback);
	return local ? [local] : (contentsOf(value) ?? []);
}

/** The first key of a record that is given an Instance or an object which is not plainly the holder's own. */
export function findHandedKey(project: Project, values: Value[]): string | undefined {
	const { checker, fates } = project;
	for (const { node, holder } of values) {
		const lifetimes = Lifetimes.of(project, holder);
		const isHanded = (part: ts.Expression): boolean => {
			const type = checker.getTypeAtLocation(part);
			const isTaken =
				fates.sweeps(type) === "surely" || fates.hiddenClass(type) || fates.leftoverOf(type) === "object";
			return (
				Boolean(isTaken) &&
				!fates.isConnection(type) &&
				!lifetimes.isOwn(part) &&
				!lifetimes.goesWithObject(part)
			);
		};
		const tables = new Set(ts.isExpression(node) ? [unwrap(node)] : []);
		for (const table of tables) {
			for (const [key, part] of ts.isObjectLiteralExpression(table) ? entriesOf(checker, table) : [])
				if (branchesOf(part).some(isHanded)) return key;
			for (const inner of tablesIn(project, table).flatMap(branchesOf)) tables.add(unwrap(inner));
		}
	}
	return undefined;
}
