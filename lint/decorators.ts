/** The suggestions that put a decorator on a field. */
import ts from "typescript";
import { name as PACKAGE } from "../package.json";
import type { Suggestion } from "./rule";

export const DECORATOR_MESSAGES = {
	borrowed: "Add @Classify.borrowed: Destroy leaves {{field}} alone.",
	owned: "Add @Classify.owned: Destroy cleans {{field}}.",
	ownedParts: "Add @Classify.owned({{paths}}): Destroy cleans those parts of {{field}}, and leaves the rest.",
};

/** Paths as they are written in the decorator's brackets. */
export function quotePaths(paths: string[]): string {
	return paths.map((path) => `"${path}"`).join(", ");
}

export const NO_DECORATORS =
	'Classify\'s decorators do not compile in this game. Add "experimentalDecorators": true to compilerOptions in its tsconfig.';

type Decorator = keyof typeof DECORATOR_MESSAGES;

/** The name under which the file has the library as a value. */
function importedName(file: ts.SourceFile): string | undefined {
	for (const statement of file.statements) {
		if (ts.isImportDeclaration(statement) && statement.moduleSpecifier.getText().slice(1, -1) === PACKAGE) {
			const clause = statement.importClause;
			if (clause?.name && !clause.isTypeOnly) return clause.name.text;
		} else if (ts.isImportEqualsDeclaration(statement) && statement.moduleReference.getText().includes(PACKAGE)) {
			return statement.name.text;
		}
	}
	return undefined;
}

/** One suggestion for each decorator. Each also imports the library, if the file has not. */
export function suggestDecorators(
	checker: ts.TypeChecker,
	member: ts.Node,
	decorators: ReadonlyArray<Decorator>,
	paths: string[] = [],
): Array<Suggestion<Decorator>> {
	// TypeScript allows no decorator in a class expression.
	if (ts.isClassExpression(ts.findAncestor(member, ts.isClassLike)!)) return [];
	const file = member.getSourceFile();
	let name = importedName(file);
	const imports: Array<[number, string]> = [];
	if (name === undefined) {
		name = checker.resolveName("Classify", member, ts.SymbolFlags.All, false) ? "ClassifyLibrary" : "Classify";
		imports.push([file.statements[0].getStart(), `import ${name} from "${PACKAGE}";\n`]);
	}
	return decorators.map((messageId) => ({
		messageId,
		edits: [
			...imports,
			[member.getStart(), `@${name}.${messageId === "ownedParts" ? `owned(${quotePaths(paths)})` : messageId} `],
		],
	}));
}
