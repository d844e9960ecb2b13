/** What one run has been asked to check, and has checked. Games may share files. */
import { realpathSync } from "node:fs";
import { isWithin } from "./places";

function counted(count: number, one: string, many: string): string {
	return `${count} ${count === 1 ? one : many}`;
}

export class Tally {
	/** The lines that have been printed. */
	public readonly reports = new Set<string>();
	/** By file, how many classes of Classify's it has. */
	public readonly classes = new Map<string, number>();
	private readonly wanted: Map<string, string>;
	private readonly unmatched: Set<string>;

	/** With no paths, every file is wanted. */
	constructor(paths: string[]) {
		this.wanted = new Map(paths.map((name) => [name, realpathSync.native(name)]));
		this.unmatched = new Set(paths);
	}

	/** Whether the user asked for a file to be checked. `file` must be a real path, with no symbolic links. */
	public wants(file: string): boolean {
		const names = [...this.wanted].filter(([, real]) => isWithin(file, real));
		for (const [name] of names) this.unmatched.delete(name);
		return names.length > 0 || this.wanted.size === 0;
	}

	public print(line: string): void {
		if (!this.reports.has(line)) console.log(line);
		this.reports.add(line);
	}

	public conclude(isWell: boolean): void {
		for (const name of this.classes.size > 0 || isWell ? this.unmatched : [])
			console.error(`classify-check: ${name} has none of the game's code, so it was not checked.`);
		if (!isWell || this.classes.size === 0) return;
		const classes = [...this.classes.values()].reduce((sum, count) => sum + count, 0);
		const among = counted(this.classes.size, "file", "files");
		if (classes === 0) console.log(`Nothing to report: no class in ${among} extends Classify.Base or a mixin yet.`);
		else console.log(`Nothing to report in ${counted(classes, "class", "classes")} of Classify's, in ${among}.`);
	}
}
