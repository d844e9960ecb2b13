import Classify from "@rbxts/classify";
import { expectOne, expectSame } from "../support/checks";
import { defineTable, fieldsOf, make, setClass, SUBCLASSINGS, type Subject, WAYS } from "../support/classes";
import { capture, counts, isDestroyedInstance, item, type Item, changesOf, settle } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			const withProperty = (Price: object, members: object = {}) =>
				define({ ...members, __properties: { Price } }).new();

			it("is given for an empty field, a missing target and a getter's nil, and stores nothing", () => {
				const handlers = [
					{},
					{ internal: "_price" },
					{ internal: "stats.price" },
					{ bindTarget: "_tag" },
					{ bindAttribute: "_tag" },
					{ get: () => undefined },
				];
				for (const more of handlers) {
					for (const value of [10, false]) {
						const object = withProperty({ ...more, default: value });
						expectSame([object.Price, fieldsOf(object)], [value, {}]);
					}
				}
			});

			it("gives way to any value, false included, and comes back with nil", () => {
				for (const more of [{}, { internal: "_price" }]) {
					for (const isWatched of [false, true]) {
						const object = withProperty({ ...more, default: 10 });
						const heard = isWatched ? changesOf(object.GetPropertyChangedSignal("Price")) : [];
						const read: defined[] = [];
						for (const value of [10, 5, false, "nil", "nil"]) {
							object.Price = value === "nil" ? undefined : value;
							read.push(object.Price!);
						}
						expectSame(
							[read, heard],
							[[10, 5, false, 10, 10], isWatched ? ["5<10", "false<5", "10<false"] : []],
						);
					}
				}
			});

			it("leaves an attribute as the builder set it, and is heard when that is removed", () => {
				const [object, model] = [withProperty({ bindAttribute: "_model", default: 10 }), new Instance("Model")];
				object._model = model;
				expectSame([object.Price, model.GetAttribute("Price")], [10]);
				model.SetAttribute("Price", 25);
				const heard = changesOf(object.GetPropertyChangedSignal("Price"));
				model.SetAttribute("Price", undefined);
				settle();
				expectSame(heard, ["10<25"]);
			});

			it("is written where nil is given to a member that cannot be nil", () => {
				const object = define({
					__properties: {
						Name: { bindTarget: "_part", default: "Stall" },
						Parent: { bindTarget: "_part", default: game },
					},
				}).new();
				const part = (object._part = new Instance("Part", new Instance("Folder")));
				[object.Name, object.Parent] = [undefined, undefined];
				expectSame([part.Name, part.Parent], ["Stall"]);
			});

			it("leaves a getter read-only, and a setter write-only", () => {
				expect(() => (withProperty({ get: () => undefined, default: 1 }).Price = 2)).to.throw("read-only");
				expect(() => withProperty({ set: () => {}, default: 1 }).Price).to.throw("write-only");
			});

			it("copies a plain table once for each object, and shares a frozen one", () => {
				const [stock, frozen] = [{ tea: [1] }, table.freeze([1])];
				const Shop = define({ __properties: { Stock: { default: stock }, Menu: { default: frozen } } });
				const [a, b] = [Shop.new(), Shop.new()];
				const copy = a.Stock as typeof stock;
				copy.tea.push(2);
				a.Stock = {};
				a.Stock = undefined;
				expectSame(
					[a.Stock === copy, b.Stock, stock, a.Menu === frozen],
					[true, { tea: [1] }, { tea: [1] }, true],
				);
			});

			it("has its copy cleaned where the property is owned, by name or by path, while a read would give it", () => {
				for (const more of [{}, { internal: "_price" }, { get: () => undefined }]) {
					for (const [owned, cleaned] of [
						[["Price"], [1, 1]],
						[["Price.*.tag"], [1, 0]],
						[[], [0, 0]],
					]) {
						const [object, tag, other] = [
							withProperty({ ...more, default: [] }, { __owned: owned }),
							item(),
							item(),
						];
						(object.Price as defined[]).push({ tag, other });
						object.Destroy();
						expectSame(counts([tag, other]), cleaned);
					}
				}
				const [object, givenAway] = [withProperty({ default: [] }, { __owned: ["Price"] }), item()];
				(object.Price as Item[]).push(givenAway);
				object.Price = [];
				object.Destroy();
				expect(givenAway.cleaned).to.equal(0);
			});

			it("is never cleaned where all the objects share it", () => {
				const template = new Instance("Part");
				for (const more of [{}, { get: () => undefined }]) {
					const object = withProperty({ ...more, default: template }, { __owned: ["Price"] });
					object._template = object.Price;
					object.Destroy();
				}
				expect(isDestroyedInstance(template)).to.equal(false);
			});

			for (const [name, subclass] of SUBCLASSINGS) {
				it(`is changed by a subclass that gives nothing else, by ${name}`, () => {
					for (const more of [{}, { internal: "_hp" }]) {
						const log: defined[] = [];
						const Enemy = define({
							__properties: {
								Health: {
									...more,
									default: 100,
									onWrite: (_: Subject, value: unknown) => log.push(value!),
								},
							},
						});
						const boss = subclass(Enemy, { __properties: { Health: { default: 500 } } });
						expectSame([boss.Health, Enemy.new().Health], [500, 100]);
						boss.Health = 7;
						expectSame([boss.Health, log], [7, [7]]);
					}
				});

				it(`is the subclass's table, unless the super's constructor has filled its own, by ${name}`, () => {
					const enemy = (init: (it: Subject) => unknown) =>
						define({ __owned: ["Loot"], __properties: { Loot: { default: ["coin"] } } }, init);
					const boss = () => ({ __properties: { Loot: { default: ["gem"] } } });
					expectSame(
						subclass(
							enemy((it) => it.Loot),
							boss(),
						).Loot,
						["gem"],
					);
					const key = item();
					subclass(
						enemy((it) => (it.Loot as defined[]).push(key)),
						boss(),
					).Destroy();
					expect(key.cleaned).to.equal(name === "a metatable" ? 0 : 1);
				});
			}

			it("is the cure that the warning of a hidden property gives", () => {
				const Enemy = define({ __properties: { Health: { internal: "_hp", default: 100 } } });
				expectOne(
					capture(() => setClass(Enemy.new(), { Health: 500 })).warnings,
					"Health = { default = value }",
				);
				const cured = () =>
					expect(setClass(Enemy.new(), { __properties: { Health: { default: 500 } } }).Health).to.equal(500);
				expectSame(capture(cured).warnings, []);
			});
		});
	}

	it("still cleans a copy that loses to the other side's under _inherit", () => {
		for (const overwrite of [false, true]) {
			const items: Item[] = [];
			const owner = () =>
				defineTable({ __owned: ["Loot"], __properties: { Loot: { default: [] } } }, (it) =>
					(it.Loot as Item[]).push(items[items.push(item()) - 1]),
				);
			owner().new()._inherit(owner(), overwrite).Destroy();
			expectSame(counts(items), [1, 1]);
		}
	});

	it("works on a lite object, and through a decorator in a subclass", () => {
		expect(make({ __properties: { Size: { default: 3 } } }, true).Size).to.equal(3);
		class Enemy extends Classify.Base {
			@Classify.property({ internal: "_hp", default: 100 }) public Health!: number;
		}
		class Boss extends Enemy {
			@Classify.property({ default: 500 }) declare public Health: number;
		}
		const boss = new Boss();
		boss.Health -= 1;
		expectSame([new Enemy().Health, fieldsOf(boss)], [100, { _hp: 499 }]);
	});
};
