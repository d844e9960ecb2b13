import Classify from "@rbxts/classify";
import { expectOne, expectSame } from "../support/checks";
import { defineTable, make, type Members, type Subject } from "../support/classes";
import { collect, IS_HEADLESS, isolated, weakSet } from "../support/memory";
import { capture, isDestroyedInstance, item, settle } from "../support/probes";
import { withChecks } from "../support/warnings";

export = () => {
	const { newPart } = withChecks(beforeEach, afterEach);

	describe("what a parent makes and hands to a child in the same frame", () => {
		/** The warnings when `finish` destroys something of a Car, whose Wheel has the Car's value too. */
		function play(
			finish: (car: Subject) => void,
			ofCar: Members = {},
			ofWheel: Members = {},
			create: () => unknown = newPart,
		) {
			const Wheel = defineTable({ __classname: "Wheel", ...ofWheel }, (it, body) => (it._body = body));
			const Car = defineTable(
				{ __classname: "Car", ...ofCar },
				(it) => (it.wheel = Wheel.new((it._chassis = create()))),
			);
			let car!: Subject;
			const { warnings } = capture(() => finish((car = Car.new())));
			return { warnings, car };
		}
		const wheelFirst = (car: Subject) => (car.wheel as Subject).Destroy();

		it("is reported for the child's field when the child goes first, at once or later", () => {
			for (const create of [newPart, () => new Instance("Part"), () => item(), () => make({})]) {
				for (const finish of [wheelFirst, (car: Subject) => [task.wait(0.1), wheelFirst(car)]]) {
					for (const ofCar of [{}, { __owned: ["_chassis"] }]) {
						const { warnings } = play(finish, ofCar, {}, create);
						expectOne(
							warnings,
							"Wheel._body: Destroy cleaned",
							"still has in Car._chassis",
							"Wheel.__borrowed",
						);
					}
				}
			}
		});

		it("comes right when the child borrows it", () => {
			const { warnings, car } = play(wheelFirst, {}, { __borrowed: ["_body"] });
			expectSame([warnings, isDestroyedInstance(car._chassis as Part)], [[], false]);
		});

		it("is passed over when the parent is going too, or would not clean it", () => {
			const slowly = { _onDestroy: (car: Subject) => [wheelFirst(car), task.wait(0.1)] };
			expectSame(play((car) => car.Destroy()).warnings, []);
			expectSame(play((car) => car.Destroy(), slowly).warnings, []);
			expectSame(play((car) => car.Destroy(), { UsableAfterDestroy: true }).warnings, []);
			expectSame(play(wheelFirst, { __borrowed: ["_chassis"] }).warnings, []);
			expectSame(play(wheelFirst, { SelfCleaningEnabled: false }).warnings, []);
			expectSame(play((car) => [wheelFirst(car), (car._chassis = undefined)]).warnings, []);
		});

		it("does not blame the maker, when a younger object or a later taker has it too", () => {
			const { warnings } = capture(() => {
				const [older, maker, younger] = [make({}), make({}), make({})];
				younger.part = maker.part = newPart();
				task.wait(0.1);
				older.part = maker.part;
				maker.Destroy();
				task.wait(0.1);
				expect(older.part).to.equal(younger.part);
			});
			expectSame(warnings, []);
		});

		(IS_HEADLESS ? it : itSKIP)("keeps neither the value nor the child's class alive", () => {
			const watched = weakSet();
			isolated(() => {
				const Wheel = defineTable({}, (it) => watched.add((it.body = item())));
				watched.add(Wheel);
				Wheel.new().Destroy();
			});
			settle();
			collect();
			expect(watched.size()).to.equal(0);
		});
	});

	describe("the owner of a link, in a field", () => {
		const follower = (members: Members = {}) =>
			defineTable({ __classname: "Hud", ...members }, (it, owner) =>
				it._destroyWith((it._race = owner as Subject)),
			);

		it("is reported when the follower goes first, and comes right when it is borrowed", () => {
			expectOne(
				capture(() => follower().new(make({})).Destroy()).warnings,
				"Hud._race: Destroy cleaned",
				"was given to _destroyWith",
				'add "_race" to Hud.__borrowed',
			);
			const race = make({});
			expectSame(
				capture(() =>
					follower({ __borrowed: ["_race"] })
						.new(race)
						.Destroy(),
				).warnings,
				[],
			);
			expect(race.Destroyed).to.equal(false);
		});

		it("is reported where the link is made later, to a younger owner", () => {
			const { warnings } = capture(() => {
				const hud = make({ __classname: "Hud" });
				hud._destroyWith((hud._race = make({})));
				hud.Destroy();
			});
			expectOne(warnings, "Hud._race");
		});

		it("is passed over in the owner's own Destroy, and where the object made its owner", () => {
			const { warnings } = capture(() => {
				const race = make({});
				follower().new(race);
				race.Destroy();
				for (const create of [newPart, () => make({})]) {
					const Shot = {
						new: () => {
							const shot = make(Shot);
							shot._destroyWith((shot._body = create()));
							return shot;
						},
					};
					Shot.new().Destroy();
				}
			});
			expectSame(warnings, []);
		});
	});

	it("passes over a link to a child that the class made, in a table literal or in a method", () => {
		const Enemy: Members = {};
		Enemy.new = () => {
			const enemy = Classify.setClass({ health: make({}) }, Enemy);
			enemy._destroyWith(enemy.health as Subject);
			return enemy;
		};
		Enemy.Equip = (enemy: Subject) => enemy._destroyWith((enemy.shield = make({})));
		const { warnings } = capture(() => {
			const enemy = (Enemy.new as () => Subject)();
			(Enemy.Equip as Callback)(enemy);
			enemy.Destroy();
		});
		expectSame(warnings, []);
	});

	it("passes over what a field takes from a list that the object owns, and not from one that it borrows", () => {
		for (const list of ["__owned", "__borrowed"]) {
			for (const create of [newPart, () => make({})]) {
				const { warnings } = capture(() => {
					const line = make({ [list]: ["_queue"] });
					const queue = (line._queue = [create(), create()]);
					task.wait(0.2);
					line.current = queue.shift();
					line.Destroy();
				});
				expect(warnings.size()).to.equal(list === "__owned" ? 0 : 1);
			}
		}
	});
};
