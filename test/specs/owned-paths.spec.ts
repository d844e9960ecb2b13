import Classify from "@rbxts/classify";
import { expectRefusal, expectSame } from "../support/checks";
import { defineTable, make, setClass, SUBCLASSINGS, WAYS } from "../support/classes";
import { IS_HEADLESS } from "../support/memory";
import { connection, counts, isDestroyedInstance, item, sleeper } from "../support/probes";

const PLATES = ["_orders.*.plate"];

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			function destroy(__owned: string[], fields: object): void {
				const object = define({ __owned }).new();
				for (const [key, value] of pairs(fields)) object[key as string] = value;
				object.Destroy();
			}

			it("cleans what is at the end of each path, whatever it is, and nothing else", () => {
				const [plate, side, customer, timer, conn] = [item(), item(), item(), sleeper(), connection()];
				const calls: string[] = [];
				const order = {
					plate,
					timer,
					conn,
					sides: [[side]],
					customer,
					disconnect: () => calls.push("own"),
					cook: () => calls.push("shared"),
				};
				destroy(
					["plate", "timer", "conn", "sides", "disconnect"].map((key) => `_orders.*.${key}`),
					{ _orders: [order, order] },
				);
				expectSame(
					[counts([plate, side, customer]), coroutine.status(timer), conn.Connected, calls],
					[[1, 1, 0], "dead", false, ["own"]],
				);
			});

			it("goes through lists, maps, sets, names and positions", () => {
				const layouts: Array<[string, (it: object) => object]> = [
					["a.*.x", (x) => ({ Ada: { x } })],
					["a.*.x", (x) => new Set([{ x }])],
					["a.*.*.x", (x) => new Map([[7, [{ x }]]])],
					["a.ui.x", (x) => ({ ui: { x } })],
					["a.*.2", (x) => [[1, x]]],
					["a.*", (x) => new Set([x])],
				];
				for (const [path, layout] of layouts) {
					const part = item();
					destroy([path], { a: layout(part) });
					expect(part.cleaned).to.equal(1);
				}
			});

			it("cleans nothing where it leads nowhere, or through anything but a plain table", () => {
				const [plate, model, holder] = [item(), new Instance("Model"), make({})];
				holder.plate = plate;
				new Instance("Part", model).Name = "plate";
				destroy(PLATES, { _orders: [1, "two", {}, holder, model, { plate, Destroy: () => {} }] });
				destroy(["_model.plate"], { _model: model });
				expectSame(
					[plate.cleaned, holder.Destroyed, isDestroyedInstance(model), model.GetChildren().size()],
					[0, false, false, 1],
				);
			});

			it("is covered by the field's bare name, in either order", () => {
				for (const owned of [
					["_orders", ...PLATES],
					[...PLATES, "_orders"],
				]) {
					const [plate, customer] = [item(), item()];
					destroy(owned, { _orders: [{ plate, customer }] });
					expectSame(counts([plate, customer]), [1, 1]);
				}
			});

			it("is still a field's name where a field has that name", () => {
				const [dotted, first] = [item(), item()];
				destroy(["a.b"], { "a.b": [dotted], a: first });
				expectSame(counts([dotted, first]), [1, 1]);
			});

			it("is refused beside a borrowing of its field, and beaten by _protect", () => {
				expect(() => define({ __owned: PLATES, __borrowed: ["_orders"] }).new()).to.throw(
					"both borrowed and owned",
				);
				const [object, plate] = [define({ __owned: PLATES }).new(), item()];
				object._orders = [{ plate }];
				object._protect("_orders");
				object.Destroy();
				expect(plate.cleaned).to.equal(0);
			});

			it("cleans in the order of an owned table, and each item once", () => {
				for (const owned of [["_orders"], PLATES]) {
					const log: string[] = [];
					const conn = connection();
					const [first, second, marked] = [
						item(log, "first"),
						item(log, "second"),
						item(log, "marked", () => log.push(`${conn.Connected}`)),
					];
					const object = define({ __owned: owned }).new();
					object._orders = [first, second, object._markTrash(marked), first, conn].map((plate) => ({
						plate,
					}));
					object.Destroy();
					expectSame(log, ["marked", "false", "first", "second"]);
				}
			});

			it("passes over what a slot has stopped while a record has had it since, as an owned table does", () => {
				for (const owned of [["_orders"], PLATES]) {
					for (const isTakenAgain of [false, true]) {
						const [object, plate] = [define({ __owned: owned }).new(), item()];
						const order: { plate?: object } = { plate };
						object._orders = [order];
						object._setTrash("plate", plate);
						object._setTrash("plate");
						if (isTakenAgain) order.plate = undefined;
						for (const _ of $range(1, 2)) object._setTrash("timer", sleeper());
						order.plate = plate;
						object.Destroy();
						expect(plate.cleaned).to.equal(isTakenAgain ? 2 : 1);
					}
				}
			});

			(IS_HEADLESS ? it : itSKIP)("leaves a Player who is in the game", () => {
				const plate = new Instance("Player" as never, game.GetService("Players")) as Player;
				destroy(PLATES, { _orders: [{ plate }] });
				expect(isDestroyedInstance(plate)).to.equal(false);
				plate.Destroy();
			});

			for (const [name, subclass] of SUBCLASSINGS) {
				it(`is inherited, unless the subclass names the field, by ${name}`, () => {
					for (const [members, cleaned] of [
						[{}, [1, 0]],
						[{ __owned: ["_orders.*.cup"] }, [0, 1]],
						[{ __borrowed: ["_orders"] }, [0, 0]],
					]) {
						const [object, plate, cup] = [
							subclass(define({ __owned: PLATES }), members as never),
							item(),
							item(),
						];
						object._orders = [{ plate, cup }];
						object.Destroy();
						expectSame(counts([plate, cup]), cleaned);
					}
				});
			}
		});
	}

	it("starts from the field of a property, and goes on owning a table that has lost its name", () => {
		const [stored, late, customer] = [item(), item(), item()];
		setClass(
			{ Orders: [{ plate: stored }] },
			{ __owned: ["Orders.*.plate"], __properties: { Orders: "_orders" } },
		).Destroy();
		const orders: object[] = [];
		const child = setClass({ _orders: [] }, {})._inherit(
			defineTable({ __owned: PLATES }, (it) => (it._orders = orders)),
		);
		orders.push({ plate: late, customer });
		child.Destroy();
		expectSame(counts([stored, late, customer]), [1, 1, 0]);
	});

	it("is declared by the decorator, on a field or a parameter, from the first object on", () => {
		class Station extends Classify.Base {
			@Classify.owned("*.plate", "*.cup") public readonly orders: object[];
			constructor(
				@Classify.owned("*.plate") public readonly trays: object[],
				orders: object[],
			) {
				super();
				this.orders = orders;
			}
		}
		for (const _ of $range(1, 2)) {
			const [plate, cup, tray, customer] = [item(), item(), item(), item()];
			new Station([{ plate: tray, customer }], [{ plate, cup, customer }]).Destroy();
			expectSame(counts([plate, cup, tray, customer]), [1, 1, 1, 0]);
		}
		expectRefusal(() => Classify.owned("*..plate"), "Classify.owned", "paths from the field");
	});
};
