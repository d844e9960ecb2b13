import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { TestContext } from "node:test";
import { findLune, run } from "../../scripts/lib/tools";

/** Writes each file at its path under `folder`. Objects are written as JSON. */
export function writeFiles(folder: string, files: Record<string, string | object>): void {
	for (const [name, content] of Object.entries(files)) {
		mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
		writeFileSync(path.join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
	}
}

/** A folder outside the checkout that holds `files`, and goes when the test ends. */
export function scratchFolder(context: TestContext, files: Record<string, string | object> = {}): string {
	const folder = mkdtempSync(path.join(tmpdir(), "classify-"));
	context.after(() => rmSync(folder, { recursive: true, force: true }));
	writeFiles(folder, files);
	return folder;
}

/** What each Script of a place prints when it runs alone, by name. */
export function outputsOf(place: string, mode = "Deferred"): Record<string, string> {
	return JSON.parse(run(findLune(), ["run", "test/lune/outputs.luau", place, mode]));
}
