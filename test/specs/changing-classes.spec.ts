import Classify from "@rbxts/classify";
import { expectRefusal, expectSame, expectText } from "../support/checks";
import { call, defineTable, make, type Members, type Subject, WAYS } from "../support/classes";
import { collect, IS_HEADLESS, isolated } from "../support/memory";
import { capture, item } from "../support/probes";

const withParent = (members: Members = {}, parent: Members = {}): Members =>
	setmetatable(members, { __index: parent as never });

export = () => {
	for (const collects of IS_HEADLESS ? [false, true] : [false]) {
		describe(collects ? "after a collection" : "before a collection", () => {
			/** Uses a class once, and drops the object. */
			const use = (action: () => void) => {
				isolated(action);
				if (collects) collect();
			};

			for (const [way, define] of WAYS) {
				it(`sees a super's present values and methods, ${way}`, () => {
					const Enemy = define({ damage: 10, attack: () => "old" });
					const Boss = define({ taunt: () => "old" });
					const creators = [
						() => Boss.new()._inherit(Enemy),
						() => Classify.setClass(Enemy.new(), Boss) as unknown as Subject,
					];
					for (const round of $range(1, 4)) {
						const create = creators[round % 2];
						use(() => [call(create(), "attack"), call(create(), "taunt")]);
						[Enemy.damage, Enemy.attack, Enemy[`new${round}`], Boss.taunt] = [
							round,
							() => round,
							true,
							() => round,
						];
						const boss = create();
						expectSame(
							[boss.damage, call(boss, "attack"), boss[`new${round}`], call(boss, "taunt")],
							[round, round, true, round],
						);
					}
				});
			}

			it("obeys SelfCleaningEnabled that is set late on a class with a metatable, or on its parent", () => {
				for (const onParent of [false, true]) {
					const Parent: Members = {};
					const Owner = withParent({}, Parent);
					const old = make(Owner);
					use(() => make(Owner));
					(onParent ? Parent : Owner).SelfCleaningEnabled = false;
					for (const create of [() => old, () => make(Owner)]) {
						const [object, held] = [create(), item()];
						object.held = held;
						object.Destroy();
						expect(held.cleaned).to.equal(0);
					}
					expect(make(Owner).SelfCleaningEnabled).to.equal(false);
				}
			});

			it("sees all else that a class with a metatable gains", () => {
				const [Owner, shared, borrowed] = [withParent(), item(), item()];
				use(() => make(Owner, false).Destroy());
				[Owner.bag, Owner.__call, Owner._extend, Owner.shared] = [[1], () => "called", () => "mine", shared];
				[Owner.__classname, Owner.__borrowed] = ["Late", ["borrowed"]];
				const object = make(Owner);
				expect(object.bag).never.to.equal(Owner.bag);
				expectSame(
					[(object as unknown as Callback)(), call(object, "_extend"), object.ClassName],
					["called", "mine", "Late"],
				);
				[object.copy, object.borrowed] = [shared, borrowed];
				object.Destroy();
				expectSame([shared.cleaned, borrowed.cleaned], [0, 0]);
			});

			it("copies a default as its own class first saw it, whatever another class saw", () => {
				const config = { speed: 1, onHit: () => config };
				const First = withParent({ config });
				use(() => make(First));
				config.speed = 2;
				use(() => {});
				expectSame([make({ config }).config, make(First).config], [config, { speed: 1, onHit: config.onHit }]);
			});

			it("does not see an edit in place to __properties", () => {
				const Owner = withParent({ __properties: {} });
				use(() => make(Owner));
				Owner.__properties!.Size = { get: () => 1 };
				use(() => {});
				expect(make(Owner).Size).to.equal(undefined);
			});
		});
	}

	it("follows a whole chain of levels that share an __eq", () => {
		const log: string[] = [];
		const __eq = () => true;
		const Root = setmetatable(
			{ __properties: { Size: { get: () => 3 } }, _onDestroy: () => log.push("root") },
			{ __eq },
		);
		const Middle = setmetatable({}, { __index: Root as never, __eq });
		const object = make(setmetatable({}, { __index: Middle as never, __eq }));
		expectSame(
			[object.Size, Classify.isA(object, Root), Classify.isA(object, setmetatable({}, { __eq }))],
			[3, true, false],
		);
		object.Destroy();
		expectSame(log, ["root"]);
	});

	it("leaves alone every value of a large registry on the class, until it is taken out", () => {
		for (const Owner of [defineTable(), withParent()]) {
			make(Owner);
			const entries = table.create(200, 0).map(() => item());
			entries.forEach((entry, index) => (Owner[`entry${index}`] = entry));
			Owner.entry0 = Owner.entry199 = undefined;
			const object = make(Owner);
			entries.forEach((entry, index) => (object[`field${index}`] = entry));
			object.Destroy();
			expectSame(
				entries.filter((entry) => entry.cleaned > 0),
				[entries[0], entries[199]],
			);
			expect(entries[1].cleaned).to.equal(0);
		}
	});

	it("warns once of an __index or __newindex function, and points to __properties", () => {
		for (const key of ["__index", "__newindex"]) {
			const Owner = defineTable({ __classname: "Door", [key]: () => {} });
			const { warnings } = capture(() => [Owner.new(), (Owner.__properties = {}), Owner.new()]);
			expect(warnings.size()).to.equal(1);
			expectText(warnings[0], `Door.${key}`, "__properties");
		}
	});

	describe("with two copies of the library", () => {
		const module = game.GetService("ReplicatedStorage").FindFirstChild("Classify") as ModuleScript;
		// eslint-disable-next-line @typescript-eslint/no-require-imports -- Roblox's own, to load a second copy
		const Other = require(module.Clone()) as typeof Classify;
		Other.checkOwnership(false);
		const Widget = { __classname: "Widget", new: (): Subject => Other(Widget) as unknown as Subject };

		it("says that an object is from another copy, where it would have to read its State", () => {
			const [ours, theirs] = [make({ __classname: "Tag" }), Widget.new()];
			expectRefusal(() => ours._destroyWith(theirs), "Tag._destroyWith", "another copy");
			expectRefusal(() => ours._inherit(Widget), "Tag._inherit", "another copy");
			expectRefusal(() => Classify.setClass(theirs, Widget), "setClass", "another copy");
			expectRefusal(() => Classify.fields(theirs), "fields", "another copy");
		});

		it("owns the other's objects, and can use the same class", () => {
			for (const _ of $range(1, 2)) {
				const [ours, theirs] = [make(Widget), Widget.new()];
				const others = make({});
				[others.theirs, others.ours] = [theirs, ours];
				others.Destroy();
				expectSame([theirs.Destroyed, ours.Destroyed], [true, true]);
			}
		});
	});
};
