import Classify from "@rbxts/classify";
import { expectOne, expectSame } from "../support/checks";
import { make, type Members, type Subject, WAYS } from "../support/classes";
import { capture, changesOf } from "../support/probes";
import { withChecks } from "../support/warnings";

const stats = (it: Subject) => it.stats as { cash: number };

export = () => {
	const { newPart } = withChecks(beforeEach, afterEach);

	for (const [way, define] of WAYS) {
		const newBank = (members: Members) =>
			define(
				{ __classname: "Bank", ...members },
				(it) => ([it._cash, it.stats, it._part] = [0, { cash: 0 }, newPart()]),
			).new();

		describe(`listeners that are left with an old value, ${way}`, () => {
			function play(Cash: NonNullable<Members["__properties"]>[string], change: (bank: Subject) => unknown) {
				const bank = newBank({ __properties: { Cash } });
				const heard = changesOf(bank.GetPropertyChangedSignal("Cash"));
				const { warnings } = capture(() => [change(bank), task.wait(3)]);
				bank.Destroy();
				return { warnings, heard };
			}
			const RIGHT = { warnings: [], heard: ["5<0"] };
			const get = (it: Subject) => it._cash;

			it("are reported for a getter, and come right with dependsOn", () => {
				expectOne(
					play({ get }, (it) => (it._cash = 5)).warnings,
					"Bank.Cash: its value has changed",
					"dependsOn",
				);
				expectSame(
					play({ get, dependsOn: ["_cash"] }, (it) => (it._cash = 5)),
					RIGHT,
				);
			});

			it("are reported for a path through a plain table, and come right with _notifyChanged", () => {
				expectOne(
					play("stats.cash", (it) => (stats(it).cash = 5)).warnings,
					"Bank.Cash",
					"plain table",
					'_notifyChanged("Cash")',
				);
				expectSame(
					play("stats.cash", (it) => [(stats(it).cash = 5), it._notifyChanged("Cash")]),
					RIGHT,
				);
			});

			it("are reported for a write to the field, and come right by either cure", () => {
				expectOne(play("_cash", (it) => (it._cash = 5)).warnings, "Write Cash in place of its field _cash");
				expectSame(
					play("_cash", (it) => (it.Cash = 5)),
					RIGHT,
				);
				expectSame(
					play("_cash", (it) => [(it._cash = 5), task.wait(1), it._notifyChanged("Cash")]),
					RIGHT,
				);
			});

			it("are reported where only one of two methods notifies", () => {
				const change = (it: Subject) => [(it._cash = 5), it._notifyChanged("Cash"), (it._cash = 6)];
				expectOne(play("_cash", change).warnings, "Bank.Cash");
			});

			it("are passed over for a moving value that is announced now and then, or a new table each time", () => {
				const tick = (it: Subject) => {
					for (const step of $range(0, 20)) {
						it._cash = step;
						if (step % 10 === 0) it._notifyChanged("Cash");
						task.wait(0.4);
					}
				};
				expectSame(play("_cash", tick).warnings, []);
				expectSame(play({ get: () => [] }, () => {}).warnings, []);
			});

			it("are passed over for a member of an Instance, though Roblox does not report its change", () => {
				// A child that is found by name has no signal, as what physics moves has none that fires.
				const addChild = (it: Subject) => (newPart(it._part as Part).Name = "Cash");
				const rename = (it: Subject) => ((it._part as Part).Name = "Safe");
				expectSame(play({ bindTarget: "_part" }, addChild).warnings, []);
				expectSame(play({ get: (it: Subject) => (it._part as Part).Name, dependsOn: ["_part.Name"] }, rename), {
					warnings: [],
					heard: ["Safe<Part"],
				});
			});
		});

		describe(`a watched name in the wrong case, ${way}`, () => {
			const watch = (members: Members, action: (bank: Subject) => unknown) =>
				capture(() => action(newBank(members))).warnings;
			const COINS = { __properties: { Coins: "_cash" } };

			it("gets the right spelling of a property, a class value or a field, which is silent", () => {
				expectOne(
					watch(COINS, (it) => it.GetPropertyChangedSignal("coins")),
					"Bank.coins",
					'If you meant "Coins"',
				);
				expectOne(
					watch({ Coins: 0 }, (it) => it.ObserveProperty("coins", () => {})),
					'"Coins"',
				);
				expectOne(
					watch({}, (it) => [it.GetPropertyChangedSignal("Stats"), it.Destroy()]),
					'"stats"',
				);
				expectSame(
					watch(COINS, (it) => it.ObserveProperty("Coins", () => {})),
					[],
				);
			});

			it("is not seen in a field that is nil for now, or that stores a property", () => {
				const coins = (it: Subject) => it.GetPropertyChangedSignal("coins");
				expectSame(watch({}, coins), []);
				expectSame(watch({ Coins: () => {} }, coins), []);
				expectSame(watch({ __properties: { Coins: "coins" } }, coins), []);
				expectSame(watch({ __properties: { Coins: { get: () => 0, dependsOn: ["coins"] } } }, coins), []);
				expectSame(
					watch(COINS, (it) => [coins(it), (it.coins = 0)]),
					[],
				);
			});
		});
	}

	it("says once to pass isA the class and not its name, and still returns false", () => {
		const Pet = { __classname: "Pet" };
		const pet = make(Pet);
		const byName = () => expect(Classify.isA(pet, "Pet" as never)).to.equal(false);
		expectOne(capture(() => [byName(), byName()]).warnings, "Pet.isA", "Classify.isA(value, Pet)");
		expectSame(capture(() => expect(Classify.isA(pet, Pet)).to.equal(true)).warnings, []);
	});
};
