/**
 * Reads a game. It refuses one whose types do not resolve, since the rules would then pass it without really checking
 * it.
 */
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { Refusal } from "./game";
import { isWithin, placeOf } from "./places";

/** TypeScript's errors for a name, a module or an export that it cannot find. */
const UNRESOLVED = new Set([
	1192, 2304, 2305, 2306, 2307, 2503, 2506, 2507, 2552, 2613, 2614, 2688, 2694, 2724, 2792, 2833, 7016,
]);

const MOST_SHOWN = 10;

export interface Game {
	readonly program: ts.Program;
	/** The files of its own code that are wanted, in order, each with its real path. */
	readonly files: Array<[string, ts.SourceFile]>;
}

function describe({ file, start, messageText }: ts.Diagnostic): string {
	const [text] = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
	return file ? `${placeOf(file, start ?? 0)}  ${text}` : text;
}

export function listing(diagnostics: ReadonlyArray<ts.Diagnostic>, reason: string): string {
	const more = diagnostics.length > MOST_SHOWN ? [`and ${diagnostics.length - MOST_SHOWN} more`] : [];
	return [reason, ...diagnostics.slice(0, MOST_SHOWN).map(describe), ...more].join("\n");
}

function refuseFor(diagnostics: ReadonlyArray<ts.Diagnostic>, reason: string): void {
	if (diagnostics.length > 0) throw new Refusal(listing(diagnostics, reason));
}

function readConfig(config: string): ts.ParsedCommandLine {
	const unreadable = `${config} cannot be used, so nothing was checked.`;
	// TypeScript fails an assertion if it has an error to report in a path with backslashes.
	const parsed = ts.getParsedCommandLineOfConfigFile(config.replaceAll(path.sep, "/"), undefined, {
		...ts.sys,
		onUnRecoverableConfigFileDiagnostic: (diagnostic) => refuseFor([diagnostic], unreadable),
	})!;
	refuseFor(ts.getConfigFileParsingDiagnostics(parsed), unreadable);
	return parsed;
}

/**
 * The files that roblox-ts compiles. TypeScript takes a file behind a symbolic link for a package's, so files in
 * `rootDirs` are added back.
 */
function ownFiles(program: ts.Program): Map<string, ts.SourceFile> {
	const roots = (program.getCompilerOptions().rootDirs ?? []).filter(existsSync).map((it) => realpathSync.native(it));
	const isInRoot = (file: string, root: string): boolean =>
		isWithin(file, root) && !path.relative(root, file).includes("node_modules");
	const files = new Map<string, ts.SourceFile>();
	for (const file of program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile)) {
		const real = realpathSync.native(file.fileName);
		if (!program.isSourceFileFromExternalLibrary(file) || roots.some((root) => isInRoot(real, root)))
			files.set(real, file);
	}
	return files;
}

export function unresolvedIn(program: ts.Program, file: ts.SourceFile): ts.Diagnostic[] {
	return program.getSemanticDiagnostics(file).filter(({ code }) => UNRESOLVED.has(code));
}

export function loadGame(config: string, isWanted: (realPath: string) => boolean): Game {
	const { fileNames, options } = readConfig(config);
	const program = ts.createProgram(fileNames, options);
	const own = [...ownFiles(program)].sort(([, a], [, b]) => (a.fileName < b.fileName ? -1 : 1));
	if (own.length === 0) throw new Refusal(`${config} has no code to check. Name the game's own with -p.`);
	const files = own.filter(([realPath]) => isWanted(realPath));
	const unresolved = "the game's types do not resolve, so nothing was checked. Install its packages, and fix these:";
	refuseFor(
		files.flatMap(([, file]) => program.getSyntacticDiagnostics(file)),
		"the game does not parse, so nothing was checked.",
	);
	refuseFor(
		program.getOptionsDiagnostics().filter(({ code }) => UNRESOLVED.has(code)),
		unresolved,
	);
	if (!program.getTypeChecker().resolveName("Instance", undefined, ts.SymbolFlags.Type, false))
		throw new Refusal(
			"Roblox's types do not resolve, so nothing was checked. Install @rbxts/types, and have it in typeRoots.",
		);
	refuseFor(program.getGlobalDiagnostics(), unresolved);
	return { program, files };
}
