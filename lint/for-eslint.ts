/** Wraps a rule so that ESLint can run it. */
import type { TSESLint } from "@typescript-eslint/utils";
import { name as PACKAGE } from "../package.json";
import { Project } from "./analysis/project";
import { DECORATOR_MESSAGES, NO_DECORATORS } from "./decorators";
import type { Report, Rule } from "./rule";

const NO_TYPES =
	"Classify's rules need type information, and check nothing without it. Use typescript-eslint's parser, with parserOptions: { projectService: true }.";

/**
 * The first rule and file to report NO_TYPES. Only they go on reporting it, so that it shows once and stays visible in
 * an editor.
 */
let firstToAsk: string | undefined;

export function forESLint<Id extends string>(rule: Rule<Id>): TSESLint.RuleModule<Id | "noTypes" | "noDecorators"> {
	const { description, hasSuggestions, messages, check } = rule;
	return {
		meta: {
			type: "problem",
			docs: { description },
			hasSuggestions,
			messages: { ...messages, noTypes: NO_TYPES, noDecorators: NO_DECORATORS },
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
						if ((firstToAsk ??= self) === self) context.report({ node, messageId: "noTypes" });
					},
				};
			}

			let hasAskedForDecorators = false;
			const report: Report<Id> = (node, messageId, data, suggestions = []) => {
				const [start, end] = [node.getStart(), node.end].map((index) => sourceCode.getLocFromIndex(index));
				if (
					!program.getCompilerOptions().experimentalDecorators &&
					suggestions[0]?.messageId in DECORATOR_MESSAGES
				) {
					// Without `experimentalDecorators`, a suggested decorator would not compile.
					suggestions = [];
					if (!hasAskedForDecorators) context.report({ loc: { start, end }, messageId: "noDecorators" });
					hasAskedForDecorators = true;
				}
				const suggest = suggestions.map(({ messageId, edits }) => ({
					messageId,
					data,
					fix: (fixer: TSESLint.RuleFixer) =>
						edits.map(([position, text, end = position]) => fixer.replaceTextRange([position, end], text)),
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
