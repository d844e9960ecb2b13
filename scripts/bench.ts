/** `npm run bench [-- filter]`: prints the ratios as a Markdown table. */
import { buildLibrary, packageArguments } from "./lib/library";
import { findLune, main, run, runPackage, ToolError } from "./lib/tools";

interface Row {
	name: string;
	ratio: number;
	subject: number;
	baseline: number;
	unit: string;
}

function measure(mode: "interpreter" | "native"): Row[] {
	console.error(`Measuring: ${mode}...`);
	const env = { ...process.env, LUNE_LUAU_JIT: String(mode === "native") };
	return JSON.parse(
		run(findLune(), ["run", "bench/run.luau", mode, process.argv.slice(2).join(" ")], { env }),
	) as Row[];
}

main(() => {
	buildLibrary();
	runPackage("roblox-ts", "rbxtsc", packageArguments("bench", "bench"));
	const interpreter = measure("interpreter");
	if (interpreter.length === 0) throw new ToolError("No benchmark has that in its name.");
	const native = measure("native");

	const header = ["Work", "Interpreter", "Native", "Ours / baseline, interpreted"];
	const rows = interpreter.map(({ name, ratio, subject, baseline, unit }, index) => [
		name,
		ratio.toFixed(2),
		native[index].ratio.toFixed(2),
		`${Math.round(subject)} / ${Math.round(baseline)} ${unit}`,
	]);
	const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
	for (const row of [header, widths.map((width) => "-".repeat(width)), ...rows]) {
		console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
	}
});
