import Classify from "@rbxts/classify";
import { expectRefusal, expectSame } from "../support/checks";
import {
	call,
	type Class,
	defineTable,
	fieldsOf,
	make,
	type Members,
	setClass,
	type Subject,
	WAYS,
} from "../support/classes";
import { connection, isDestroyedInstance, item, changesOf } from "../support/probes";

/** A class that does not use Classify. */
function handWritten(members: Members, fill: (object: Record<string, unknown>) => void = () => {}): Class {
	members.__index = members;
	members.new = () => {
		const object = setmetatable({}, members as never);
		fill(object);
		return object;
	};
	return members as Class;
}

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			it("makes that very table an object of the class, so that a super's registry works", () => {
				const all = new Set<Subject>();
				const Enemy = define({ _onDestroy: (it) => all.delete(it), kind: "enemy", speed: 1 }, (it) =>
					all.add(it),
				);
				const Boss = define({ __classname: "Boss", kind: "boss" });
				for (const _ of $range(1, 3)) {
					const enemy = Enemy.new();
					expect(setClass(enemy, Boss)).to.equal(enemy);
					expectSame([enemy.ClassName, enemy.kind, enemy.speed, all.has(enemy)], ["Boss", "boss", 1, true]);
					expectSame([Classify.isA(enemy, Boss), Classify.isA(enemy, Enemy)], [true, true]);
					enemy.Destroy();
					expect(all.size()).to.equal(0);
				}
			});

			it("keeps the super's trash, slots, protection, redirect, properties and listeners", () => {
				const [marked, slotted, borrowed] = [item(), item(), item()];
				const enemy = define({ __properties: { Size: "_size" } }).new();
				[enemy.Size, enemy.borrowed] = [1, borrowed];
				enemy._markTrash(marked);
				enemy._setTrash("slot", slotted);
				enemy._protect("borrowed");
				enemy._redirectNullKeys({ far: "away" });
				const [sizes, kinds] = [
					changesOf(enemy.GetPropertyChangedSignal("Size")),
					changesOf(enemy.GetPropertyChangedSignal("kind")),
				];
				setClass(enemy, define({ kind: "boss" })).Size = 2;
				expectSame([sizes, kinds, enemy.far], [["2<1"], ["boss<nil"], "away"]);
				enemy.Destroy();
				expectSame([marked.cleaned, slotted.cleaned, borrowed.cleaned], [1, 1, 0]);
			});

			it("runs a hook that the super set on its object after the class's own", () => {
				const log: string[] = [];
				const [Enemy, Boss] = [define(), define({ _onDestroy: () => log.push("boss") })];
				for (const _ of $range(1, 3)) setClass(Enemy.new(), Boss);
				const enemy = Enemy.new();
				(enemy as Record<string, unknown>)._onDestroy = () => log.push("enemy");
				setClass(enemy, Boss).Destroy();
				expectSame(log, ["boss", "enemy"]);
			});

			it("writes a field that has a property's name through the property", () => {
				const log: defined[] = [];
				const Owner = define({
					__properties: {
						Health: { internal: "_health", set: (_: Subject, value: unknown) => log.push(value!) },
					},
				});
				const watched = defineTable({}, (it) => (it.Health = 7)).new();
				const changes = changesOf(watched.GetPropertyChangedSignal("Health"));
				const objects = [setClass({ Health: 5 }, Owner), setClass(watched, Owner)];
				expectSame(objects.map(fieldsOf), [{ _health: 5 }, { _health: 7 }]);
				watched.Health = 8;
				expectSame([log, changes], [[5, 7, 8], ["8<7"]]);
			});

			it("refuses what cannot become an object, and changes nothing", () => {
				const Owner = define({ __classname: "Boss", __properties: { Size: "_size", Kind: { get: () => 1 } } });
				const [literal, destroyed, frozen] = [{ Size: 1, Kind: 2 }, Owner.new(), table.freeze(Owner.new())];
				const locked = setmetatable({}, { __metatable: "locked" });
				destroyed.Destroy();
				expectRefusal(() => Classify.setClass(literal, Owner), "Boss.Kind", "read-only");
				expectSame(literal, { Size: 1, Kind: 2 });
				expectRefusal(() => Classify.setClass(5 as never, Owner), "Boss.setClass", "got 5");
				expectRefusal(() => Classify.setClass(Owner, literal), "setClass", "an object or a table");
				expectRefusal(() => Classify.setClass(literal, undefined as never), "Classify.setClass", "class table");
				expectRefusal(() => Classify.setClass(destroyed, Owner), "Boss.setClass", "destroyed");
				expectRefusal(() => Classify.setClass(frozen, Owner), "Boss.setClass", "frozen");
				expectRefusal(() => Classify.setClass(locked, Owner), "Boss.setClass", "protected");
			});
		});
	}

	it("gives a table literal no super, keeps its fields, and fills in the defaults", () => {
		const Bag = { __classname: "Bag", items: [1], tags: ["a"] };
		const part = new Instance("Part");
		const bag = setClass({ items: [2], part }, Bag);
		expectSame(fieldsOf(bag), { items: [2], tags: ["a"], part });
		expect(bag.tags).never.to.equal(Bag.tags);
		bag.Destroy();
		expect(isDestroyedInstance(part)).to.equal(true);
	});

	it("runs a Destroy that the table has as a field as a hook", () => {
		const log: string[] = [];
		setClass(
			{ Destroy: () => log.push("closure"), held: item(log) },
			{ Destroy: () => log.push("class") },
		).Destroy();
		expectSame(log, ["class", "closure", "item"]);
	});

	it("runs each hook once, child first, where the metatable leads to the super too or the child calls it", () => {
		for (const create of [handWritten, defineTable]) {
			for (const callsSuper of [false, true]) {
				const log: string[] = [];
				const Enemy = create({ Destroy: () => log.push("enemy"), greet: () => "hi" });
				const Destroy = (it: Subject) => {
					log.push("boss");
					if (callsSuper) Enemy.Destroy!(it);
				};
				const Boss = setmetatable({ Destroy }, { __index: Enemy as never });
				const King = setmetatable({ _onDestroy: () => log.push("king") }, { __index: Boss as never });
				const king = setClass(setClass(Enemy.new(), Boss), King);
				expect(call(king, "greet")).to.equal("hi");
				king.Destroy();
				expectSame(log, ["king", "boss", "enemy"]);
			}
		}
	});

	it("leaves a plain super's own objects working as before", () => {
		let destroyed = 0;
		const Timer = handWritten({ Destroy: () => (destroyed += 1) });
		setClass(Timer.new(), { _onDestroy: () => {} }).Destroy();
		const timer = Timer.new();
		for (const _ of $range(1, 2)) call(timer, "Destroy");
		expectSame([destroyed, timer.Destroyed, getmetatable(Timer)], [3]);
	});

	it("cleans the child's fields, and only those, after a super's Destroy has cleared the table", () => {
		const ways = [
			(Super: Class) => setClass(Super.new(), {}),
			(Super: Class) => make({})._inherit(Super) as Subject,
		];
		for (const inherit of ways) {
			for (const create of [handWritten, defineTable]) {
				const [part, conn, supers, borrowed] = [new Instance("Part"), connection(), item(), item()];
				const Destroy = (it: Subject) => {
					supers.Destroy();
					table.clear(it);
				};
				const child = inherit(create({ Destroy }, (it) => ([it.supers, it.borrowed] = [supers, borrowed])));
				[child.part, child.conn] = [part, conn];
				child.Destroy();
				expectSame(
					[isDestroyedInstance(part), conn.Connected, supers.cleaned, borrowed.cleaned],
					[true, false, 1, 0],
				);
			}
		}
	});

	it("still lets a super's Destroy give up one field, and the child's hook all of its own", () => {
		const [target, lent] = [item(), item()];
		const Super = handWritten({ Destroy: (it) => (it.target = undefined) }, (it) => (it.speed = 1));
		const child = setClass(Super.new(), { _onDestroy: (it: Subject) => (it.lent = undefined) });
		[child.target, child.lent] = [target, lent];
		child.Destroy();
		expectSame([target.cleaned, lent.cleaned], [0, 0]);
	});

	it("lets a child's Destroy give a field up before or after it calls a super's that clears", () => {
		const clears: Array<(it: Subject) => void> = [(it) => (it.speed = undefined), (it) => table.clear(it)];
		for (const clear of clears) {
			for (const isFirst of [true, false]) {
				const Super = handWritten({ Destroy: clear }, (it) => (it.speed = 1));
				const Destroy = (it: Subject) => {
					if (isFirst) it.target = undefined;
					Super.Destroy!(it);
					if (!isFirst) it.target = undefined;
				};
				for (const child of [setClass(Super.new(), { Destroy }), make({ Destroy })._inherit(Super)]) {
					const target = (child.target = item());
					child.Destroy();
					expect(target.cleaned).to.equal(0);
				}
			}
		}
	});

	it("names setClass when a built-in method is called on an object whose metatable was replaced", () => {
		const Enemy = defineTable();
		const boss = setmetatable(Enemy.new(), { __index: Enemy as never });
		expectRefusal(() => boss.Destroy(), "Destroy", "Classify.setClass");
		expectRefusal(() => boss._markTrash(print), "_markTrash", "Classify.setClass");
	});

	it("is counted in the leak report as one object, of its last class", () => {
		Classify.trackLeaks(true);
		const boss = setClass(defineTable({ __classname: "Enemy" }).new(), { __classname: "Boss" });
		const rows = Classify.getLeakReport().map((row) => `${row.className} ${row.alive}`);
		Classify.trackLeaks(false);
		expectSame([rows, boss.Destroyed], [["Boss 1"], false]);
	});

	it("looks at each table that was not an object, however like the last it is", () => {
		const [Boss, Plain] = [{}, { __index: {} }];
		for (const _ of $range(1, 3)) setClass(setmetatable({}, Plain as never), Boss);
		let hooks = 0;
		const boss = setClass(setmetatable({ Destroy: () => (hooks += 1) }, Plain as never), Boss);
		boss.Destroy();
		expectSame([hooks, boss.Destroyed], [1, true]);
	});

	it("says to leave the setmetatable that links two classes, and works once that is back", () => {
		const Base = defineTable({ __classname: "Base", greeting: "hi" });
		Base.__index = Base;
		const [early, late] = [setClass({}, Base), { new: print }];
		const advice = "leave the setmetatable that links it to its super";
		expectRefusal(() => Classify.setClass({}, early), "expected a class table, got Base", advice);
		expectRefusal(() => Classify(early), "expected a class table, got Base", advice);
		expectRefusal(() => Classify.setClass(late, Base), "got table: 0x", advice);
		expect(setClass(Base.new(), setmetatable(late, Base as never)).greeting).to.equal("hi");
	});

	it("says that its arguments are swapped, changes neither, and works once they are not", () => {
		const Cat = defineTable({ __classname: "Cat" });
		for (const pet of [defineTable().new(), { lives: 9 }, setmetatable({}, { __index: {} as never })]) {
			const before = getmetatable(pet);
			expectRefusal(() => Classify.setClass(Cat, pet), "Cat.setClass: its arguments are swapped");
			expect(getmetatable(pet)).to.equal(before);
			expect(setClass(pet, Cat).ClassName).to.equal("Cat");
		}
	});
};
