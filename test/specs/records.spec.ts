import Classify from "@rbxts/classify";
import { expectOne, expectSame, expectText } from "../support/checks";
import { defineTable, type Members, setClass, type Subject } from "../support/classes";
import { IS_HEADLESS } from "../support/memory";
import { capture, connection, isGone, settle } from "../support/probes";
import { warningsOf, withChecks } from "../support/warnings";

const OWNED = { __owned: ["_laps"] };
const lacks = (text: string, part: string) => text.find(part, 1, true)[0] === undefined;

export = () => {
	const { newPart, oldPart } = withChecks(beforeEach, afterEach);

	describe("in an owned table", () => {
		it("are reported once, with each key that holds something older, and are still cleaned", () => {
			const [pad, template] = [oldPart(), oldPart(game.GetService("ReplicatedStorage"))];
			const track = defineTable().new();
			settle();
			const lap = () => ({ pad, template, track, marker: newPart(), time: 3 });
			expectOne(
				warningsOf((it) => (it._laps = [lap(), lap()]), OWNED),
				'Race._laps: Destroy cleaned what its records have under "pad", "template", "track", which',
			);
			expectSame([isGone(pad), track.Destroyed], [true, true]);
		});

		it("are reported at any depth, in a table that was marked empty, and as the field's own table", () => {
			const cases: Array<[(object: Subject, pad: Part) => void, Members]> = [
				[(it, pad) => (it._laps = new Map([[7, [{ start: { pad } }]]])), OWNED],
				[(it, pad) => (it._laps = { pad, time: 3 }), OWNED],
				[(it, pad) => ((it._laps = it._markTrash(new Array<Part>())) as Part[]).push({ pad } as never), {}],
			];
			for (const [fill, members] of cases) {
				const pad = oldPart();
				expectOne(
					warningsOf((it) => fill(it, pad), members),
					"Race._laps",
					'"pad"',
				);
			}
		});

		it("include a hand-written object that the game destroyed earlier", () => {
			const pad = oldPart();
			const Lap = { Destroy: (it: object) => setmetatable(it, undefined) };
			const fill = (it: Subject) => (it._laps = [Lap.Destroy(setmetatable({ pad }, { __index: Lap as never }))]);
			expectOne(warningsOf(fill, OWNED), "Race._laps", '"pad"');
		});

		it("are passed over where the object made their parts, or was handed them", () => {
			const silent: Array<(object: Subject, old: Part) => void> = [
				(it) => (it._laps = [{ marker: newPart(), link: connection(), timer: defineTable().new() }]),
				(it) => {
					const marker = newPart();
					task.wait(0.1);
					it._laps = [{ marker }];
				},
				(it, old) => (it._laps = [old]),
				(it, old) => (it._laps = { red: [old] }),
				(it, old) => (it._laps = new Set([old])),
				(it, old) => (it._laps = { Door: old }),
				(it, old) => (it._laps = [{ pad: it._markTrash(old) }]),
				(it, old) => (it._laps = [{ pad: old }, old]),
				(it, old) => ([it._laps, it._track] = [[{ pad: old.GetChildren()[0] }], old]),
			];
			for (const fill of silent) {
				const old = newPart();
				oldPart(old);
				expectSame(
					warningsOf((it) => fill(it, old), { __owned: ["_laps", "_track"] }),
					[],
				);
			}
		});

		(IS_HEADLESS ? it : itSKIP)("are not reported for a Player, and are for a character", () => {
			const player = new Instance("Player" as never, game.GetService("Players")) as Player;
			settle();
			expectSame(
				warningsOf((it) => (it._laps = [{ player }]), OWNED),
				[],
			);
			const enter = () => (player.Character = new Instance("Model", newPart()));
			expectOne(
				warningsOf((it) => (it._laps = [{ driver: enter() }]), OWNED),
				'"driver"',
			);
			expectSame(
				warningsOf((it) => [(it._laps = [{ player }]), (player.Parent = undefined)], OWNED),
				[],
			);
		});
	});

	describe("in an undeclared table", () => {
		it("are never to be owned, and nor is any table that has something older", () => {
			const tables: Array<(pad: Part) => unknown> = [
				(pad) => [{ pad, marker: newPart() }],
				() => [{ pad: newPart(), marker: newPart() }],
				(pad) => [{ pad, touched: connection() }],
				(pad) => ({ pad, marker: newPart() }),
				(pad) => [pad, newPart()],
			];
			for (const create of tables) {
				const pad = oldPart();
				const warnings = warningsOf((it) => (it._laps = create(pad)));
				expectOne(warnings, "Race._laps: Destroy left", "Do not own _laps", "a list of their own");
				expect(lacks(warnings[0], "__owned")).to.equal(true);
			}
		});

		it("may be owned where they hold only connections and data", () => {
			const fill = (it: Subject) => (it._laps = [{ touched: connection(), time: 3 }]);
			expectOne(warningsOf(fill), 'add "_laps" to Race.__owned');
		});

		it("get the same advice from the audit", () => {
			Classify.checkOwnership("audit");
			const pad = oldPart();
			const audit = (fields: object) =>
				capture(() => setClass(fields, { __classname: "Race" }).Destroy()).prints[0];
			const alone = audit({ _laps: [{ pad }] });
			expectText(alone, "Do not own _laps", 'add "_laps" to Race.__borrowed');
			expect(lacks(alone, "__owned")).to.equal(true);
			expectText(audit({ _laps: [{ pad }], _flags: [pad] }), "to Race.__owned", "Do not own _laps");
		});
	});

	it("come right by each of the three cures", () => {
		const Lap = defineTable({ __borrowed: ["pad"] }, (it, pad, marker) => ([it.pad, it.marker] = [pad, marker]));
		const cures: Array<[Members, (object: Subject, pad: Part, marker: Part) => void]> = [
			[
				{ __borrowed: ["_laps"], __owned: ["_markers"] },
				(it, pad, marker) => ([it._laps, it._markers] = [[{ pad, marker }], [marker]]),
			],
			[{ __borrowed: ["_laps"] }, (it, pad, marker) => (it._laps = [{ pad, marker: it._markTrash(marker) }])],
			[OWNED, (it, pad, marker) => (it._laps = [Lap.new(pad, marker)])],
		];
		for (const [members, fill] of cures) {
			const pad = oldPart();
			let marker!: Part;
			const warnings = warningsOf((it) => fill(it, pad, (marker = newPart())), members);
			expectSame([warnings, isGone(pad), isGone(marker)], [[], false, true]);
		}
	});
};
