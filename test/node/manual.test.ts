import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { STRICT_RULES } from "../../lint/rules";
import { fromRoot } from "../../scripts/lib/tools";
import { messages } from "../../src/core/messages";

const read = (file: string) => readFileSync(fromRoot(file), "utf8");
const pages = ["README.md", ...readdirSync(fromRoot("docs")).map((file) => `docs/${file}`)];

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string): string[] {
	const headings = read(page).match(/(?<=^#+ ).*/gm) ?? [];
	return headings.map((heading) =>
		heading
			.toLowerCase()
			.replace(/[^\w -]/g, "")
			.replaceAll(" ", "-"),
	);
}

test("the errors page has every message's full text, in an entry with a sample", () => {
	const entries = read("docs/errors.md").split(/^### /m);
	for (const message of Object.values(messages)) {
		const text = message.replaceAll("%s", "…");
		const entry = entries.find((it) => it.split("\n").includes(text));
		assert.ok(entry, `docs/errors.md lacks: ${text}`);
		assert.match(entry, /^```(lua|ts)$/m);
	}
});

test("the lint page has a section for every rule, with a line that it reports", () => {
	const sections = read("docs/lint.md").split(/^## /m);
	for (const rule of Object.keys(STRICT_RULES))
		assert.ok(
			sections.some((it) => it.startsWith(`\`${rule}\``) && it.includes(`// reported by classify/${rule}`)),
			rule,
		);
});

test("every link in the manual leads to a page and a heading that are in the package", () => {
	for (const page of pages) {
		for (const [link, file, anchor] of read(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)) {
			const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
			assert.ok([...pages, "LICENSE"].includes(target) && existsSync(fromRoot(target)), `${page} has ${link}`);
			if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${page} has ${link}`);
		}
	}
});
