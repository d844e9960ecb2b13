import path from "node:path";
import type ts from "typescript";

/** `path:line:column`, from the working folder. TypeScript writes every system's paths with forward slashes. */
export function placeOf(file: ts.SourceFile, position: number, folder = process.cwd(), paths = path): string {
	const { line, character } = file.getLineAndCharacterOfPosition(position);
	return `${paths.relative(folder, file.fileName).replaceAll(paths.sep, "/")}:${line + 1}:${character + 1}`;
}
