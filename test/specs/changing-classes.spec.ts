import Classify from "@rbxts/classify";
import { expectOne, expectRefusal, expectSame } from "../support/checks";
import {
	call,
	type Class,
	defineTable,
	loadCopy,
	make,
	type Members,
	setClass,
	type Subject,
	WAYS,
} from "../support/classes";
import { collect, IS_HEADLESS, isolated } from "../support/memory";
import { capture, type Item, item } from "../support/probes";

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
					const creators = [() => Boss.new()._inherit(Enemy), () => setClass(Enemy.new(), Boss)];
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

	it("destroys an object that its class only lists, under a key that is not a name", () => {
		for (const Pet of [defineTable(), withParent()]) {
			for (const key of [new Instance("Folder"), 7, {}]) {
				const [owner, held] = [make(Pet), make(Pet)];
				(Pet as unknown as Map<defined, Subject>).set(key, held);
				owner.held = held;
				owner.Destroy();
				expect(held.Destroyed).to.equal(true);
			}
		}
	});

	it("spares what the class holds at Destroy, whatever it replaced and however large the class is", () => {
		for (const size of [0, 40, 200]) {
			for (const Menu of [defineTable(), withParent()]) {
				for (const index of $range(1, size)) Menu[`entry${index}`] = item();
				Menu.Screen = "unloaded";
				const [object, screen] = [make(Menu), item()];
				[Menu.Screen, object.screen] = [screen, screen];
				object.Destroy();
				expect(screen.cleaned).to.equal(0);
			}
		}
	});

	it("sees at once what a large class with a metatable gains, even as it loses another key", () => {
		const Owner = withParent();
		for (const index of $range(1, 500)) Owner[`key${index}`] = index;
		const kept = [make(Owner), make(Owner)];
		[Owner.key1, Owner.bag] = [undefined, [1]];
		expect(make(Owner).bag).never.to.equal(Owner.bag);
		expect(kept[0].key2).to.equal(2);
	});

	for (const [way, define] of WAYS) {
		it(`gives a live object that has inherited its class's new method at once, ${way}`, () => {
			const Super = define({ act: () => "super", rest: () => "super" });
			const ways: Array<(Owner: Class) => Subject> = [
				(Owner) => Owner.new()._inherit(Super),
				(Owner) => setClass(define().new()._extend(Super), Owner),
			];
			for (const create of ways) {
				const Owner = define({ act: () => 0 });
				const object = create(Owner);
				for (const round of $range(1, 3)) {
					expectSame([call(object, "act"), call(object, "rest")], [round - 1, "super"]);
					Owner.act = () => round;
					if (round === 2) [Owner.bag] = [[]];
				}
				Owner.rest = () => "own";
				expect(call(object, "rest")).to.equal("own");
			}
		});
	}

	it("gives an object from setClass a replaced method with the class's next object, though the class has changed", () => {
		const [Enemy, Boss] = [defineTable(), defineTable({ act: () => 0 })];
		const boss = Classify.setClass(Enemy.new(), Boss);
		Boss.bag = [];
		for (const round of $range(1, 3)) {
			expect(call(boss, "act")).to.equal(round - 1);
			Boss.act = () => round;
			Classify.setClass(Enemy.new(), Boss);
		}
	});

	it("warns once of an __index or __newindex function, and points to __properties", () => {
		for (const key of ["__index", "__newindex"]) {
			const Owner = defineTable({ __classname: "Door", [key]: () => {} });
			const { warnings } = capture(() => [Owner.new(), (Owner.__properties = {}), Owner.new()]);
			expectOne(warnings, `Door.${key}`, "__properties");
		}
	});

	describe("with two copies of the library", () => {
		const Other = loadCopy();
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

	it("reads a super's present value, in an object that has read it before", () => {
		const Super = defineTable({ speed: 1 });
		const objects = [defineTable().new()._inherit(Super), setClass(Super.new(), {})];
		for (const speed of [1, 2, 3]) {
			Super.speed = speed;
			expectSame([objects[0].speed, objects[1].speed], [speed, speed]);
		}
	});

	it("sees a list that a super without Classify gains", () => {
		const Plain: Members = {};
		Plain.__index = Plain;
		Plain.new = () => setmetatable({ held: item() }, Plain as never);
		const first = defineTable()
			.new()
			._inherit(Plain as Class);
		Plain.__borrowed = ["held"];
		const second = defineTable()
			.new()
			._inherit(Plain as Class);
		const held = [first.held, second.held] as Item[];
		first.Destroy();
		second.Destroy();
		expect(held[1].cleaned).to.equal(0);
	});
};
