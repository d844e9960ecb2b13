/** What a rule is. It knows only TypeScript's tree, so that ESLint and the command can both run it. */
import type ts from "typescript";
import type { ClassModel } from "./analysis/class-model";
import type { Project } from "./analysis/project";

/** A suggested fix: each piece of text, and where it goes. With an `end`, it replaces the code up to there. */
export interface Suggestion<Id extends string> {
	readonly messageId: Id;
	readonly edits: ReadonlyArray<readonly [position: number, text: string, end?: number]>;
}

export type Report<Id extends string> = (
	node: ts.Node,
	messageId: Id,
	data: Record<string, string>,
	suggestions?: Array<Suggestion<Id>>,
) => void;

export interface Rule<Id extends string> {
	readonly description: string;
	readonly hasSuggestions: boolean;
	readonly messages: Record<Id, string>;
	check(model: ClassModel, project: Project, report: Report<Id>): void;
}

export function defineRule<Id extends string>(rule: Rule<Id>): Rule<Id> {
	return rule;
}
