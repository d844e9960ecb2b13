import Classify from "@rbxts/classify";
import { expectRefusal, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { type Subject, WAYS } from "../support/classes";
import { capture, changesOf, settle } from "../support/probes";
import { forEachSeed } from "../support/random";
import { SignalScenario } from "../support/signal-scenario";

export = () => {
	it("gives each listener an unbroken chain of changes that ends on the present value", () => {
		forEachSeed((seed) => new SignalScenario(seed));
	});

	for (const [way, define] of WAYS) {
		describe(way, () => {
			const enemy = () => define({ __classname: "Enemy", _hp: 10, __properties: { Health: "_hp" } }).new();

			it("tells a later listener of a write, and then of an earlier listener's correction", () => {
				const object = enemy();
				const signal = object.GetPropertyChangedSignal("Health");
				signal.Connect((health) => (object.Health = math.min(health as number, 100)));
				const changes = changesOf(signal);
				object.Health = 150;
				expectSame(changes, ["150<10", "100<150"]);
			});

			it("ends an observer on the true value when its first call writes", () => {
				const [object, shown] = [enemy(), new Array<defined>()];
				object.ObserveProperty("Health", (health) => {
					object.Health = 5;
					shown.push(health!);
				});
				expectSame(shown, [10, 5]);
			});

			it("passes a change down a long row of objects that each listen to the one before", () => {
				for (const name of ["Health", "field"]) {
					const row = table.create(80, 0).map(enemy);
					row.forEach(
						(object, index) =>
							index > 0 && row[index - 1].ObserveProperty(name, (value) => (object[name] = value)),
					);
					row[0][name] = 1;
					expect(row[79][name]).to.equal(1);
				}
			});

			it("fires once when a setter's side effect writes the property back", () => {
				const slider = define().new();
				const Volume = { internal: "_volume", set: (_: Subject, value: unknown) => (slider.Value = value) };
				const object = define({ _volume: 0, __properties: { Volume } }).new();
				slider.GetPropertyChangedSignal("Value").Connect((value) => (object.Volume = value));
				const changes = changesOf(object.GetPropertyChangedSignal("Volume"));
				object.Volume = 5;
				expectSame(changes, ["5<0"]);
			});

			it("fires for a value that was stored behind its back, on the next write", () => {
				const object = enemy();
				const changes = changesOf(object.GetPropertyChangedSignal("Health"));
				object._hp = 0;
				object.Health = 0;
				object._notifyChanged("Health");
				expectSame(changes, ["0<10"]);
			});

			it("fires with the value that a write replaced, though that was stored behind its back", () => {
				const object = enemy();
				const changes = changesOf(object.GetPropertyChangedSignal("Health"));
				object._hp = 30;
				object.Health = 10;
				expectSame(changes, ["30<10", "10<30"]);
			});

			it("announces a direct store before a listener arrives, but not on Destroy", () => {
				const object = enemy();
				const signal = object.GetPropertyChangedSignal("Health");
				const first = changesOf(signal);
				object._hp = 30;
				const second = changesOf(signal);
				object._hp = 0;
				object.Destroy();
				expectSame([first, second], [["30<10"], []]);
			});

			it("fires once for a setter that corrects its own value, or a getter that makes a new table", () => {
				const set = (it: Subject, value: unknown) => (value as number) > 100 && (it.Health = 100);
				const __properties = { Health: { internal: "_hp", set }, Items: { get: () => [], set: () => {} } };
				const object = define({ _hp: 10, __properties }).new();
				const [healths, items] = ["Health", "Items"].map((name) =>
					changesOf(object.GetPropertyChangedSignal(name)),
				);
				[object.Health, object.Items] = [150, []];
				changesOf(object.GetPropertyChangedSignal("Items"));
				object.Destroy();
				expectSame([healths, items.size()], [["100<10"], 1]);
			});

			it("ends a loop on Wait or Once on an earlier listener's correction", () => {
				const [object, waited, once] = [enemy(), new Array<defined>(), new Array<defined>()];
				const signal = object.GetPropertyChangedSignal("Health");
				signal.Connect((health) => (object.Health = math.min(health as number, 100)));
				task.spawn(() => {
					while (waited.size() < 9) waited.push(signal.Wait()[0]!);
				});
				const arm = (): unknown => signal.Once((health) => [once.push(health!), arm()]);
				arm();
				object.Health = 150;
				object.Destroy();
				expectSame(waited, [150, 100]);
				expectSame(once, [150, 100]);
			});

			it("does not wake a loop on Wait with its own write", () => {
				const object = enemy();
				const signal = object.GetPropertyChangedSignal("Health");
				const changes = changesOf(signal);
				task.spawn(() => {
					while (changes.size() < 9) object.Health = (signal.Wait()[0] as number) + 1;
				});
				object.Health = 1;
				object.Destroy();
				expectSame(changes, ["1<10", "2<1"]);
			});

			it("tells every listener of a write that one of them makes just before Destroy, ahead of the hook", () => {
				const log: string[] = [];
				const object = define({ _onDestroy: () => log.push("hook") }).new();
				const signal = object.GetPropertyChangedSignal("state");
				signal.Connect((state) => log.push(`earlier ${state}`));
				signal.Once(() => [(object.state = "dead"), object.Destroy()]);
				signal.Connect((state) => log.push(`later ${state}`));
				object.state = "hit";
				expectSame(log, ["earlier hit", "later hit", "earlier dead", "later dead", "hook"]);
			});

			it("fires for a setter that stores and then throws, and passes the error on", () => {
				const object = define({
					__properties: { Health: { internal: "_hp", set: () => throwOnPurpose() } },
				}).new();
				const changes = changesOf(object.GetPropertyChangedSignal("Health"));
				expect(() => (object.Health = 1)).to.throw("on purpose");
				expectSame(changes, ["1<nil"]);
			});

			it("points a refused write of a watched property at the caller", () => {
				const object = define({ __classname: "Enemy", __properties: { Kind: { get: () => 1 } } }).new();
				changesOf(object.GetPropertyChangedSignal("Kind"));
				expectRefusal(() => (object.Kind = 2), "Enemy.Kind", "read-only");
			});

			it("reports a change to an Instance just before Destroy, or in a hook", () => {
				const part = new Instance("Part");
				const object = define({
					__properties: { Name: { bindTarget: () => part } },
					_onDestroy: () => (part.Name = "c"),
				}).new();
				const changes = changesOf(object.GetPropertyChangedSignal("Name"));
				part.Name = "b";
				object.Destroy();
				expectSame(changes, ["b<Part", "c<b"]);
			});

			describe("on Destroy", () => {
				const __properties = {
					Health: "_stats.hp",
					Armor: "_armor",
					Shield: "_gear.Health",
					Name: { bindTarget: "_part" },
					Worn: "_gear.Name",
					Seat: "_pointer.Value.Name",
					Label: {
						get: (it: Subject) => `${it.Name} ${it.Health} ${it.Armor}`,
						dependsOn: ["Name", "Health", "Armor"],
					},
					Owner: { get: (it: Subject) => `${it.Worn} ${it.Seat}`, dependsOn: ["Worn", "Seat"] },
				};
				const soldier = () => {
					const [object, gear] = [
						define({ __properties }).new(),
						define({ __properties: { Health: "_hp", Name: __properties.Name } }).new(),
					];
					[gear._hp, gear._part] = [5, new Instance("Part")];
					const pointer = new Instance("ObjectValue");
					pointer.Value = new Instance("Seat");
					[object._stats, object._armor, object._part, object._gear, object._pointer] = [
						{ hp: 10 },
						1,
						new Instance("Part"),
						gear,
						pointer,
					];
					return [object, gear, pointer] as const;
				};

				it("is silent about what was stored directly, behind a path, a getter or another object", () => {
					for (const isInHook of [false, true]) {
						const [object, gear] = soldier();
						const heard = ["Health", "Shield", "Label"].map((name) =>
							changesOf(object.GetPropertyChangedSignal(name)),
						);
						object.Name = "Ada";
						settle();
						const store = () =>
							([(object._stats as { hp: number }).hp, object._armor, gear._hp] = [0, 0, 0]);
						if (isInHook) object._onDestroy = store;
						else store();
						object.Destroy();
						expectSame(heard, [[], [], ["Ada 10 1<Part 10 1"]]);
					}
				});

				it("delivers an Instance's change that is on its way, through a getter, a path or another object", () => {
					const cases: Array<[string, string, (made: ReturnType<typeof soldier>) => void]> = [
						["Label", "Ada 10 1<Part 10 1", ([object]) => ((object._part as Part).Name = "Ada")],
						["Owner", "Ada Seat<Part Seat", ([, gear]) => ((gear._part as Part).Name = "Ada")],
						["Owner", "Part Model<Part Seat", ([, , pointer]) => (pointer.Value = new Instance("Model"))],
					];
					for (const [name, expected, change] of cases) {
						const made = soldier();
						const heard = changesOf(made[0].GetPropertyChangedSignal(name));
						change(made);
						made[0].Destroy();
						expectSame(heard, [expected]);
					}
				});

				it("ends on the true value where an Instance changed and changed back around another write", () => {
					const [object] = soldier();
					const heard = changesOf(object.GetPropertyChangedSignal("Label"));
					(object._part as Part).Name = "Ada";
					object.Armor = 2;
					(object._part as Part).Name = "Part";
					object.Destroy();
					expect(heard.pop()).to.equal("Part 10 2<Ada 10 2");
				});

				it("delivers another object's change, if an earlier listener of that is what calls Destroy", () => {
					const [object, gear] = soldier();
					object._protect("_gear");
					gear.GetPropertyChangedSignal("Health").Connect(() => object.Destroy());
					const heard = changesOf(object.GetPropertyChangedSignal("Shield"));
					gear.Health = 0;
					expectSame(heard, ["0<5"]);
				});
			});

			it("stops listeners that write for ever with an error, and leaves the others on the true value", () => {
				const [object, errors] = [enemy(), new Array<string>()];
				let shown: unknown;
				for (const _ of $range(1, 2)) {
					object.GetPropertyChangedSignal("Health").Connect(() => {
						const [ok, thrown] = pcall(() => (object.Health = (object.Health as number) + 1));
						if (!ok) errors.push(tostring(thrown));
					});
				}
				object.ObserveProperty("Health", (health) => (shown = health));
				object.Health = 0;
				expectText(errors[0], "Enemy.Health", "keep setting it off");
				expect(shown).to.equal(object.Health);
			});

			it("reports a getter that throws, and calls its observer back with nil", () => {
				const [object, seen] = [
					define({
						__classname: "Bar",
						__properties: { Half: { get: (it: Subject) => (it.size as number) / 2, dependsOn: ["size"] } },
					}).new(),
					new Array<defined>(),
				];
				const { warnings } = capture(() => {
					object.ObserveProperty("Half", (half) => seen.push(half ?? "nil"));
					object.size = 4;
					object.size = undefined;
				});
				expectSame([seen, warnings.size()], [["nil", 2], 2]);
				expectText(warnings[0], "Bar.Half", "arithmetic");
			});

			it("fires regardless when told to, for a table edited in place", () => {
				const object = define({
					__properties: { Count: { get: (it: Subject) => (it.bag as defined[]).size(), dependsOn: ["bag"] } },
				}).new();
				const [bag, seen] = [new Array<defined>(), new Array<boolean>()];
				object.bag = bag;
				object.GetPropertyChangedSignal("bag").Connect((value, old) => seen.push(value === bag && old === bag));
				const counts = changesOf(object.GetPropertyChangedSignal("Count"));
				bag.push("sword");
				object._notifyChanged("bag", true);
				expectSame([seen, counts], [[true], ["1<0"]]);
			});

			describe("a watched field", () => {
				it("is given by Classify.fields, and is back in the table when its last listener goes", () => {
					const object = define({}, (it) => ([it.coins, it.gems] = [5, 1])).new();
					const conns = [
						object.ObserveProperty("coins", () => {}),
						object.ObserveProperty("coins", () => {}),
					];
					object.coins = 6;
					const fields = Classify.fields(object);
					expectSame(fields, { coins: 6, gems: 1 });
					fields.gems = 2;
					conns[0].Disconnect();
					expect(rawget(object, "coins")).to.equal(undefined);
					conns[1].Disconnect();
					expectSame({ ...object }, { coins: 6, gems: 1 });
					const changes = changesOf(object.GetPropertyChangedSignal("coins"));
					object.coins = 7;
					expectSame(changes, ["7<6"]);
				});

				it("stays in the table while its signal is only held", () => {
					const object = define({}, (it) => (it.coins = 5)).new();
					const signal = object.GetPropertyChangedSignal("coins");
					object.coins = 6;
					expect(rawget(object, "coins")).to.equal(6);
					const changes = changesOf(signal);
					object.coins = 7;
					expectSame(changes, ["7<6"]);
				});

				it("is not changed through a clone, nor is a property or a redirect's target", () => {
					const [object, target] = [define({ __properties: { Own: "Own", Health: "_hp" } }).new(), {}];
					[object.count, object.Own, object.Health] = [1, 1, 1];
					object._redirectNullKeys(target);
					const changes = ["count", "_hp"].map((name) => changesOf(object.GetPropertyChangedSignal(name)));
					const clone = table.clone(object);
					[clone.count, clone.Health, clone.far, clone.Own] = [99, 99, 99, 99];
					clone.Destroy();
					expectSame(
						[Classify.fields(object), changes, target],
						[{ count: 1, Own: 1, _hp: 1 }, [[], []], {}],
					);
				});
			});

			it("leaves no listener on a target, and no field hidden, once the last listener goes", () => {
				let lookups = 0;
				const bindTarget = (it: Subject) => {
					lookups += 1;
					return it._part as Part;
				};
				const [object, part] = [define({ __properties: { Name: { bindTarget } } }).new(), new Instance("Part")];
				object._part = part;
				object.ObserveProperty("Name", () => {}).Disconnect();
				lookups = 0;
				part.Name = "b";
				settle();
				expectSame([lookups, rawget(object, "_part")], [0, part]);
			});

			it("refuses fields of what is not a live object", () => {
				const object = enemy();
				object.Destroy();
				expectRefusal(() => Classify.fields(object), "Enemy.fields", "destroyed");
				expectRefusal(() => Classify.fields(5 as never), "Classify.fields", "a Classify object");
			});
		});
	}
};
