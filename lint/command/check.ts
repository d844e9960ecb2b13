/** Runs every rule on a game, and prints what they report. */
import type ts from "typescript";
import { Project } from "../analysis/project";
import { walk } from "../analysis/syntax";
import { NO_DECORATORS } from "../decorators";
import { RULES, STRICT_RULES } from "../rules";
import { readDirectives } from "./directives";
import { Refusal } from "./game";
import { listing, loadGame, unresolvedIn } from "./load";
import { placeOf } from "./places";
import type { Tally } from "./tally";

/** Returns how many classes of Classify's the file has. */
function checkFile(project: Project, file: ts.SourceFile, tally: Tally, isStrict: boolean): number {
	const findings: Array<{ position: number; text: string }> = [];
	const isSilenced = readDirectives(file);
	let classes = 0;
	walk(file, (node) => {
		const model = project.modelOf(node);
		if (!model) return;
		classes += 1;
		for (const [name, { check, messages }] of Object.entries(isStrict ? STRICT_RULES : RULES)) {
			check(model, project, (at, messageId, data) => {
				const [rule, position] = [`classify/${name}`, at.getStart()];
				const text = messages[messageId].replace(/{{(\w+)}}/g, (_, key: string) => data[key]);
				if (!isSilenced(rule, position)) findings.push({ position, text: `${text}  ${rule}` });
			});
		}
	});
	for (const { position, text } of findings.sort((a, b) => a.position - b.position))
		tally.print(`${placeOf(file, position)}  ${text}`);
	return classes;
}

/** Checks every file that it can, and then fails if any file could not be checked, or decorators are off. */
export function checkGame(config: string, tally: Tally, isStrict: boolean): void {
	const { program, files } = loadGame(config, (file) => tally.wants(file));
	const unresolved: ts.Diagnostic[] = [];
	for (const [realPath, file] of files) {
		// Without its types, the rules would give wrong results for such a file.
		const errors = unresolvedIn(program, file);
		unresolved.push(...errors);
		if (errors.length === 0) tally.classes.set(realPath, checkFile(Project.of(program), file, tally, isStrict));
	}

	const faults = program.getCompilerOptions().experimentalDecorators ? [] : [NO_DECORATORS];
	const reason =
		"some files' types do not resolve, so those were not checked. Install the game's packages, and fix these:";
	if (unresolved.length > 0) faults.unshift(listing(unresolved, reason));
	if (faults.length > 0) throw new Refusal(faults.join("\n"));
}
