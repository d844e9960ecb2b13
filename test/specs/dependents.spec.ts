import { expectRefusal, expectSame } from "../support/checks";
import { fieldsOf, type Subject, WAYS } from "../support/classes";
import { changesOf, settle } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			let reads = 0;
			const bar = () => {
				const __properties = {
					Health: { bindAttribute: "_model" },
					Fraction: {
						get: (it: Subject) => {
							reads += 1;
							return (it.Health as number) / (it.max as number);
						},
						dependsOn: ["Health", "max", "IsLow"],
					},
					IsLow: { get: (it: Subject) => (it.Fraction as number) < 0.5, dependsOn: ["Fraction"] },
				};
				const [object, model] = [define({ __classname: "Bar", __properties }).new(), new Instance("Model")];
				[object._model, object.max] = [model, 100];
				object.Health = 100;
				return [object, model] as const;
			};

			describe("dependsOn", () => {
				it("fires when a property, a field or an attribute behind it changes its value, at any remove", () => {
					const [object, model] = bar();
					const lows = changesOf(object.GetPropertyChangedSignal("IsLow"));
					object.Health = 75;
					object.max = 200;
					model.SetAttribute("Health", 150);
					settle();
					const other = new Instance("Model");
					other.SetAttribute("Health", 1);
					object._model = other;
					expectSame(lows, ["true<false", "false<true", "true<false"]);
				});

				it("costs nothing before it is watched or after, though the dependents depend on each other", () => {
					const [object] = bar();
					const conns = ["Fraction", "IsLow"].map((name) => object.ObserveProperty(name, () => {}));
					for (const conn of conns) conn.Disconnect();
					reads = 0;
					[object.Health, object.max] = [1, 2];
					expectSame([reads, rawget(object, "max"), rawget(object, "_model") !== undefined], [0, 2, true]);
				});

				it("is heard even if a listener of what it depends on destroys the object", () => {
					const [object] = bar();
					object.GetPropertyChangedSignal("Health").Connect(() => object.Destroy());
					const fractions = changesOf(object.GetPropertyChangedSignal("Fraction"));
					object.Health = 0;
					expectSame(fractions, ["0<1"]);
				});

				it("goes on after the object is inherited", () => {
					const [object] = bar();
					const fractions = changesOf(object.GetPropertyChangedSignal("Fraction"));
					define()
						.new()
						._inherit({ new: () => object }).max = 200;
					expectSame(fractions, ["0.5<1"]);
				});

				it("follows a path through objects and Instances, and each step that is replaced", () => {
					const withName = (name: string) => {
						const [gun, part] = [define().new(), new Instance("Part")];
						[part.Name, gun.part, gun.damage] = [name, part, 1];
						return [gun, part] as const;
					};
					const get = (it: Subject) =>
						`${((it.Gun as Subject).part as Part).Name} ${(it.Gun as Subject).damage}`;
					const __properties = { Gun: "gun", Label: { get, dependsOn: ["gun.damage", "Gun.part.Name"] } };
					const [object, [first, firstPart], [second]] = [
						define({ __properties }).new(),
						withName("a"),
						withName("b"),
					];
					object.gun = first;
					const labels = changesOf(object.GetPropertyChangedSignal("Label"));
					first.damage = 2;
					object.gun = second;
					[first.damage, firstPart.Name] = [9, "c"];
					second.damage = 3;
					second.part = firstPart;
					firstPart.Name = "d";
					settle();
					expectSame(labels, ["a 2<a 1", "b 1<a 2", "b 3<b 1", "c 3<b 3", "d 3<c 3"]);
					object._protect("gun");
					object.Destroy();
					expect(rawget(second, "damage")).to.equal(3);
				});

				it("must be a list of names", () => {
					for (const dependsOn of ["Health", [5], { Health: true }]) {
						const Owner = define({
							__classname: "Bar",
							__properties: { P: { get: () => 1, dependsOn } as never },
						});
						expect(() => Owner.new()).to.throw("Bar.P.dependsOn");
					}
				});
			});

			describe("Destroyed", () => {
				it("fires once, when the object has been destroyed, and then closes", () => {
					const log: string[] = [];
					const object = define({ _onDestroy: () => log.push("hook") }).new();
					object._markTrash(() => log.push("trash"));
					const conn = object.ObserveProperty("Destroyed", (destroyed, old) =>
						log.push(`${destroyed}<${old} ${object.Destroyed}`),
					);
					task.spawn(() => log.push(`waited ${object.GetPropertyChangedSignal("Destroyed").Wait()[0]}`));
					object.Destroy();
					object.Destroy();
					expectSame(log, ["false<nil false", "hook", "trash", "true<false true", "waited true"]);
					expect(conn.Connected).to.equal(false);
				});

				it("fires once for a listener that connects during cleanup, or to a super", () => {
					const heard: string[][] = [];
					const listen = (it: Subject) => heard.push(changesOf(it.GetPropertyChangedSignal("Destroyed")));
					const object = define().new()._inherit(define({}, listen));
					listen(object);
					object._markTrash(() => listen(object));
					object.Destroy();
					expectSame(heard, table.create(3, ["true<false"]));
				});

				it("ends a path, for each target in turn, and may be the object's own", () => {
					const get = (it: Subject) => !it.Destroyed && !(it.target as Subject).Destroyed;
					const __properties = { IsAiming: { get, dependsOn: ["target.Destroyed", "Destroyed"] } };
					const [tower, first, second] = [define({ __properties }).new(), define().new(), define().new()];
					tower.target = first;
					const changes = changesOf(tower.GetPropertyChangedSignal("IsAiming"));
					first.Destroy();
					tower.target = second;
					tower.Destroy();
					expectSame(changes, ["false<true", "true<false", "false<true"]);
				});

				it("takes down a long row of objects that each listen to the one before", () => {
					const row = table.create(500, 0).map(() => define().new());
					row.forEach((it, index) =>
						row[index - 1]?.GetPropertyChangedSignal("Destroyed").Connect(() => it.Destroy()),
					);
					row[0].Destroy();
					expect(row[499].Destroyed).to.equal(true);
				});
			});

			describe("bindAttribute", () => {
				it("fires once for each change, whoever makes it", () => {
					const [object, model] = bar();
					const changes = changesOf(object.GetPropertyChangedSignal("Health"));
					object.Health = 1;
					model.SetAttribute("Health", 2);
					object.Health = undefined;
					settle();
					expectSame([changes, model.GetAttribute("Health")], [["1<100", "2<1", "nil<2"]]);
				});

				it("is written after bindTarget, and read after it but before internal", () => {
					const [model, log] = [new Instance("Model"), new Array<string>()];
					const spy = setmetatable(
						{},
						{ __index: () => "target", __newindex: () => log.push(`${model.GetAttribute("A")}`) },
					);
					const bindAttribute = () => model;
					const object = define({
						__properties: {
							A: { bindAttribute, bindTarget: () => spy },
							B: { bindAttribute, internal: "_b" },
						},
					}).new();
					[object.A, object.B] = [1, 2];
					model.SetAttribute("B", 3);
					expectSame(
						[log, model.GetAttribute("A"), object.A, object.B, fieldsOf(object)],
						[["nil"], 1, "target", 3, { _b: 2 }],
					);
				});

				it("waits for a missing target, and names the property for a bad target or value", () => {
					const [object] = bar();
					const value = {};
					expectRefusal(() => (object.Health = value), "Bar.Health", "Model refused");
					object._model = undefined;
					expect(object.Health).to.equal(undefined);
					expectRefusal(() => (object.Health = 1), "Bar.Health", '"_model" is nil');
					object._model = {};
					expectRefusal(() => object.Health, "Bar.Health", "Use an Instance.");
				});
			});
		});
	}
};
