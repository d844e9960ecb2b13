/** Tells the parts of a field's records that the class makes from those that it is handed. */
import ts from "typescript";
import { accessesNamed } from "./accesses";
import type { ClassModel } from "./class-model";
import type { RecordPart } from "./cleanability";
import { needsNoCleaning } from "./contents";
import { isSubscription } from "./handlers";
import { Lifetimes } from "./lifetimes";
import { contentsOf, isWhollyMade } from "./origins";
import type { Project } from "./project";
import { localValue, resultsOf } from "./sources";
import {
	asMethodCall,
	branchesOf,
	declarationOf,
	entriesOf,
	isAccess,
	isAssignment,
	unwrap,
	writtenOut,
} from "./syntax";
import { isEmptyCollection } from "./unfilled";
import type { Value } from "./values";
import { insertedBy } from "./writes";

/**
 * The expressions, one step back, that may hold a value's records: a literal's contents, a local's initializer, or what
 * `map` returns.
 */
function tablesIn(project: Project, value: ts.Expression): ts.Expression[] {
	const [call, local] = [asMethodCall(value), localValue(project, value)];
	const callback = call?.method === "map" ? call.args[0] : undefined;
	if (callback && ts.isArrowFunction(callback)) return resultsOf(callback);
	return local ? [local] : (contentsOf(value) ?? []);
}

/** What is written under one key of a record. */
interface Entry {
	readonly key: string;
	readonly part: ts.Expression;
	readonly holder: ClassModel;
}

/** The entries of the records that a field is given, as far as those are written out. */
function entriesIn(project: Project, values: Value[]): Entry[] {
	return values.flatMap(({ node, holder }) => {
		const entries: Entry[] = [];
		const tables = new Set(ts.isExpression(node) ? [unwrap(node)] : []);
		for (const table of tables) {
			for (const [key, value] of ts.isObjectLiteralExpression(table) ? entriesOf(project.checker, table) : [])
				entries.push(...branchesOf(value).map((part) => ({ key, part, holder })));
			for (const inner of tablesIn(project, table).flatMap(branchesOf)) tables.add(unwrap(inner));
		}
		return entries;
	});
}

/** The first key of a record that is given an Instance or an object which is not plainly the holder's own. */
export function findHandedKey(project: Project, values: Value[]): string | undefined {
	const { checker, cleanability } = project;
	return entriesIn(project, values).find(({ part, holder }) => {
		const [type, lifetimes] = [checker.getTypeAtLocation(part), Lifetimes.of(project, holder)];
		const isTaken =
			cleanability.sweeps(type) === "surely" ||
			cleanability.hiddenClass(type) ||
			cleanability.leftoverOf(type) === "object";
		return (
			Boolean(isTaken) &&
			!cleanability.isConnection(type) &&
			!lifetimes.isOwn(part) &&
			!lifetimes.goesWithObject(part)
		);
	})?.key;
}

/** What the program stores under a record's key after the record is made. */
function laterValues({ checker, program }: Project, { member }: RecordPart): ts.Expression[] {
	return accessesNamed(program, member.name)
		.filter((access) => member.valueDeclaration && declarationOf(checker, access) === member.valueDeclaration)
		.flatMap((access) => {
			const { parent } = access;
			if (isAssignment(parent) && parent.left === access) return branchesOf(parent.right);
			const call = isAccess(parent) ? asMethodCall(parent.parent) : undefined;
			return call ? [...insertedBy(call)] : [];
		});
}

/** The paths to the parts of a field's records that the class plainly makes, wherever it fills them. */
export function findOwnPaths(project: Project, type: ts.Type, values: Value[]): string[] {
	const { checker, cleanability } = project;
	// A record that was handed over as it is may have anything in it.
	const isOpaque = ({ node, type: held }: Value): boolean =>
		cleanability.recordPartsOf(held).length > 0 &&
		!isEmptyCollection(node) &&
		entriesIn(project, [{ ...values[0], node }]).length === 0;
	if (values.some(isOpaque)) return [];
	const entries = entriesIn(project, values);
	const isOwn = (part: ts.Expression): boolean =>
		checker.getTypeAtLocation(part).getCallSignatures().length > 0
			? isSubscription(checker, writtenOut(checker, part))
			: isWhollyMade(project, part);
	const paths = cleanability.recordPartsOf(type).filter((recordPart) => {
		const written = entries.filter(({ key }) => key === recordPart.member.name).map(({ part }) => part);
		const given = [...written, ...laterValues(project, recordPart)].filter(
			(part) => part.getText() !== "undefined",
		);
		return given.length > 0 && given.every(isOwn);
	});
	return [...new Set(paths.map(({ path }) => path))];
}

/** Whether every value under a path's last key goes with the object already, so that the path is not needed. */
export function isCleanedAnyway(project: Project, path: string, values: Value[]): boolean {
	const entries = entriesIn(project, values).filter(({ key }) => key === path.split(".").at(-1));
	return entries.length > 0 && entries.every(({ part, holder }) => needsNoCleaning(project, holder, part));
}
