import Classify from "@rbxts/classify";
import { expectSame, expectText } from "../support/checks";
import { defineTable, fieldsOf, setClass, SUBCLASSINGS, type Subject, WAYS } from "../support/classes";
import { capture, changesOf } from "../support/probes";

export = () => {
	describe("a table default on both classes", () => {
		const loot = () => ({ drops: ["coin"], rare: { gem: 1 } });

		it("is the subclass's, whatever kind of value that is", () => {
			for (const [, subclass] of SUBCLASSINGS) {
				for (const own of [["silk"], false, table.freeze(["web"])]) {
					const spider = subclass(defineTable({ speed: 16, loot: loot() }), { speed: 30, loot: own });
					expectSame([spider.speed, spider.loot], [30, own]);
				}
			}
		});

		it("is the last class's for every object, at any depth", () => {
			const [Enemy, Spider, Queen] = [defineTable({ loot: loot() }), { loot: ["silk"] }, { loot: false }];
			for (const _ of $range(1, 3)) {
				expectSame(setClass(setClass(Enemy.new(), {}), Spider).loot, ["silk"]);
				expect(setClass(setClass(Enemy.new(), Spider), Queen).loot).to.equal(false);
				expect(setClass(Enemy.new(), Queen).loot).to.equal(false);
			}
		});

		it("stays if the super's constructor changed it, at any depth, or replaced it", () => {
			const changes: Array<(it: { loot: Partial<ReturnType<typeof loot>> }) => unknown> = [
				(it) => it.loot.drops!.push("key"),
				(it) => (it.loot.rare!.gem = 2),
				(it) => (it.loot.rare = undefined),
				(it) => (it.loot = loot()),
			];
			for (const change of changes) {
				const enemy = defineTable({ loot: loot() }, change as never).new();
				const changed = enemy.loot;
				expect(setClass(enemy, { loot: ["silk"] }).loot).to.equal(changed);
			}
		});

		it("stays if the subclass's is no different, since the constructor may have kept it", () => {
			const enemy = defineTable({ conns: [] }).new();
			const conns = enemy.conns;
			expect(setClass(enemy, { conns: [] }).conns).to.equal(conns);
		});
	});

	for (const [way, define] of WAYS) {
		describe(way, () => {
			const enemy = () => define({ _hp: 100, __properties: { Health: "_hp" } });

			it("warns once of a class value that hides a super's property, but not under _extend", () => {
				for (const [name, subclass] of SUBCLASSINGS) {
					const [Enemy, Boss] = [enemy(), { __classname: "Boss", Health: 500 }];
					const { warnings } = capture(() => [subclass(Enemy, Boss), subclass(Enemy, Boss)]);
					expect(warnings.size()).to.equal(name === "_extend" ? 0 : 1);
					for (const warning of warnings) expectText(warning, "Boss.Health", "starting value");
				}
			});

			it("warns once of a value that the class's own property hides, whenever it is set", () => {
				const [Early, Late] = [define({ Health: 5, __properties: { Health: "_hp" } }), enemy()];
				expect(
					capture(() => expectSame([Early.new().Health, Early.new().Health], [])).warnings.size(),
				).to.equal(1);
				Late.new();
				Late.Health = 5;
				expect(capture(() => [Late.new(), Late.new()]).warnings.size()).to.equal(1);
			});

			it("takes a class value for the start of a property that is stored under its own name", () => {
				const Owner = define({ Health: 5, __properties: { Health: { onWrite: () => {} } } });
				expectSame(capture(() => expect(Owner.new().Health).to.equal(5)).warnings, []);
			});

			for (const [name, subclass] of SUBCLASSINGS) {
				it(`adds onRead and onWrite to a super's property, by ${name}`, () => {
					const log: string[] = [];
					const onWrite = (label: string) => (_: Subject, value: unknown) => {
						assert(value !== -1);
						log.push(`${label} ${value}`);
					};
					const Enemy = define({
						_hp: 100,
						__properties: { Health: { internal: "_hp", onWrite: onWrite("enemy") } },
					});
					const boss = subclass(Enemy, {
						__properties: { Health: { onWrite: onWrite("boss"), onRead: () => log.push("read") } },
					});
					expect(boss.Health).to.equal(100);
					boss.Health = 5;
					expect(() => (boss.Health = -1)).to.throw();
					Enemy.new().Health = 6;
					expectSame([log, fieldsOf(boss)], [["read", "boss 5", "enemy 5", "enemy 6"], { _hp: 5 }]);
				});
			}

			it("keeps the value that either side had when onWrite is added", () => {
				const Boss = () => defineTable({ __properties: { Health: { onWrite: () => {} } } });
				const early = Boss().new();
				early.Health = 500;
				const changes = changesOf(early.GetPropertyChangedSignal("Health"));
				early._extend(enemy());
				expectSame([early.Health, fieldsOf(early), changes], [500, { _hp: 500 }, []]);
				const Enemy = define({ __properties: { Health: "Health" } }, (it) => (it.Health = 7));
				expectSame([Boss().new()._extend(Enemy).Health, setClass(Enemy.new(), Boss()).Health], [7, 7]);
			});

			it("writes a table's fields so that a setter finds the stored ones, whatever their names", () => {
				for (const [limit, level] of [
					["A", "B"],
					["B", "A"],
					["MaxStamina", "Stamina"],
					["Top", "Energy"],
				]) {
					for (const Limit of [
						"_max",
						"stats.max",
						{ internal: "_max", set: () => {} },
						{ internal: "_max", onWrite: () => {} },
					]) {
						const set = (it: Subject, value: unknown) =>
							(it.level = math.min(value as number, it[limit] as number));
						const Owner = define({ __properties: { [limit]: Limit, [level]: { set } } });
						expect(setClass({ [limit]: 100, [level]: 150, stats: {} }, Owner).level).to.equal(100);
					}
				}
			});

			it("runs setters in the order of their names", () => {
				const log: defined[] = [];
				const Logged = { set: (_: Subject, value: unknown) => log.push(value!) };
				setClass(
					{ D: 4, B: 2, A: 1, C: 3 },
					define({ __properties: { A: Logged, B: Logged, C: Logged, D: Logged } }),
				);
				expectSame(log, [1, 2, 3, 4]);
			});
		});
	}

	it("names a roblox-ts parent whose initializer writes before the subclass's target exists", () => {
		class Light extends Classify.Base {
			@Classify.property("_name") public Name = "light";
		}
		class Middle extends Light {}
		class Lamp extends Middle {
			public readonly bulb = new Instance("Part");
			@Classify.property({ bindTarget: "bulb" }) declare public Name: string;
			constructor(@Classify.borrowed public readonly room?: Model) {
				super();
			}
		}
		class Hasty extends Classify.Base {
			@Classify.property({ bindTarget: "bulb" }) public Name = "early";
			public readonly bulb = new Instance("Part");
		}
		class Hastier extends Hasty {}
		expectText(tostring(pcall(() => new Lamp())[1]), "Lamp.Name", "constructor of Light", "Move the initializer");
		expect(() => new Hastier()).to.throw("Create the target before");
	});
};
