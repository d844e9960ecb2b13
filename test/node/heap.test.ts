/** The heap cases, each in a process of its own, where no other test's garbage can be freed while it is measured. */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { test } from "node:test";
import { promisify } from "node:util";
import { findLune, ROOT, run } from "../../scripts/lib/tools";

const [lune, args] = [findLune(), ["run", "test/lune/heap.luau", "build/test.rbxl"]];

async function expectWithinBounds(mode: string, name: string): Promise<void> {
	const { stdout } = await promisify(execFile)(lune, [...args, mode, name], { cwd: ROOT });
	const { least, most, growth } = JSON.parse(stdout) as Record<string, number>;
	assert.ok(
		least < growth && growth < most,
		`With ${mode} signals it grew by ${growth} kB, not ${least} to ${most}.`,
	);
}

for (const name of JSON.parse(run(lune, args)) as string[]) {
	test(`the heap ${name}`, async () => {
		await Promise.all(["Immediate", "Deferred"].map((mode) => expectWithinBounds(mode, name)));
	});
}
