import Classify from "@rbxts/classify";
import { expectOne, expectRefusal, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { call, defineTable, fieldsOf, make, type Members, setClass, type Subject, WAYS } from "../support/classes";
import { collect, IS_HEADLESS, isolated, weakSet } from "../support/memory";
import { capture, connection, counts, isDestroyedInstance, item, changesOf, settle, sleeper } from "../support/probes";

const isUsable = (object: Subject) => pcall(() => object.anything)[0];

export = () => {
	for (const [way, define] of WAYS) {
		const oven = (members: Members = {}) => define({ __classname: "Oven", UsableAfterDestroy: true, ...members });
		const destroyed = (members?: Members) => {
			const object = oven(members).new();
			object.Destroy();
			return object;
		};

		describe(way, () => {
			it("is off by default, and the error names it", () => {
				const object = define().new();
				expect(object.UsableAfterDestroy).to.equal(false);
				object.Destroy();
				expectRefusal(() => object.size, "destroyed", "UsableAfterDestroy = true");
			});

			it("is set on the object or the class, at any time before Destroy begins", () => {
				const survives = (members: Members, change: (object: Subject, owner: Members) => void = () => {}) => {
					return [{}, { __properties: { Size: "_size" } }, { Destroy: () => {} }].map((more) => {
						const owner = define({ ...members, ...more });
						const object = owner.new();
						change(object, owner);
						object.Destroy();
						return isUsable(object);
					});
				};
				const [yes, no] = [table.create(3, true), table.create(3, false)];
				const setTo = (value: boolean) => (it: Subject) => (it.UsableAfterDestroy = value);
				expectSame(survives({}, setTo(true)), yes);
				expectSame(
					survives({}, (_, owner) => (owner.UsableAfterDestroy = true)),
					yes,
				);
				expectSame(survives({ UsableAfterDestroy: true }, setTo(false)), no);
				expectSame(survives({ UsableAfterDestroy: true, _onDestroy: setTo(false) }), yes);
				expectSame(survives({ _onDestroy: setTo(true) }), no);
			});

			it("lets a method that was waiting finish", () => {
				const Bake = (it: Subject) => {
					task.wait(0.1);
					it.batches = (it.batches as number) + 1;
					it.wasDestroyed = it.Destroyed;
				};
				const object = oven({ Bake }).new();
				object.batches = 0;
				task.spawn(() => call(object, "Bake"));
				object.Destroy();
				task.wait(0.2);
				expectSame(
					[fieldsOf(object), Classify.fields(object)],
					table.create(2, { batches: 1, wasDestroyed: true }),
				);
				expect(table.isfrozen(object)).to.equal(false);
			});

			it("cleans the same things in the same order, once, and does not pass to what it owns", () => {
				const logs = [false, true].map((UsableAfterDestroy) => {
					const log: string[] = [];
					const members = { UsableAfterDestroy, __owned: ["list"], __borrowed: ["lent"] };
					const object = define({ ...members, _onDestroy: () => log.push("hook") }).new();
					const [child, conn] = [define({ _onDestroy: () => log.push("child") }).new(), connection()];
					[object.child, object.list, object.lent, object.conn] = [
						child,
						[item(log, "listed")],
						item(log),
						conn,
					];
					object._markTrash([item(log, "marked"), () => log.push(`${conn.Connected}`)]);
					object._setTrash("slot", item(log, "slotted"));
					object.GetDestroyingSignal().Connect(() => log.push("signal"));
					for (const _ of $range(1, 2)) object.Destroy();
					settle();
					expect(isUsable(child)).to.equal(false);
					return log;
				});
				expectSame(logs, table.create(2, ["hook", "signal", "marked", "false", "slotted", "listed", "child"]));
			});

			it("keeps its class, properties, metamethods and redirect", () => {
				const __properties = { Heat: "_heat", Seen: { onWrite: () => {} }, Name: { bindTarget: "part" } };
				const Oven = oven({ __properties, __call: (it: Subject) => it.Heat });
				const [object, part] = [Oven.new(), new Instance("Part")];
				[object.part, object.Heat, object.Seen] = [part, 1, 2];
				object._redirectNullKeys(part);
				object.Destroy();
				[object.Heat, object.Name, object.Transparency] = [5, "Cold", 1];
				expectSame(
					[
						(object as unknown as () => number)(),
						object.Seen,
						part.Name,
						part.Transparency,
						isDestroyedInstance(part),
					],
					[5, 2, "Cold", 1, true],
				);
				expectSame(
					[Classify.isA(object, Oven), tostring(object), object.ClassName, object.Destroyed],
					[true, "Cold", "Oven", true],
				);
				expect(Oven.new().Destroyed).to.equal(false);
			});

			it("finishes a write whose setter destroys it", () => {
				const object = oven({
					__properties: { Name: { set: (it: Subject) => it.Destroy(), bindTarget: "tag" } },
				}).new();
				object.tag = {};
				object.Name = "Done";
				expectSame(object.tag, { Name: "Done" });
			});

			it("keeps watched fields, and no listener hears it, old or new", () => {
				const object = oven({ __properties: { Heat: "_heat" } }).new();
				const unused = object.GetPropertyChangedSignal("other");
				const heard = ["size", "Heat", "Destroyed"].map((name) =>
					changesOf(object.GetPropertyChangedSignal(name)),
				);
				[object.size, object.Heat] = [1, 2];
				object.Destroy();
				expectSame([rawget(object, "size"), object.Heat], [1, 2]);
				const late: unknown[][] = [];
				const conns = [
					unused.Connect(throwOnPurpose as never),
					object.GetPropertyChangedSignal("size").Connect(throwOnPurpose as never),
					object.GetDestroyingSignal().Connect(throwOnPurpose as never),
					object.ObserveProperty("Heat", (heat) => late.push([heat])),
				];
				[object.size, object.Heat, object.other] = [3, 4, 5];
				object._notifyChanged("size", true);
				expectSame([heard, late], [[["1<nil"], ["2<nil"], ["true<false"]], [[2]]]);
				expectSame(
					conns.filter((conn) => conn.Connected),
					[],
				);
				expectRefusal(() => object.GetDestroyingSignal().Wait(), "destroyed");
			});

			it("goes on after a listener of its event has destroyed it", () => {
				const [object, closed] = [oven().new(), new Classify.Event()];
				let calls = 0;
				[object.Closed, object.size] = [closed, 1];
				closed.Connect(() => [(calls += 1), object.Destroy()]);
				for (const _ of $range(1, 2)) (object.Closed as Classify.Event).Fire();
				expectSame([calls, object.size, closed.Connect(print).Connected], [1, 1, false]);
			});

			it("counts as destroyed for an observer, a link and an owner", () => {
				const log: string[] = [];
				const target = oven({ Stop: () => log.push("stopped"), health: 5 }).new();
				const Aim = {
					get: (it: Subject) => `${(it.target as Subject).Destroyed}`,
					dependsOn: ["target.Destroyed"],
				};
				const tower = defineTable({ __properties: { Aim, Health: "target.health" } }).new();
				const [early, late] = [defineTable().new(), defineTable().new()];
				tower.target = tower._markTrash(target, "Stop" as never);
				const heard = ["Aim", "Health"].map((name) => changesOf(tower.GetPropertyChangedSignal(name)));
				early._destroyWith(target);
				target.Destroy();
				target.health = 0;
				const conn = late._destroyWith(target);
				tower.Destroy();
				expectSame(
					[heard, early.Destroyed, late.Destroyed, conn.Connected, log],
					[[["true<false"], []], true, true, false, []],
				);
			});

			it("cleans what is marked, slotted or linked later once the caller yields, and never a later field", () => {
				const [object, owner, part] = [
					destroyed({ __owned: ["list"] }),
					defineTable().new(),
					new Instance("Part"),
				];
				for (const _ of $range(1, 2)) {
					const items = table.create(7, 0).map(() => item());
					const [thread, conn] = [sleeper(), connection()];
					object._markTrash([items[0], items[0], thread, conn]);
					object._markTrash(new Array<Classify.Trash>()).push(items[1]);
					for (const index of [2, 3]) object._setTrash("slot", items[index]);
					object._setTrash("taken", items[4]);
					expect(object._takeTrash("taken")).to.equal(items[4]);
					[object.held, object.list] = [items[5], [items[6]]];
					const conns = [
						conn,
						object._destroyWith(owner),
						object._destroyWith(part),
						object._destroyWhenRemoved(part),
					];
					object.Destroy();
					expectSame([counts(items), conn.Connected], [[0, 0, 1, 0, 0, 0, 0], true]);
					settle();
					expectSame([counts(items), coroutine.status(thread)], [[1, 1, 1, 1, 0, 0, 0], "dead"]);
					expectSame(
						[conns.filter((it) => it.Connected), owner.Destroyed, isDestroyedInstance(part)],
						[[], false, false],
					);
				}
			});

			it("still refuses late trash that is none, and warns of one that throws", () => {
				const object = destroyed();
				expectRefusal(() => object._markTrash(5 as never), "Oven._markTrash", "cannot clean");
				expectOne(
					capture(() => object._markTrash(() => throwOnPurpose())).warnings,
					"Oven.Destroy",
					"on purpose",
				);
			});

			it("refuses to inherit or be inherited, and cleans a super that lost the race", () => {
				const [object, held] = [destroyed(), item()];
				const Super = defineTable({}, () => throwOnPurpose());
				expectRefusal(() => object._inherit(Super), "Oven._inherit", "destroyed");
				expectRefusal(() => object._extend(Super), "Oven._extend", "destroyed");
				expectRefusal(() => Classify.setClass(object, {}), "Oven.setClass", "destroyed");
				const [child, Stale] = [oven().new(), { new: () => object }];
				expectRefusal(() => child._inherit(Stale), "new, live object");
				const Slow = defineTable({}, (it) => [(it.held = held), child.Destroy()]);
				expectRefusal(() => child._inherit(Slow), "destroyed");
				expect(held.cleaned).to.equal(1);
			});

			it("comes from a super by either kind of inheritance, and the nearest decides", () => {
				const Super = oven({ Ping: () => "pong" });
				for (const [members, expected] of [
					[{}, true],
					[{ UsableAfterDestroy: false }, false],
				] as const) {
					const objects = [
						defineTable({ ...members })
							.new()
							._inherit(Super),
						setClass(Super.new(), { ...members }),
						make(
							setmetatable(
								{ ...members },
								{ __index: { UsableAfterDestroy: true, Ping: Super.Ping } as never },
							),
						),
					];
					for (const object of objects) {
						object.Destroy();
						expectSame([object.Destroyed, isUsable(object)], [true, expected]);
						if (expected) expect(call(object, "Ping")).to.equal("pong");
					}
				}
			});

			it("leaves a super's closures working on the child", () => {
				let alias!: Subject;
				const [object, late] = [oven().new(), item()];
				object._inherit(defineTable({}, (it) => (alias = it)));
				alias.Destroy();
				alias.hits = 1;
				alias._markTrash(late);
				settle();
				expectSame([object.hits, alias.Destroyed, late.cleaned], [1, true, 1]);
			});

			it("is left as a hook leaves it: cleared, frozen, or without its metatable", () => {
				const after = (Destroy: (it: Subject) => void) => {
					const [object, items] = [define({ Destroy, Ping: () => "pong" }).new(), [item(), item()]];
					[object.UsableAfterDestroy, object.size, object.watched] = [true, 1, 2];
					object.ObserveProperty("watched", () => {});
					object._markTrash(items[0]);
					object.Destroy();
					object.Destroy();
					object._markTrash(items[1]);
					settle();
					expectSame(
						[object.Destroyed, call(object, "Ping"), object.watched, counts(items)],
						[true, "pong", 2, [1, 1]],
					);
					return [object.size ?? "nil", table.isfrozen(object)];
				};
				expectSame(
					after((it) => table.clear(it)),
					["nil", false],
				);
				expectSame(
					after((it) => table.freeze(it)),
					[1, true],
				);
				expectSame(
					after((it) => setmetatable(it, undefined)),
					[1, false],
				);
			});

			it("leaves a class's own Destroyed, be it a signal or a flag", () => {
				const [object, signal] = [oven().new(), new Instance("BindableEvent").Event];
				rawset(object, "Destroyed", signal);
				object.Destroy();
				expectSame(
					[
						object.Destroyed,
						destroyed({ Destroyed: print }).Destroyed,
						destroyed({ Destroyed: false }).Destroyed,
					],
					[signal, print, true],
				);
			});

			it("counts as destroyed for the leak report, the checks and the audit", () => {
				Classify.trackLeaks(true);
				Classify.checkOwnership("audit");
				const [older, owner] = [oven().new(), defineTable({ __classname: "Owner" })];
				settle();
				const { prints, warnings } = capture(() => {
					const [object, younger] = [owner.new(), oven().new()];
					[object.older, object.list] = [older, [younger]];
					for (const it of [older, younger, object]) it.Destroy();
				});
				const rows = Classify.getLeakReport();
				Classify.trackLeaks(false);
				Classify.checkOwnership(false);
				expectSame([rows, warnings], [[], []]);
				expectText(prints[0], "older  object (destroyed)");
			});

			(IS_HEADLESS ? it : itSKIP)("lets go of its trash, and is collected once nothing holds it", () => {
				const watched = weakSet();
				let kept: Subject | undefined;
				isolated(() => {
					const object = oven().new();
					object.itself = () => object;
					object.ObserveProperty("size", () => object.size);
					watched.add(object).add(object._markTrash(item())).add(object._setTrash("slot", item()));
					object.Destroy();
					watched.add(object._markTrash(item(undefined, "", () => object.size)));
					kept = object;
				});
				const survivors = () => {
					settle();
					collect();
					return watched.size();
				};
				expectSame([survivors(), isUsable(kept!)], [1, true]);
				kept = undefined;
				expect(survivors()).to.equal(0);
			});
		});
	}

	it("keeps instanceof, as a field or a static, and in a mixin", () => {
		let calls = 0;
		class Component {
			public readonly instance = new Instance("Part");
			public destroy(): void {
				calls += 1;
			}
		}
		class Door extends Classify.mixin(Component) {
			public override UsableAfterDestroy = true;
			@Classify.property("_open") public Open = false;
		}
		class Enemy extends Classify.Base {
			public static UsableAfterDestroy = true;
			public health = 5;
		}
		class Boss extends Enemy {}
		const [door, boss] = [new Door(), new Boss()];
		for (const _ of $range(1, 2)) door.destroy();
		boss.Destroy();
		door.Open = true;
		expectSame(
			[calls, door.Open, door.Destroyed, isDestroyedInstance(door.instance), boss.health],
			[1, true, true, false, 5],
		);
		const answers = [
			door instanceof Door,
			door instanceof Component,
			boss instanceof Enemy,
			boss instanceof Classify.Base,
		];
		expectSame(answers, table.create(4, true));
	});

	it("does nothing to a lite object, and comes from a lite super", () => {
		const Lite = { UsableAfterDestroy: true, new: (): Subject => make(Lite, true) };
		expectSame([Lite.new().Destroy === undefined, Lite.new().Destroyed], [true, false]);
		const child = defineTable().new()._inherit(Lite);
		child.Destroy();
		expectSame([child.Destroyed, isUsable(child)], [true, true]);
	});

	it("does not destroy a clone that was made before", () => {
		const object = make({ UsableAfterDestroy: true });
		object._protect("lent");
		const [clone, held] = [table.clone(object), item()];
		object.Destroy();
		clone.held = held;
		expect(clone.Destroyed).to.equal(false);
		clone.Destroy();
		expect(held.cleaned).to.equal(1);
	});

	it("holds at the end of a long chain, and in a frozen class", () => {
		const Link = table.freeze({ UsableAfterDestroy: true });
		const chain = table.create(200, 0).map(() => make(Link));
		chain.forEach((conn, index) => (conn.owned = chain[index + 1]));
		chain[0].Destroy();
		expect(chain.filter((conn) => conn.Destroyed && isUsable(conn)).size()).to.equal(200);
	});

	it("may be a property, in an object that holds nothing too", () => {
		for (const value of [true, false]) {
			let reads = 0;
			const get = () => {
				reads += 1;
				return value;
			};
			const object = make({ __properties: { UsableAfterDestroy: { get } } });
			object.Destroy();
			expectSame([isUsable(object), reads], [value, 1]);
		}
	});

	it("is not advised for what it would not allow", () => {
		const [object, Other] = [make({}), defineTable()];
		object.Destroy();
		for (const use of [() => setClass(object, Other), () => object._inherit(Other), () => object._extend(Other)]) {
			const text = tostring(pcall(use)[1]);
			expectText(text, "Check object.Destroyed");
			expect(text.find("UsableAfterDestroy")[0]).to.equal(undefined);
		}
	});
};
