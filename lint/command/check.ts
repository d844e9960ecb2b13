/** Runs every rule on a game, and prints what they report. */
import ts from "typescript";
import { Project } from "../analysis/project";
import { walk } from "../analysis/syntax";
import { NO_DECORATORS } from "../decorators";
import { RULES } from "../rules";
import { loadGame } from "./load";
import { placeOf } from "./places";

interface Finding {
	readonly position: number;
	readonly text: string;
}

/** Whether one of ESLint's comments for a single line names the rule, so that one comment serves both. */
function isSilenced(node: ts.Node, rule: string): boolean {
	const file = node.getSourceFile();
	const { line } = file.getLineAndCharacterOfPosition(node.getStart());
	const starts = file.getLineStarts();
	const has = (number: number, directive: string): boolean =>
		number >= 0 &&
		new RegExp(`${directive} .*classify/${rule}`).test(file.text.slice(starts[number], starts[number + 1]));
	return has(line, "eslint-disable-line") || has(line - 1, "eslint-disable-next-line");
}

function counted(count: number, one: string, many: string): string {
	return `${count} ${count === 1 ? one : many}`;
}

/** Returns whether all is well. */
export function checkGame(config: string): boolean {
	const { program, files } = loadGame(config);
	const project = Project.of(program);
	let [classes, isWell] = [0, true];
	for (const file of files.sort((a, b) => (a.fileName < b.fileName ? -1 : 1))) {
		const findings: Finding[] = [];
		walk(file, (node) => {
			const model = project.modelOf(node);
			if (!model) return;
			classes += 1;
			for (const [name, { check, messages }] of Object.entries(RULES)) {
				check(model, project, (at, messageId, data) => {
					const text = messages[messageId].replace(/{{(\w+)}}/g, (_, key: string) => data[key]);
					if (!isSilenced(at, name)) findings.push({ position: at.getStart(), text });
				});
			}
		});
		for (const { position, text } of findings.sort((a, b) => a.position - b.position))
			console.log(`${placeOf(file, position)}  ${text}`);
		if (findings.length > 0) isWell = false;
	}

	if (!program.getCompilerOptions().experimentalDecorators) {
		console.error(`classify-check: ${NO_DECORATORS}`);
		return false;
	}
	const among = counted(files.length, "file", "files");
	if (classes === 0) console.log(`Nothing to report: no class in ${among} extends Classify.Base or a mixin yet.`);
	else if (isWell)
		console.log(`Nothing to report in ${counted(classes, "class", "classes")} of Classify's, in ${among}.`);
	return isWell;
}
