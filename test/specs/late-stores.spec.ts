import { expectOne, expectSame } from "../support/checks";
import { call, type Members, setClass, type Subject, WAYS } from "../support/classes";
import { IS_HEADLESS } from "../support/memory";
import { capture, connection, isDestroyedInstance, item, sleeper } from "../support/probes";
import { withChecks } from "../support/warnings";

export = () => {
	const { newPart, oldPart } = withChecks(beforeEach, afterEach);

	for (const [way, define] of WAYS) {
		describe(`a method that stores something after Destroy, ${way}`, () => {
			/** The warnings from two ovens that are destroyed while `Bake` waits. */
			function bake(finish: (oven: Subject) => unknown, members: Members = {}): string[] {
				const Bake = (oven: Subject) => [task.wait(0.2), finish(oven)];
				const Oven = define({ __classname: "Oven", UsableAfterDestroy: true, Bake, ...members });
				const ovens = [Oven.new(), Oven.new()];
				return capture(() => {
					for (const oven of ovens) {
						task.spawn(call, oven, "Bake");
						oven.Destroy();
					}
					task.wait(1);
				}).warnings;
			}

			it("is reported once, with the field", () => {
				for (const create of [newPart, () => new Instance("Part"), connection, () => define().new()])
					expectOne(
						bake((it) => (it._cake = create())),
						"Oven._cake: it was given a new",
						"test Destroyed",
						"_markTrash",
					);
				expectOne(
					bake((it) => (it._cakes = [newPart()]), { __owned: ["_cakes"] }),
					"Oven._cakes",
				);
			});

			it("comes right by either cure", () => {
				const cakes: Part[] = [];
				const newCake = () => cakes[cakes.push(newPart()) - 1];
				expectSame([bake((it) => it.Destroyed || (it._cake = newCake())), cakes], [[], []]);
				expectSame(
					[bake((it) => (it._cake = it._markTrash(newCake()))), cakes.map(isDestroyedInstance)],
					[[], [true, true]],
				);
			});

			it("is passed over for a borrowed field, plain data, or something older", () => {
				const [shelf, chef] = [oldPart(), define().new()];
				expectSame(
					bake((it) => (it._cake = newPart()), { __borrowed: ["_cake"] }),
					[],
				);
				expectSame(
					bake((it) => ([it.count, it.names, it.onDone] = [1, ["pie"], print])),
					[],
				);
				expectSame(
					bake((it) => ([it._shelf, it._chef] = [shelf, chef])),
					[],
				);
			});
		});
	}

	describe("a later Destroy", () => {
		const again = (refill: (object: Subject) => unknown, members: Members = {}, times = 1) =>
			capture(() => {
				const object = setClass({}, { __classname: "Race", UsableAfterDestroy: true, ...members });
				for (const _ of $range(1, times)) object.Destroy();
				refill(object);
				object.Destroy();
			}).warnings;

		it("is passed over where the sweep would leave the new value", () => {
			const template = newPart();
			const values = [
				sleeper(),
				new Promise(() => {}),
				{ destroy: print },
				template,
				game.GetService("Lighting"),
			];
			for (const value of values)
				expectSame(
					again((it) => (it._new = value), { template }),
					[],
				);
			expectSame(
				again((it) => (it._new = newPart()), { SelfCleaningEnabled: false }),
				[],
			);
		});

		it("is reported where the field is owned, or a hook stands in for the sweep", () => {
			expectOne(
				again((it) => (it._new = sleeper()), { __owned: ["_new"] }),
				"called again",
			);
			expectOne(
				again((it) => (it._new = newPart()), { SelfCleaningEnabled: false, Destroy: () => {} }),
				"called again",
			);
		});

		it("is reported after any number of others", () => {
			expectOne(
				again((it) => (it._new = newPart()), {}, 5),
				"called again",
			);
		});

		(IS_HEADLESS ? it : itSKIP)("does not read all that the object had each time", () => {
			let reads = 0;
			const index = () => {
				reads += 1;
			};
			const all = table.create(50, 0).map(() => setmetatable(item(), { __index: index as never }));
			const object = setClass({ all }, { UsableAfterDestroy: true, __owned: ["all"] });
			object.Destroy();
			reads = 0;
			for (const _ of $range(1, 50)) object.Destroy();
			expect(reads).to.equal(0);
		});
	});
};
