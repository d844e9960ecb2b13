import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { findLune, fromRoot, rojoBuild, run } from "../../scripts/lib/tools";
import { scratchFolder } from "./scratch";

/** Loads a copy of the library in which one check throws, and sets it off twice while something listens to the output. */
const BREAK_A_CHECK = `
	local module = game.ReplicatedStorage.Classify:Clone()
	module.Source = string.gsub(module.Source, "local function checkWatchedName%b()", "%0 error('broken')")
	local Classify = require(module)
	game:GetService("LogService").MessageOut:Connect(function() end)
	Classify({}):GetPropertyChangedSignal("size")
	game:SetAttribute("ClassifyShowCheckFailures", nil)
	Classify({}):GetPropertyChangedSignal("size")`;

const CASES: Array<[name: string, body: string, passed: number]> = [
	["a failed expectation", 'it("a", function() expect(1).to.equal(2) end)', 0],
	["an error while planning", 'error("broken")', 0],
	["an unhandled thread error", 'it("a", function() task.defer(error, "stray") end)', 1],
	["an unexpected warning", 'it("a", function() warn("stray") end)', 1],
	["a spec that never finishes", 'it("a", function() coroutine.yield() end)', 0],
	["a check that throws, but only while the game asks to see that", `it("a", function() ${BREAK_A_CHECK} end)`, 1],
];

for (const [name, body, passed] of CASES) {
	test(`the spec runner counts ${name} as a failure`, (context) => {
		const folder = (children: object) => ({ $className: "Folder", ...children });
		const testez = folder({ src: { $path: fromRoot("node_modules/@rbxts/testez/src") } });
		const tree = {
			$className: "DataModel",
			ReplicatedStorage: {
				Classify: { $path: fromRoot("out") },
				Tests: folder({ specs: { $path: "specs" } }),
				rbxts_include: folder({ node_modules: folder({ "@rbxts": folder({ testez }) }) }),
			},
			ServerScriptService: { RunSpecs: { $path: "run.server.luau" } },
		};
		const root = scratchFolder(context, {
			"default.project.json": { name: "Runner", tree },
			"run.server.luau": readFileSync(fromRoot("test/run-specs.server.luau"), "utf8"),
			"specs/one.spec.luau": `return function() ${body} end`,
		});
		const place = rojoBuild(root, path.join(root, "place.rbxl"));
		const output = run(findLune(), ["run", "test/lune/specs.luau", place, "Immediate"]);
		assert.deepEqual(JSON.parse(output.trimEnd().split("\n").pop()!), { passed, failed: 1 });
	});
}
