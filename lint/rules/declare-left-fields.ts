import ts from "typescript";
import type { Leftover } from "../analysis/cleanability";
import type { Field, Path } from "../analysis/declarations";
import { contains } from "../analysis/flow";
import { type Candidate, candidateFor, REASONS_TO_PASS } from "../analysis/left-fields";
import { Lifetimes } from "../analysis/lifetimes";
import { isWhollyMade } from "../analysis/origins";
import type { Project } from "../analysis/project";
import { findHandedKey, findOwnPaths, isCleanedAnyway } from "../analysis/records";
import { writtenOut } from "../analysis/syntax";
import { type Value, valuesOf } from "../analysis/values";
import { DECORATOR_MESSAGES, quotePaths, suggestDecorators } from "../decorators";
import { defineRule, type Report } from "../rule";

const CONSEQUENCES: Record<Leftover | "subscription", string> = {
	collection: "it does not look inside a table",
	thread: "the thread will go on running",
	promise: "the promise will not be cancelled",
	object: "it does not call a lowercase destroy, or a bare Disconnect",
	subscription: "it does not call a function, so the subscription will go on",
};

/**
 * Whether a field is given a React root that the class makes, and that nothing unmounts. Declaring the field owned does
 * not unmount it.
 */
function leavesRoot(project: Project, store: string, values: Value[]): boolean {
	return values.some((value) => {
		const { node, type, holder, isInsertion } = value;
		if (isInsertion || !ts.isExpression(node) || !type.getProperty("unmount") || !type.getProperty("render"))
			return false;
		const lifetimes = Lifetimes.of(project, holder);
		const isMade = ts.isCallExpression(writtenOut(project.checker, node));
		return isMade && !lifetimes.isHandedOver(store, value) && !lifetimes.isEndedByHand(store, [value]);
	});
}

/** Reports a table of records, if the class does not plainly make all that is in them. Returns whether it is one. */
function reportRecords(
	project: Project,
	field: Field,
	values: Value[],
	report: Report<"records" | "handedRecords" | "ownedParts" | "owned" | "borrowed">,
): boolean {
	const { checker, cleanability } = project;
	const [name, type] = [field.name.getText(), checker.getTypeAtLocation(field)];
	const own = findOwnPaths(project, type, values);
	if (own.length > 0) {
		const suggestions = suggestDecorators(checker, field, ["ownedParts", "borrowed"], own);
		report(field.name, "records", { field: name, paths: quotePaths(own) }, suggestions);
		return true;
	}
	const [parts, key] = [cleanability.recordPartsOf(type), findHandedKey(project, values)];
	const part =
		parts.find(({ member }) => member.name === key) ?? parts.find((it) => cleanability.isCleanable(it.type));
	if (!part) return false;
	const data = { field: name, key: part.member.name, paths: quotePaths([part.path]) };
	report(field.name, "handedRecords", data, suggestDecorators(checker, field, ["borrowed"]));
	return true;
}

/** Reports the parts that the class makes, and that a field's paths leave out. */
function checkPaths(
	project: Project,
	field: Field,
	declared: Path[],
	values: Value[],
	report: Report<"leftOut" | "addPaths">,
): void {
	const covers = ({ text }: Path, path: string): boolean =>
		text.split(".").every((step, index) => step === "*" || step === (path.split(".")[index] ?? step));
	const missing = findOwnPaths(project, project.checker.getTypeAtLocation(field), values).filter(
		(path) => !declared.some((it) => covers(it, path)) && !isCleanedAnyway(project, path, values),
	);
	if (missing.length === 0) return;
	const [paths, last] = [quotePaths(missing), declared.at(-1)?.node];
	const isInDecorator = last !== undefined && contains(field, last);
	report(
		field.name,
		"leftOut",
		{ field: field.name.getText(), paths },
		isInDecorator ? [{ messageId: "addPaths", edits: [[last.end, `, ${paths}`]] }] : [],
	);
}

function reportLeft(
	{ project, field, given, leftover }: Candidate,
	report: Report<"left" | "unmade" | "records" | "handedRecords" | "ownedParts" | "owned" | "borrowed">,
): void {
	// Owning comes first only where the class makes everything. Owning a template that was handed in would destroy it.
	const isOwn = given.length > 0 && given.every(({ node }) => isWhollyMade(project, node));
	const mayMix = !isOwn && given.length > 0 && leftover === "collection";
	if (mayMix && reportRecords(project, field, given, report)) return;
	report(
		field.name,
		isOwn ? "left" : "unmade",
		{ field: field.name.getText(), consequence: CONSEQUENCES[leftover ?? "subscription"] },
		suggestDecorators(project.checker, field, isOwn ? ["owned", "borrowed"] : ["borrowed", "owned"]),
	);
}

export const declareLeftFields = defineRule({
	description: "Declare each field that holds something cleanable which Destroy would leave",
	hasSuggestions: true,
	messages: {
		left: "Destroy will leave {{field}}: {{consequence}}. Write @Classify.owned to have it cleaned, or @Classify.borrowed if that is right.",
		unmade: "Destroy will leave {{field}}: {{consequence}}. This class may not have made what is in it, so write @Classify.borrowed if anything else uses that, or @Classify.owned if not.",
		records:
			"Destroy will leave {{field}}: it does not look inside a table. Write @Classify.owned({{paths}}) to have it clean the parts that this class makes, or @Classify.borrowed to leave them all.",
		handedRecords:
			"Destroy will leave {{field}}: it does not look inside a table. This class may not have made what it has under {{key}}, so write @Classify.borrowed if anything else uses that. If it is handed over, own it by its path: @Classify.owned({{paths}}).",
		leftOut:
			"Destroy will leave a part of {{field}} that this class makes. Add {{paths}} to the paths that it owns.",
		addPaths: "Own {{paths}} too.",
		root: 'Destroy will leave {{field}}: it has no way to unmount a React root. Write this._markTrash(root, "unmount") where it is made.',
		...DECORATOR_MESSAGES,
	},
	check(model, project, report) {
		if (model.isSingleton) return;
		for (const [store, field] of model.ownFields()) {
			const ownership = model.ownershipOf(store);
			if (ownership === false) continue;
			const given = valuesOf(project, model, store).filter(({ type }) => !(type.flags & ts.TypeFlags.Undefined));
			if (leavesRoot(project, store, given)) report(field.name, "root", { field: field.name.getText() });
			if (ownership === undefined) {
				const candidate = candidateFor(project, model, store, field, given);
				if (!REASONS_TO_PASS.some((isReason) => isReason(candidate))) reportLeft(candidate, report);
			} else if (ownership !== true && !Lifetimes.of(project, model).isEndedByHand(store, [])) {
				checkPaths(project, field, ownership, given, report);
			}
		}
	},
});
