import path from "node:path";
import ts from "typescript";
import type { ClassModel } from "../analysis/class-model";
import { type Field, ownershipDecorator } from "../analysis/declarations";
import { codeAround } from "../analysis/flow";
import { Lifetimes } from "../analysis/lifetimes";
import { asHandover } from "../analysis/marks";
import { isBaseField } from "../analysis/origins";
import type { Project } from "../analysis/project";
import { findHandedKey, findOwnPaths } from "../analysis/records";
import {
	accessedName,
	asMemberRead,
	declarationOfMember,
	isAssignment,
	isStatic,
	isThis,
	ownFieldName,
	unwrap,
	walkObjectCode,
	writtenOut,
} from "../analysis/syntax";
import { isNeverFilled } from "../analysis/unfilled";
import { type Value, valuesOf } from "../analysis/values";
import { DECORATOR_MESSAGES, quotePaths, suggestDecorators } from "../decorators";
import { defineRule, type Report } from "../rule";

/**
 * Whether the class makes another camera the current one, and does not put the field's camera back as it is destroyed.
 */
function replacesCamera(project: Project, holder: ClassModel, store: string): boolean {
	let [replaces, restores] = [false, false];
	for (const { owner } of holder.levels) {
		walkObjectCode(owner, (node) => {
			if (!isAssignment(node) || accessedName(node.left) !== "CurrentCamera") return;
			const code = codeAround(node)!;
			const runsOnDestroy = ts.isMethodDeclaration(code)
				? /^(_onDestroy|Destroy)$/.test(code.name.getText())
				: asHandover(project.checker, code.parent)?.item === code;
			if (ownFieldName(unwrap(node.right)) !== store) replaces = true;
			else if (runsOnDestroy) restores = true;
		});
	}
	return replaces && !restores;
}

/**
 * Whether the sweep leaves the value for where it comes from: the current camera, a static, or what a mixin's base
 * holds.
 */
function isShared(project: Project, { node, holder }: Value, store: string): boolean {
	if (!ts.isExpression(node)) return false;
	const read = asMemberRead(project.checker, writtenOut(project.checker, node));
	if (!read) return false;
	if (read.name === "CurrentCamera") return !replacesCamera(project, holder, store);
	const member = declarationOfMember(project.checker, read);
	const owner = project.modelAround(member);
	if (owner) return isStatic(member!) && holder.levels.includes(owner.own);
	return isThis(read.holder) && isBaseField(project, member);
}

/**
 * Whether a hook destroys the value, or sets the field to undefined. Only stopping it is not enough, as it may be
 * borrowed and the sweep would still destroy it.
 */
function isEndedByHook({ holder, type }: Value, store: string): boolean {
	const isConnection = !type.getNonNullableType().getProperty("Destroy");
	return holder
		.endingsOf(store)
		.some((by) => by === "Destroy" || by === "drop" || (by === "Disconnect" && isConnection));
}

function describeOrigin(field: Field, node: ts.Node): string {
	if (node === field) return ts.isParameter(field) ? "it is a parameter" : "nothing in sight fills it";
	const file = node.getSourceFile();
	const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
	return `see line ${line}${file === field.getSourceFile() ? "" : ` of ${path.basename(file.fileName)}`}`;
}

/** Reports a field that is owned altogether, if its records have a part that the class was handed. */
function checkOwnedRecords(
	project: Project,
	field: Field,
	values: Value[],
	report: Report<"part" | "onlyPart" | "narrow">,
): void {
	const key = findHandedKey(project, values);
	if (key === undefined) return;
	const type = project.checker.getTypeAtLocation(field);
	const [own, data] = [findOwnPaths(project, type, values), { field: field.name.getText(), key }];
	if (own.length === 0) {
		const handed =
			project.cleanability.recordPartsOf(type).find(({ member }) => member.name === key)?.path ?? `*.${key}`;
		return report(field.name, "onlyPart", { ...data, paths: quotePaths([handed]) });
	}
	const [decorator, paths] = [ownershipDecorator(project.checker, field), quotePaths(own)];
	report(
		field.name,
		"part",
		{ ...data, paths },
		decorator && [{ messageId: "narrow", edits: [[decorator.end, `(${paths})`]] }],
	);
}

export const declareSweptFields = defineRule({
	description: "Declare each field that Destroy would clean, unless the class plainly makes its value",
	hasSuggestions: true,
	messages: {
		swept: "Destroy will clean {{field}}, which this class may not have made ({{origin}}). Write @Classify.borrowed if anything else uses it, or @Classify.owned if not.",
		untyped:
			"Destroy will clean {{field}} if it holds an Instance, a connection or an object, which its type allows ({{origin}}). Write @Classify.borrowed if anything else uses it, or @Classify.owned if not.",
		hidden: "Destroy will clean {{field}} if it holds a {{class}}, which its type allows ({{origin}}). Write @Classify.borrowed if anything else uses it, or @Classify.owned if not.",
		part: "Destroy will clean what {{field}} has under {{key}}, which this class may not have made. Write @Classify.owned({{paths}}) to own only the parts that it makes. If {{key}} is handed over, give that a path too.",
		onlyPart:
			"Destroy will clean what {{field}} has under {{key}}, which this class may not have made. Write @Classify.borrowed if anything else uses that. If it is handed over, say so with its path: @Classify.owned({{paths}}).",
		narrow: "Own only {{paths}}: Destroy leaves the rest of {{field}}.",
		...DECORATOR_MESSAGES,
	},
	check(model, project, report) {
		if (model.isSingleton) return;
		const { checker, cleanability } = project;
		for (const [store, field] of model.ownFields()) {
			const ownership = model.ownershipOf(store);
			if (ownership === true) checkOwnedRecords(project, field, valuesOf(project, model, store), report);
			if (ownership !== undefined) continue;
			const values = valuesOf(project, model, store).filter(({ isInsertion }) => !isInsertion);
			// No code in the program fills this field, so a framework or Luau code is taken to.
			const isEmpty = values.every(({ type }) => type.flags & ts.TypeFlags.Undefined);
			if (isEmpty && !model.onlyRestates(field) && !isNeverFilled(project, model, store, field))
				values.push({ node: field, type: checker.getTypeAtLocation(field), holder: model, isInsertion: false });

			const guess = values.find(
				(value) =>
					value.holder.isSweepOn &&
					cleanability.sweeps(value.type) &&
					!Lifetimes.of(project, value.holder).isOwn(value.node) &&
					!Lifetimes.of(project, value.holder).isDeclaredOrMarked(store, value) &&
					!isEndedByHook(value, store) &&
					!isShared(project, value, store),
			);
			if (!guess) continue;
			const hidden = cleanability.hiddenClass(guess.type);
			report(
				field.name,
				cleanability.sweeps(guess.type) === "surely" ? "swept" : hidden ? "hidden" : "untyped",
				{
					field: field.name.getText(),
					class: hidden?.name?.text ?? "class of the game's",
					origin: describeOrigin(field, guess.node),
				},
				suggestDecorators(checker, field, ["borrowed", "owned"]),
			);
		}
	},
});
