/** Reads a game, and refuses one that the rules could pass only for want of its types. */
import ts from "typescript";
import { Refusal } from "./game";
import { placeOf } from "./places";

/** TypeScript's errors for a name, a module or an export that it cannot find. */
const UNRESOLVED = new Set([
	1192, 2304, 2305, 2306, 2307, 2503, 2506, 2507, 2552, 2613, 2614, 2688, 2694, 2724, 2792, 2833, 7016,
]);

const MOST_SHOWN = 10;

export interface Game {
	readonly program: ts.Program;
	/** Its own code. */
	readonly files: ts.SourceFile[];
}

function describe({ file, start, messageText }: ts.Diagnostic): string {
	const [text] = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
	return file ? `${placeOf(file, start ?? 0)}  ${text}` : text;
}

function refuseFor(diagnostics: ReadonlyArray<ts.Diagnostic>, reason: string): void {
	if (diagnostics.length === 0) return;
	const more = diagnostics.length > MOST_SHOWN ? [`and ${diagnostics.length - MOST_SHOWN} more`] : [];
	throw new Refusal([reason, ...diagnostics.slice(0, MOST_SHOWN).map(describe), ...more].join("\n"));
}

export function loadGame(config: string): Game {
	const unreadable = `${config} cannot be used, so nothing was checked.`;
	const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(config, undefined, {
		...ts.sys,
		onUnRecoverableConfigFileDiagnostic: (diagnostic) => refuseFor([diagnostic], unreadable),
	})!;
	refuseFor(errors, unreadable);

	const program = ts.createProgram(fileNames, options);
	const files = program
		.getSourceFiles()
		.filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
	if (files.length === 0) throw new Refusal(`${config} has no code to check. Name the game's own with -p.`);
	const unresolved = "the game's types do not resolve, so nothing was checked. Install its packages, and fix these:";
	refuseFor(
		files.flatMap((file) => program.getSyntacticDiagnostics(file)),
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
	refuseFor(
		files.flatMap((file) => program.getSemanticDiagnostics(file)).filter(({ code }) => UNRESOLVED.has(code)),
		unresolved,
	);
	return { program, files };
}
