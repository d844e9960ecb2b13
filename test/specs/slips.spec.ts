import Classify from "@rbxts/classify";
import { expectOne, expectSame, expectText } from "../support/checks";
import { defineTable, make, type Members, setClass, type Subject } from "../support/classes";
import { capture, connection, counts, isDestroyedInstance, item, settle, sleeper } from "../support/probes";
import { warningsOf, withChecks } from "../support/warnings";

export = () => {
	const { newPart } = withChecks(beforeEach, afterEach);

	describe("an owned field that is overwritten", () => {
		const OWNED = { __owned: ["_timer"] };
		const kinds: Array<[string, () => thread | RBXScriptConnection, (old: never) => void]> = [
			["thread was waiting", () => task.delay(60, () => {}), task.cancel],
			["connection was live", connection, (old: RBXScriptConnection) => old.Disconnect()],
		];
		for (const [text, create, stop] of kinds) {
			/** Gives the object two values in turn, by `keep`. */
			const twice = (keep: (object: Subject, value: ReturnType<typeof create>) => void) => (object: Subject) => {
				for (const _ of $range(1, 2)) {
					keep(object, create());
					task.wait(0.1);
				}
			};
			const assign = twice((it, value) => (it._timer = value));

			it(`is reported if its ${text}, and comes right with a slot`, () => {
				expectOne(
					warningsOf(assign, OWNED),
					`Race._timer: it was given another value while its ${text}`,
					'_setTrash("_timer"',
				);
				expectSame(
					warningsOf(
						twice((it, value) => (it._timer = it._setTrash("_timer", value))),
						OWNED,
					),
					[],
				);
			});

			it(`is passed over, though its ${text}, if that has ended, is marked or is borrowed`, () => {
				const stopFirst = twice((it, value) => {
					if (it._timer !== undefined) stop(it._timer as never);
					it._timer = value;
				});
				expectSame(warningsOf(stopFirst, OWNED), []);
				expectSame(
					warningsOf(
						twice((it, value) => (it._timer = it._markTrash(value))),
						OWNED,
					),
					[],
				);
				expectSame(warningsOf(assign, { __borrowed: ["_timer"] }), []);
			});
		}

		it("is passed over where the old thread has finished by itself", () => {
			const fill = (it: Subject) => {
				it._timer = task.delay(0.2, () => {});
				task.wait(0.1);
				it._timer = sleeper();
				task.wait(0.2);
			};
			expectSame(warningsOf(fill, OWNED), []);
		});
	});

	describe("a Destroy that does not call its super's", () => {
		/** The warnings, and how often the super's ran, for each way to inherit. */
		function play(membersOf: (Weapon: Members) => Members) {
			return ["setClass", "_inherit"].map((way) => {
				let runs = 0;
				const Weapon = defineTable({ __classname: "Weapon", Destroy: () => (runs += 1) });
				const Sword = { __classname: "Sword", ...membersOf(Weapon) };
				const create = () =>
					way === "setClass" ? setClass(Weapon.new(), Sword) : make(Sword)._inherit(Weapon);
				const { warnings } = capture(() => [create(), create()].forEach((it) => (it as Subject).Destroy()));
				return { warnings, runs };
			});
		}

		it("is reported once, with both classes", () => {
			for (const { warnings, runs } of play(() => ({ Destroy: () => {} }))) {
				expectOne(warnings, "Sword.Destroy: Sword overrides it without calling Weapon's, which ran anyway");
				expect(runs).to.equal(2);
			}
		});

		it("is passed over where it does call it, is named _onDestroy, or is absent", () => {
			const cures: Array<(Weapon: Members) => Members> = [
				(Weapon) => ({ Destroy: (it) => Weapon.Destroy!(it) }),
				() => ({ _onDestroy: () => {} }),
				() => ({}),
			];
			for (const cure of cures) for (const result of play(cure)) expectSame(result, { warnings: [], runs: 2 });
		});

		it("names a subclass that is linked by its metatable, and one of roblox-ts", () => {
			const Weapon = defineTable({ __classname: "Weapon", Destroy: () => {} });
			const Sword = setmetatable({ __classname: "Sword", Destroy: () => {} }, { __index: Weapon as never });
			const linked = capture(() => setClass(Weapon.new(), Sword).Destroy());
			expectOne(linked.warnings, "Sword overrides it without calling Weapon's");
			class Component {
				public destroy(): void {}
			}
			class Door extends Classify.mixin(Component) {
				public override destroy(): void {}
			}
			expectOne(capture(() => new Door().destroy()).warnings, "Door overrides it without calling Component's");
		});

		it("can skip a part of it by overriding a method", () => {
			const tool = item();
			const DropTool = () => tool.Destroy();
			const Weapon = defineTable({ DropTool, Destroy: (it) => (it.DropTool as Callback)(it) });
			const Sword = { DropTool: () => {}, Destroy: (it: Subject) => Weapon.Destroy!(it) };
			expectSame([capture(() => setClass(Weapon.new(), Sword).Destroy()).warnings, tool.cleaned], [[], 0]);
		});

		it("blames the class in the middle, and no super for another beside it", () => {
			const [Item, Weapon] = ["Item", "Weapon"].map((name) =>
				defineTable({ __classname: name, Destroy: () => {} }),
			);
			expectSame(
				warningsOf((it) => [it._inherit(Item), it._inherit(Weapon)]),
				[],
			);
			const Sword = { __classname: "Sword", Destroy: (it: Subject) => Weapon.Destroy!(it) };
			const { warnings } = capture(() => setClass(setClass(Item.new(), Weapon), Sword).Destroy());
			expectOne(warnings, "Weapon overrides it without calling Item's");
		});
	});

	describe("a second Destroy of a usable object", () => {
		const again = (refill: (object: Subject) => void) => {
			const members = { __classname: "Race", UsableAfterDestroy: true, __owned: ["_laps"], __borrowed: ["_pad"] };
			const object = setClass({ _flag: newPart(), _laps: [newPart()], _bin: item() }, members);
			return capture(() => {
				object.Destroy();
				refill(object);
				object.Destroy();
				object.Destroy();
			}).warnings;
		};

		it("is reported once where the object has been filled again", () => {
			const refills: Array<[string, (object: Subject) => void]> = [
				["_flag", (it) => (it._flag = newPart())],
				["_link", (it) => (it._link = connection())],
				["_laps", (it) => (it._laps as Part[]).push(newPart())],
			];
			for (const [field, refill] of refills)
				expectOne(again(refill), "Race.Destroy: it was called again", `${field} has something new`);
		});

		it("is passed over where there is nothing new to clean", () => {
			const changes: Array<(object: Subject) => void> = [
				() => {},
				(it) => ([it.score, it.onDone, it.names] = [1, () => {}, ["a"]]),
				(it) => (it._pad = newPart()),
				(it) => (it._flag = it._markTrash(newPart())),
				(it) => [(it._flag = it._setTrash("flag", newPart())), settle()],
				(it) => (it._link = connection()).Disconnect(),
			];
			for (const change of changes) expectSame(again(change), []);
		});

		it("comes right with a method of another name, which empties slots", () => {
			const [race, flags] = [make({ UsableAfterDestroy: true }), [item(), item()]];
			const { warnings } = capture(() => {
				for (const flag of flags) {
					race._setTrash("flag", flag);
					race._setTrash("flag");
				}
				race.Destroy();
			});
			expectSame([warnings, counts(flags)], [[], [1, 1]]);
		});
	});

	describe("a Wait that Destroy cancels", () => {
		function play(handle: (race: Subject) => void, isProperty = false) {
			const race = make({ __classname: "Race" });
			const finished = (race.Finished = new Classify.Event());
			const signal = (isProperty ? race.GetPropertyChangedSignal("lap") : finished) as typeof finished;
			let heard = false;
			const { warnings } = capture(() => {
				signal.Connect(() => handle(race));
				task.spawn(() => [signal.Wait(), (heard = true)]);
				if (isProperty) race.lap = 1;
				else finished.Fire();
			});
			return { warnings, heard };
		}

		it("is reported where an earlier handler of that fire destroyed the object", () => {
			for (const isProperty of [false, true]) {
				const { warnings, heard } = play((race) => race.Destroy(), isProperty);
				expectOne(
					warnings,
					isProperty ? "Race.lap:" : "Race.Finished:",
					"a thread in Wait was cancelled",
					"task.defer",
				);
				expect(heard).to.equal(false);
			}
		});

		it("comes right when the handler defers", () => {
			expectSame(
				play((race) => task.defer(() => race.Destroy())),
				{ warnings: [], heard: true },
			);
		});

		it("is passed over while its event is not firing, or where the thread is the object's own", () => {
			const fill = (it: Subject) => {
				const [finished, other] = [new Classify.Event(), new Classify.Event()];
				[it.Finished, it.Other] = [finished, other];
				other.Fire();
				finished.Connect(() => it.Destroy());
				task.spawn(() => other.Wait());
				it._markTrash(task.spawn(() => finished.Wait()));
				finished.Fire();
			};
			expectSame(warningsOf(fill), []);
		});
	});

	describe("a slot with no name", () => {
		it("is reported, and comes right with one", () => {
			for (const create of [connection, sleeper, () => () => {}, () => new Promise(() => {})])
				expectOne(
					warningsOf((it) => [it._setTrash(create()), it._setTrash(create())]),
					"Race._setTrash",
					"a name",
				);
			const conn = connection();
			expectSame([warningsOf((it) => it._setTrash("timer", conn)), conn.Connected], [[], false]);
		});

		it("is not mistaken for one that is named by an Instance or an object, or that has an item", () => {
			const [callback, part] = [() => {}, newPart()];
			const fill = (it: Subject) => {
				for (const name of [part, make({}), "timer"]) it._setTrash(name);
				it._setTrash(callback, undefined);
				it._setTrash(callback, item());
				it._setTrash(callback);
			};
			expectSame([warningsOf(fill), isDestroyedInstance(part)], [[], false]);
		});
	});

	describe("a near miss of a special name", () => {
		const hook = () => {};
		const withPad = (it: Subject) => (it._pad = new Instance("Part"));

		it("is reported with the right spelling, which is silent", () => {
			const misses: Array<[string, string[], unknown]> = [
				["__borrowed", ["_borrowed", "borrowed", "Borrowed", "__Borrowed", "__borowed", "__borrow"], ["_pad"]],
				["__owned", ["_owned", "__owns", "__owned__"], ["_pad"]],
				["__properties", ["_properties", "__property", "Properties"], { Size: { get: hook } }],
				["__properties", ["_properties"], { Pad: "_pad" }],
				["_onDestroy", ["_ondestroy", "__onDestroy", "_OnDestroy", "_onDestory", "_on_destroy"], hook],
				["_onInherit", ["_oninherit"], hook],
				["SelfCleaningEnabled", ["selfCleaningEnabled", "SelfCleaning", "SelfCleanEnabled"], false],
				["UsableAfterDestroy", ["UseableAfterDestroy", "UsableAfterDestroyed", "usableAfterDestroy"], true],
			];
			for (const [name, keys, value] of misses) {
				for (const key of keys)
					expectOne(warningsOf(withPad, { [key]: value }), `Race.${key}: this name`, `If you meant ${name},`);
				expectSame(warningsOf(withPad, { [name]: value }), []);
			}
		});

		it("is reported on the object, and for an object that is never destroyed", () => {
			expectOne(
				warningsOf((it) => (it.usableAfterDestroy = true)),
				"UsableAfterDestroy",
			);
			expectOne(capture(() => withPad(make({ _borrowed: ["_pad"] }))).warnings, "__borrowed");
		});

		it("is not seen in a name that a correct class may well have", () => {
			const classes: Members[] = [
				{ _owned: ["Sword"], owned: true, Owned: {}, owner: "Ada", borrowed: false, _borrowed: {} },
				{ _properties: { Size: 3 }, properties: { Style: { Color: "red" } }, Properties: {} },
				{ OnDestroy: hook, onDestroy: hook, _onDestroyed: hook, _onDestroying: hook, _destroy: hook },
				{ _onDeploy: hook, _doDestroy: hook, _onInherited: hook, _onDeath: hook },
				{ _OnDestroy: hook, Destroy: hook },
				{
					Usable: true,
					SelfCleaning: true,
					SelfHealingEnabled: true,
					SelfDestructEnabled: true,
					UsableAfterDeath: true,
				},
				{ _order: ["_pad"], _ownFields: ["_pad"], _bones: ["_pad"] },
			];
			for (const members of classes) expectSame(warningsOf(withPad, members), []);
		});
	});

	describe("the error of a destroyed object", () => {
		const errorOf = (object: Subject) => tostring(pcall(() => object.size)[1]);
		/** Runs a function of one statement, and returns where that is. */
		function lineOf(action: () => unknown): string {
			action();
			const [source, line] = debug.info(action, "sl");
			return `${source}:${line + 1}`;
		}

		it("gives the line of the call, for the object, what it owns and its super's alias", () => {
			const [object, owned, alias] = [make({}), make({}), make({})];
			object.owned = owned;
			object._inherit({ new: () => alias });
			const place = lineOf(() => object.Destroy());
			object.Destroy();
			for (const it of [object, owned, alias])
				expectText(errorOf(it), `It was destroyed by the call at ${place}.`);
		});

		it("gives the line that made the link", () => {
			const [part, leaver, owner] = [newPart(), newPart(), make({})];
			const objects = [make({}), make({}), make({})];
			const [first, second, third] = objects;
			const places = [
				lineOf(() => first._destroyWith(part)),
				lineOf(() => second._destroyWhenRemoved(leaver)),
				lineOf(() => third._destroyWith(owner)),
			];
			part.Destroy();
			leaver.Parent = undefined;
			owner.Destroy();
			settle();
			objects.forEach((it, index) => expectText(errorOf(it), `by the link made at ${places[index]}.`));
		});

		it("gives no line with the checks off", () => {
			Classify.checkOwnership(false);
			const object = make({});
			object.Destroy();
			expect(errorOf(object).find("destroyed by")[0]).to.equal(undefined);
		});
	});
};
