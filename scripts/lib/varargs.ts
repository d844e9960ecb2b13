/**
 * The one place where the module means something other than what roblox-ts emitted. The compiler collects a rest
 * parameter into an array, which loses trailing nils and allocates on every call. One that is named `varargs`
 * becomes Luau's own `...`, and so do a call's spread results.
 */
import ts from "typescript";
import { ToolError } from "./tools";

const NAME = "varargs";

function isRest(node: ts.Node): boolean {
	return ts.isParameter(node) && node.dotDotDotToken !== undefined && node.name.getText() === NAME;
}

/** Luau's `...` belongs to the innermost function, and gives all its values only as a call's last argument. */
function isPassedOn(use: ts.Node): boolean {
	const call = use.parent.parent;
	if (!ts.isSpreadElement(use.parent) || !ts.isCallExpression(call)) return false;
	const owner = ts.findAncestor(use, (node) => ts.isFunctionLike(node) || ts.isClassLike(node));
	return call.arguments.at(-1) === use.parent && ts.isFunctionLike(owner) && owner.parameters.some(isRest);
}

/** Refuses a TypeScript file that uses `varargs` in a way that `...` cannot stand for. */
export function checkVarargs(file: string, source: string): void {
	const root = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
	const visit = (node: ts.Node): void => {
		if (ts.isIdentifier(node) && node.text === NAME && !isRest(node.parent) && !isPassedOn(node)) {
			const line = root.getLineAndCharacterOfPosition(node.getStart()).line + 1;
			throw new ToolError(
				`${file}:${line}: ${NAME} can only be a rest parameter, spread as a last argument in its own function. ` +
					`Keep the values with pack(...${NAME}).`,
			);
		}
		node.forEachChild(visit);
	};
	visit(root);
}

/** Rewrites a module whose source has passed `checkVarargs`, and whose strings are hidden. */
export function useVarargs(id: string, code: string): string {
	const rewritten = code
		.replace(/^\t*local varargs = \{ \.\.\. \}\n/gm, "")
		.replace(/(?<![\w.:])unpack\(varargs\)(?=\)|$)/gm, "...")
		.replace(/(?<![\w.:])unpack\(\{ ([\w.]+\([^()]*\)) \}\)(?=\)|$)/gm, "$1");
	const leftover = /^.*(?:\bvarargs\b|\bunpack\(\{|= \.\.\.$).*/m.exec(rewritten);
	if (leftover) {
		throw new ToolError(
			`${id} has a spread that would lose trailing nils: ${leftover[0].trim()}\n` +
				"Spread into a plain function, and give a spread call only names and literals as its arguments.",
		);
	}
	return rewritten;
}
