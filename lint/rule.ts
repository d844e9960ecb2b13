/** What the rules share: finding Classify's classes in a file, and reporting on TypeScript's nodes. */
import type { TSESLint } from "@typescript-eslint/utils";
import type ts from "typescript";
import { name as PACKAGE } from "../package.json";
import type { ClassModel } from "./analysis/class-model";
import { Project } from "./analysis/project";

/** A suggestion that only adds text: each piece, and where it goes. */
export interface Suggestion<Id extends string> {
	readonly messageId: Id;
	readonly insertions: ReadonlyArray<readonly [position: number, text: string]>;
}

export type Report<Id extends string> = (
	node: ts.Node,
	messageId: Id,
	data: Record<string, string>,
	suggestions?: Array<Suggestion<Id>>,
) => void;

interface Definition<Id extends string> {
	readonly description: string;
	readonly hasSuggestions: boolean;
	readonly messages: Record<Id, string>;
	check(model: ClassModel, project: Project, report: Report<Id>): void;
}

const NO_TYPES =
	"Classify's rules need type information, and check nothing without it. Use typescript-eslint's parser, with parserOptions: { projectService: true }.";

/** The rule and the file that said NO_TYPES. They alone go on saying it, so that an editor keeps showing it. */
let complainant: string | undefined;

export function defineRule<Id extends string>(definition: Definition<Id>): TSESLint.RuleModule<Id | "noTypes"> {
	const { description, hasSuggestions, messages, check } = definition;
	return {
		meta: {
			type: "problem",
			docs: { description },
			hasSuggestions,
			messages: { ...messages, noTypes: NO_TYPES },
			schema: [],
		},
		defaultOptions: [],
		create(context): TSESLint.RuleListener {
			const { sourceCode } = context;
			const { program, esTreeNodeToTSNodeMap } = sourceCode.parserServices ?? {};
			if (!program || !esTreeNodeToTSNodeMap) {
				return {
					[`Literal[value="${PACKAGE}"]`]: (node) => {
						const self = `${context.id} ${context.filename}`;
						if ((complainant ??= self) === self) context.report({ node, messageId: "noTypes" });
					},
				};
			}

			const report: Report<Id> = (node, messageId, data, suggestions = []) => {
				const [start, end] = [node.getStart(), node.end].map((index) => sourceCode.getLocFromIndex(index));
				const suggest = suggestions.map(({ messageId, insertions }) => ({
					messageId,
					data,
					fix: (fixer: TSESLint.RuleFixer) =>
						insertions.map(([position, text]) => fixer.insertTextBeforeRange([position, position], text)),
				}));
				context.report({ loc: { start, end }, messageId, data, suggest });
			};
			return {
				":matches(ClassDeclaration, ClassExpression)[superClass]": (node) => {
					const project = Project.of(program);
					const model = project.modelOf(esTreeNodeToTSNodeMap.get(node));
					if (model) check(model, project, report);
				},
			};
		},
	};
}
