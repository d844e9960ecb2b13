/** `npm test [-- filter]`: the specs in both signal modes, then the tests that run under Node. */
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { run as runNodeTests } from "node:test";
import { promisify } from "node:util";
import { buildLibrary } from "./lib/library";
import { buildTestPlace } from "./lib/places";
import { findLune, fromRoot, main, ROOT } from "./lib/tools";

interface Counts {
	passed: number;
	failed: number;
}

/** The install routes need the network, and have a command of their own. */
const NODE_TESTS = ["test/node", "test/lint"]
	.flatMap((folder) => readdirSync(fromRoot(folder)).map((file) => fromRoot(folder, file)))
	.filter((file) => file.endsWith(".test.ts") && !file.includes("install-routes"));
const filter = process.argv.slice(2).join(" ");

async function runSpecs(place: string, mode: string): Promise<Counts> {
	const args = ["run", "test/lune/specs.luau", place, mode, ...(filter ? [filter] : [])];
	const { stdout } = await promisify(execFile)(findLune(), args, { cwd: ROOT, maxBuffer: 1 << 28 });
	const lines = stdout.trimEnd().split("\n");
	const counts = JSON.parse(lines.pop()!) as Counts;
	console.log(`${mode} signals: ${lines.join("\n")}`);
	return counts;
}

async function runUnderNode(): Promise<Counts> {
	const counts = { passed: 0, failed: 0 };
	const testNamePatterns = filter ? [new RegExp(filter.replace(/[^\w ]/g, "\\$&"), "i")] : undefined;
	for await (const { type, data } of runNodeTests({ files: NODE_TESTS, testNamePatterns, concurrency: 2 })) {
		// Node reports a file in which nothing matched as a test of its own.
		if (type === "test:pass" && !data.skip && !data.name.endsWith(".test.ts")) counts.passed += 1;
		// A test that the filter leaves out is skipped too, and that needs no mention.
		if (type === "test:pass" && typeof data.skip === "string" && !data.skip.includes("pattern"))
			console.log(`SKIPPED ${data.name}: ${data.skip}`);
		if (type === "test:stderr") process.stderr.write(data.message);
		if (type === "test:fail") {
			counts.failed += 1;
			console.log(`FAILED ${data.name}\n`, data.details.error.cause ?? data.details.error);
		}
	}
	console.log(`Samples, types, lint rules and tools: ${counts.passed} tests passed and ${counts.failed} failed.`);
	return counts;
}

main(async () => {
	buildLibrary();
	const place = buildTestPlace();
	const results = await Promise.all([runSpecs(place, "Immediate"), runSpecs(place, "Deferred")]);
	results.push(await runUnderNode());

	const passed = results.reduce((sum, counts) => sum + counts.passed, 0);
	const failed = results.reduce((sum, counts) => sum + counts.failed, 0);
	if (passed + failed === 0) console.log(`No test has "${filter}" in its name.`);
	console.log(`${passed} passed, ${failed} failed`);
	if (failed > 0 || passed === 0) process.exitCode = 1;
});
