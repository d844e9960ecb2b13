import path from "node:path";
import type ts from "typescript";

/** `path:line:column`, from the working folder. TypeScript writes every system's paths with forward slashes. */
export function placeOf(file: ts.SourceFile, position: number, folder = process.cwd(), paths = path): string {
	const { line, character } = file.getLineAndCharacterOfPosition(position);
	return `${paths.relative(folder, file.fileName).replaceAll(paths.sep, "/")}:${line + 1}:${character + 1}`;
}

/** Whether a path is `outer`, or inside it. */
export function isWithin(inner: string, outer: string): boolean {
	const way = path.relative(outer, inner);
	return way.split(path.sep)[0] !== ".." && !path.isAbsolute(way);
}
