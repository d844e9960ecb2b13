/** ESLint's comments that switch a rule off, read as ESLint reads them, so that one comment serves both. */
import ts from "typescript";

interface Directive {
	readonly kind: string;
	/** The rules that it names. An empty list means all of them. */
	readonly rules: string[];
	readonly position: number;
	/** The line that it applies to, if it applies to a single line. */
	readonly line?: number;
}

const DIRECTIVE = /^eslint(?:-(enable|disable|disable-line|disable-next-line))?(?:\s+([^]*))?$/;

/**
 * A file's comments. It goes by the tokens, since text that looks like a comment may be in a string, a template or JSX.
 */
function commentsOf(file: ts.SourceFile): ts.CommentRange[] {
	const found = new Map<number, ts.CommentRange>();
	function visit(node: ts.Node): void {
		if (ts.isJSDoc(node) || ts.isJsxText(node)) return;
		if (!ts.isToken(node)) return node.getChildren(file).forEach(visit);
		for (const read of [ts.getTrailingCommentRanges, ts.getLeadingCommentRanges])
			for (const comment of read(file.text, node.pos) ?? []) found.set(comment.pos, comment);
	}
	if (file.text.includes("eslint")) visit(file);
	return [...found.values()].sort((a, b) => a.pos - b.pos);
}

function readDirective(file: ts.SourceFile, { kind: syntax, pos, end }: ts.CommentRange): Directive[] {
	const isBlock = syntax === ts.SyntaxKind.MultiLineCommentTrivia;
	const [text] = file.text.slice(pos + 2, isBlock ? end - 2 : end).split(/\s-{2,}\s/);
	const match = DIRECTIVE.exec(text.trim());
	if (!match) return [];
	const [, kind = "configure", list = ""] = match;
	const [first, last] = [pos, end].map((position) => file.getLineAndCharacterOfPosition(position).line);
	const line = kind === "disable-line" ? first : kind === "disable-next-line" ? last + 1 : undefined;
	if ((line === undefined && !isBlock) || (kind === "disable-line" && first !== last)) return [];
	if (kind === "configure") {
		const off = list.matchAll(/([\w/-]+)["']?\s*:\s*\[?\s*["']?(?:off|0)\b/g);
		return [...off].map(([, rule]) => ({ kind, rules: [rule], position: pos }));
	}
	const rules = list.split(",").map((name) => name.trim().replace(/^(["'])([^]*)\1$/, "$2"));
	return [{ kind, rules: rules.filter((name) => name !== ""), position: pos, line }];
}

/** Returns a test of whether the file's comments silence a rule's report at a position. */
export function readDirectives(file: ts.SourceFile): (rule: string, position: number) => boolean {
	const all = commentsOf(file).flatMap((comment) => readDirective(file, comment));
	return (rule, position) => {
		const { line } = file.getLineAndCharacterOfPosition(position);
		const directives = all.filter(({ rules }) => rules.length === 0 || rules.includes(rule));
		const toggles = directives.filter((it) => it.line === undefined && it.position <= position);
		return (
			toggles.at(-1)?.kind === "disable" || directives.some((it) => it.line === line || it.kind === "configure")
		);
	};
}
