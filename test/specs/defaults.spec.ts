import { expectSame } from "../support/checks";
import { defineSubclass, defineTable, fieldsOf, make, type Members, setClass } from "../support/classes";
import { collect, IS_HEADLESS, isolated } from "../support/memory";
import { item } from "../support/probes";
import { DefaultEdits } from "../support/default-edits";
import { forEachSeed } from "../support/random";

type Tree = Record<string, Record<string, unknown>>;

export = () => {
	it("gives each object its own deep copy", () => {
		const Owner = defineTable({ bag: { slots: [1, 2] } });
		const [a, b] = [Owner.new(), Owner.new()];
		(a.bag as { slots: number[] }).slots.push(3);
		expectSame(fieldsOf(b), { bag: { slots: [1, 2] } });
		expectSame(Owner.bag, { slots: [1, 2] });
	});

	it("keeps cycles and shared tables within a copy", () => {
		const ring: Tree = { inner: {} };
		ring.inner.outer = ring;
		const object = make({ ring, again: ring });
		const copy = object.ring as Tree;
		expect(copy).never.to.equal(ring);
		expect(copy.inner.outer).to.equal(copy);
		expect(object.again).to.equal(copy);
	});

	it("shares frozen tables, tables with a metatable, objects and classes, at any depth", () => {
		for (const shared of [table.freeze({}), setmetatable({}, {}), item(), defineTable()]) {
			const object = make({ shared, nested: { shared } });
			expect(object.shared).to.equal(shared);
			expect((object.nested as Tree).shared).to.equal(shared);
		}
	});

	it("copies defaults that come through the class's metatable", () => {
		const Parent = { bag: [1] };
		const object = make(setmetatable({}, { __index: Parent as never }));
		expect(object.bag).never.to.equal(Parent.bag);
		expectSame(object.bag, [1]);
	});

	it("sees a default that is added or replaced", () => {
		const Owner = defineTable();
		Owner.new();
		Owner.bag = [1];
		expectSame(fieldsOf(Owner.new()), { bag: [1] });
		Owner.bag = [2];
		expectSame(fieldsOf(Owner.new()), { bag: [2] });
	});

	it("does not copy what a registry on the class has gained", () => {
		const all = new Set<object>();
		const Owner = defineTable({ _all: all }, (object) => all.add(object));
		for (const _ of $range(1, 50)) Owner.new();
		Owner.__properties = {};
		expectSame(Owner.new()._all, {});
		expect(all.size()).to.equal(51);
	});

	it("gives a metatable subclass the default as it first was, whichever class came first", () => {
		for (const isAbstract of [false, true]) {
			const all = new Set<object>();
			const Enemy: Members = { _all: all };
			Enemy.__index = Enemy;
			const [Grunt, Boss] = [setmetatable({}, Enemy as never), setmetatable({}, Enemy as never)];
			for (const _ of $range(1, 2000)) all.add(make(isAbstract ? Grunt : Enemy));
			expectSame([make(Boss)._all, setClass(make(Enemy), Boss)._all], [{}, {}]);
		}
	});

	describe("when a value that the copies share is replaced", () => {
		const creators: Array<() => defined> = [
			() => table.freeze({}),
			() => new Instance("Part"),
			() => setmetatable({}, {}),
			() => coroutine.wrap(print),
		];
		const thinkOf = (owner: object) => (make(owner).ai as Tree).mind.think;
		const forEachCase = (check: (Unit: Members, replace: () => defined) => void) => {
			for (const create of creators) {
				for (const isCollected of [false, IS_HEADLESS]) {
					const mind: Record<string, unknown> = {};
					isolated(() => (mind.think = create()));
					const Unit: Members = { ai: { mind } };
					Unit.__index = Unit;
					check(Unit, () => {
						const think = (mind.think = create());
						if (isCollected) collect();
						return think;
					});
				}
			}
		};

		it("gives a new subclass the new one, and leaves the first subclass with the old", () => {
			forEachCase((Unit, replace) => {
				const [Grunt, Boss] = [setmetatable({}, Unit as never), setmetatable({}, Unit as never)];
				isolated(() => make(Grunt));
				const think = replace();
				expectSame([thinkOf(Boss) === think, thinkOf(Unit) === think], [true, true]);
				expectSame([thinkOf(Grunt) === undefined, thinkOf(Grunt) === think], [false, false]);
			});
		});

		it("leaves no hole in the default of a frozen class, or of one with a metatable", () => {
			for (const alter of [table.freeze, (owner: object) => setmetatable(owner, {})]) {
				forEachCase((Unit, replace) => {
					alter(Unit);
					isolated(() => make(Unit));
					replace();
					expect(thinkOf(Unit)).to.be.ok();
				});
			}
		});
	});

	it("keeps a registry out of a late subclass's copy, though the default has a function too", () => {
		const all = new Set<object>();
		const Enemy: Members = { shared: { all, print } };
		Enemy.__index = Enemy;
		all.add(make(Enemy));
		expectSame(make(setmetatable({}, Enemy as never)).shared, { all: {}, print });
	});

	(IS_HEADLESS ? it : itSKIP)("remembers that after a frozen class's cached plan has been collected", () => {
		const names: string[] = [];
		const Owner: Members = table.freeze({ names });
		isolated(() => make(Owner));
		names.push("first");
		collect();
		expectSame(make(Owner).names, []);
	});

	it("never copies the statics of a roblox-ts class", () => {
		const Owner = defineSubclass({ all: [] });
		expect(Owner.new().all).to.equal(Owner.all);
	});

	it("keeps a registry out of a late subclass's copy, though it had an entry at first and has lost it", () => {
		for (const value of [true, {}]) {
			const [all, first] = [new Map<object, unknown>(), item()];
			const Enemy: Members = { all };
			Enemy.__index = Enemy;
			all.set(first, value);
			make(setmetatable({}, Enemy as never));
			all.delete(first);
			for (const _ of $range(1, 50)) all.set(item(), value);
			const copy = make(setmetatable({}, Enemy as never)).all as typeof all;
			copy.delete(first);
			expectSame(copy, {});
		}
	});

	it("gives a late subclass the function that was replaced, and no other edit", () => {
		const ai: Record<string, unknown> = { think: print, aim: print, flee: print, speed: 1, moves: [1] };
		const Enemy: Members = { ai };
		Enemy.__index = Enemy;
		make(Enemy);
		[ai.think, ai.aim, ai.flee, ai.speed, ai.rage] = [warn, { at: 1 }, undefined, 2, true];
		(ai.moves as number[]).push(2);
		const copy = make(setmetatable({}, Enemy as never)).ai as typeof ai;
		expectSame(copy, { think: warn, aim: { at: 1 }, speed: 1, moves: [1] });
		expect(copy.aim).never.to.equal(ai.aim);
	});

	it("takes a list of functions that has grown for one that was edited, and one that has lost any as it is now", () => {
		const lateCopy = (edit: (steps: Callback[]) => void) => {
			const Enemy: Members = { steps: [print, warn] };
			Enemy.__index = Enemy;
			make(Enemy);
			edit(Enemy.steps as Callback[]);
			return make(setmetatable({}, Enemy as never)).steps;
		};
		expectSame(
			lateCopy((steps) => steps.unshift(error)),
			[print, warn],
		);
		expectSame(
			lateCopy((steps) => (steps[0] = error)),
			[error, warn],
		);
		expectSame(
			lateCopy((steps) => steps.shift()),
			[warn],
		);
	});

	describe("a default of records that is edited before a subclass's first object", () => {
		const bite = () => ({ name: "bite", run: print });
		const claw = () => ({ name: "claw", run: warn });
		function lateCopy<T extends object>(moves: T, edit: (moves: T) => unknown): unknown {
			const Enemy: Members = { moves };
			Enemy.__index = Enemy;
			make(Enemy);
			edit(moves);
			return make(setmetatable({}, Enemy as never)).moves;
		}

		it("is as it is now after a removal, and as it first was after a sort", () => {
			expectSame(
				lateCopy([bite(), claw()], (it) => it.shift()),
				[claw()],
			);
			expectSame(
				lateCopy([bite(), claw()], (it) => it.sort((a, b) => a.name > b.name)),
				[bite(), claw()],
			);
		});

		it("keeps each record's own function where two swap names", () => {
			expectSame(
				lateCopy({ a: bite(), b: claw() }, (it) => {
					[it.a, it.b] = [it.b, it.a];
				}),
				{ a: claw(), b: bite() },
			);
		});

		it("has a function that was replaced in a record", () => {
			expectSame(
				lateCopy([bite(), claw()], (it) => (it[0].run = warn)),
				[{ name: "bite", run: warn }, claw()],
			);
		});

		it("is never a mixture, after random edits", () => forEachSeed((seed) => new DefaultEdits(seed)));
	});
};
