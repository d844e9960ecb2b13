import Classify from "@rbxts/classify";
import { expectOne, expectSame, expectText } from "../support/checks";
import { defineSubclass, defineTable, make, type Members, setClass, type Subject } from "../support/classes";
import { IS_HEADLESS } from "../support/memory";
import { capture, connection, isDestroyedInstance, settle, sleeper } from "../support/probes";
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
			expectSame([isDestroyedInstance(pad), track.Destroyed], [true, true]);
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
				(it) => (it._laps = [{ marker: newPart(), conn: connection(), timer: defineTable().new() }]),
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
		it("are told to own by path just the keys that look like the object's own", () => {
			const tables: Array<[(pad: Part) => unknown, string]> = [
				[(pad) => [{ pad, marker: newPart() }], '"_laps.*.marker"'],
				[() => [{ pad: newPart(), marker: newPart() }], '"_laps.*.marker"'],
				[(pad) => [{ pad, touched: connection(), timer: sleeper() }], '"_laps.*.timer", "_laps.*.touched"'],
				[(pad) => ({ pad, marker: newPart() }), '"_laps.marker"'],
				[(pad) => ({ Ada: { pad, marker: newPart() } }), '"_laps.*.marker"'],
				[
					(pad) => [
						{ pad, flag: pad },
						{ pad: newPart(), marker: newPart(), rule: { run: print } },
					],
					'"_laps.*.marker"',
				],
			];
			for (const [create, paths] of tables) {
				const pad = oldPart();
				expectOne(
					warningsOf((it) => (it._laps = create(pad))),
					"Race._laps: Destroy left",
					`add ${paths} to Race.__owned`,
				);
			}
		});

		it("are not told to own something younger that was there before its record, or that other code made", () => {
			const race = make({ __classname: "Race" });
			const { warnings } = capture(() => {
				const driver = newPart();
				task.wait(0.2);
				race._laps = [{ driver, car: make({}), marker: newPart() }];
				race.Destroy();
			});
			expectOne(warnings, 'add "_laps.*.marker" to');
		});

		it("are only asked about an Instance that the caller may have made just before, and are silent with a path", () => {
			const fill = (it: Subject) => {
				const driver = newPart();
				it._laps = [{ driver, marker: newPart() }];
			};
			expectOne(warningsOf(fill), 'add "_laps.*.marker" to', 'cannot tell whether "_laps.*.driver" was made');
			expectSame(warningsOf(fill, { __owned: ["_laps.*.marker"] }), []);
		});

		it("are never told to own a list that has something older", () => {
			const pad = oldPart();
			const warnings = warningsOf((it) => (it._laps = [pad, newPart()]));
			expectOne(warnings, "Race._laps: Destroy left", "Do not own _laps", "a list of their own");
			expect(lacks(warnings[0], "__owned")).to.equal(true);
		});

		it("are given the decorator in roblox-ts", () => {
			const pad = oldPart();
			const Race = defineSubclass({}, (it) => (it.laps = [{ pad, marker: newPart() }]));
			expectOne(capture(() => Race.new().Destroy()).warnings, 'put @Classify.owned("*.marker") on laps');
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
			expectText(alone, "Do not own all of _laps", 'add "_laps" to Race.__borrowed');
			expect(lacks(alone, "_laps.*.pad")).to.equal(true);
			expectText(
				audit({ _laps: [{ pad, timer: sleeper() }], _flags: [pad] }),
				"what it must not leave",
				'add "_laps.*.timer" to',
			);
		});
	});

	describe("that paths own a part of", () => {
		const MARKERS = { __owned: ["_laps.*.marker"] };

		it("get no warning and no line in the audit, whatever a path names", () => {
			Classify.checkOwnership("audit");
			const [pad, traded] = [oldPart(), oldPart()];
			const race = defineTable(
				MARKERS,
				(it) =>
					(it._laps = [
						{ pad, marker: newPart() },
						{ marker: traded, cook: (x: number) => x },
					]),
			);
			expectSame(
				capture(() => race.new().Destroy()),
				{ prints: [], warnings: [] },
			);
		});

		it("are reported for something running that the paths leave out, and come right with its path", () => {
			for (const create of [connection, sleeper, newPart, () => make({})]) {
				const fill = (it: Subject) => (it._laps = [{ marker: newPart(), timer: create() }]);
				expectOne(warningsOf(fill, MARKERS), "paths leave it out", 'add "_laps.*.timer" to Race.__owned');
				expectSame(warningsOf(fill, { __owned: ["_laps.*.marker", "_laps.*.timer"] }), []);
			}
		});

		it("are silent where a borrowed table has what they leave out", () => {
			const fill = (it: Subject) => {
				const driver = newPart();
				[it._laps, it._drivers] = [[{ driver }], new Set([driver])];
			};
			expectSame(warningsOf(fill, { ...MARKERS, __borrowed: ["_drivers"] }), []);
		});

		it("are reported where the path is in __borrowed, though not for a field of that name", () => {
			const borrowed = () => ({ __borrowed: ["_laps.*.pad"] });
			expectOne(
				warningsOf((it) => (it._laps = []), borrowed()),
				"Race._laps.*.pad: a path cannot be borrowed",
			);
			expectSame(
				warningsOf((it) => (it["_laps.*.pad"] = 1), borrowed()),
				[],
			);
		});
	});

	it("are told which paths to own in place of a table that has something borrowed", () => {
		const pad = oldPart();
		const warnings = warningsOf((it) => (it._laps = [{ pad, marker: newPart(), flags: [newPart()] }]), OWNED);
		expectOne(warnings, 'Stop owning all of _laps, and add "_laps.*.flags.*", "_laps.*.marker" to Race.__owned');
	});

	it("may name by a path what was handed over, and then keep nothing that is traded away", () => {
		const [kept, traded, other] = [oldPart(), oldPart(), oldPart()];
		expectOne(
			warningsOf((it) => (it._laps = [{ tool: other }]), OWNED),
			'add "_laps.*.<key>" to Race.__owned',
		);
		const fill = (it: Subject) => ((it._laps = [{ tool: kept }, { tool: traded }]) as defined[]).pop();
		expectSame(
			[warningsOf(fill, { __owned: ["_laps.*.tool"] }), isDestroyedInstance(kept), isDestroyedInstance(traded)],
			[[], true, false],
		);
	});

	it("are reported for a function that takes parameters, and not for a cleanup function", () => {
		let calls = 0;
		const fill = (it: Subject) =>
			(it._laps = [{ marker: newPart(), rule: { score: (time?: number) => (calls += time ?? 1) } }]);
		expectOne(warningsOf(fill, OWNED), '"score", which takes parameters', 'add "_laps.*.marker" to');
		expectSame([warningsOf(fill, { __owned: ["_laps.*.marker"] }), calls], [[], 1]);
		expectSame(
			warningsOf((it) => (it._laps = [{ stop: () => {} }]), OWNED),
			[],
		);
	});

	it("come right with a path, a second list, marks or objects", () => {
		const Lap = defineTable({ __borrowed: ["pad"] }, (it, pad, marker) => ([it.pad, it.marker] = [pad, marker]));
		const cures: Array<[Members, (object: Subject, pad: Part, marker: Part) => void]> = [
			[
				{ __borrowed: ["_laps"], __owned: ["_markers"] },
				(it, pad, marker) => ([it._laps, it._markers] = [[{ pad, marker }], [marker]]),
			],
			[{ __borrowed: ["_laps"] }, (it, pad, marker) => (it._laps = [{ pad, marker: it._markTrash(marker) }])],
			[{ __owned: ["_laps.*.marker"] }, (it, pad, marker) => (it._laps = [{ pad, marker }])],
			[OWNED, (it, pad, marker) => (it._laps = [Lap.new(pad, marker)])],
		];
		for (const [members, fill] of cures) {
			const pad = oldPart();
			let marker!: Part;
			const warnings = warningsOf((it) => fill(it, pad, (marker = newPart())), members);
			expectSame([warnings, isDestroyedInstance(pad), isDestroyedInstance(marker)], [[], false, true]);
		}
	});

	it("are still checked beside a NaN, and beside owned properties that cannot be read", () => {
		const pad = oldPart();
		const __properties = {
			Secret: { set: () => {} },
			Broken: { get: () => error("unreadable") },
			Odd: { default: 0 / 0 },
		};
		const fill = (it: Subject) => ([it._laps, it._ratio, it._flag] = [[{ pad }], 0 / 0, newPart()]);
		expectOne(warningsOf(fill, { __owned: ["_ratio", "Secret", "Broken", "_laps"], __properties }), '"pad"');
	});
};
