import Classify from "@rbxts/classify";
import { Janitor } from "@rbxts/janitor";
import Maid from "@rbxts/maid";
import { Trove } from "@rbxts/trove";
import { expectSame, expectText } from "../support/checks";
import { defineTable, make, type Members, placeScript, type Subject } from "../support/classes";
import { capture, connection, item, sleeper } from "../support/probes";

export = () => {
	/** The rows that destroying one object prints, with single spaces. */
	const rowsOf = (fill: (object: Subject) => void, members: Members = {}) => {
		const [text] = capture(() => defineTable(members, fill).new().Destroy()).prints;
		return (text ?? "")
			.split("\n")
			.filter((line) => line.sub(1, 1) === " ")
			.map((line) => line.gsub(" +", " ")[0].sub(2));
	};

	beforeEach(() => Classify.checkOwnership("audit"));
	afterEach(() => Classify.checkOwnership(false));

	it("prints a table, and lists each field of a class once", () => {
		const Turret = defineTable({ __classname: "Turret" }, (it) => {
			it._barrel = new Instance("Part", game.GetService("Workspace"));
			it._services = item();
			it._shots = [new Instance("Part"), new Instance("Part"), new Instance("Part")];
		});
		const { prints } = capture(() => [Turret.new().Destroy(), Turret.new().Destroy()]);
		const lines = [
			"Turret: what Destroy did with the fields that are not declared",
			"  _barrel    Part Workspace.Part  cleaned",
			"  _services  probes               cleaned",
			"  _shots     table of 3 Parts     left",
			"Add to Turret.__borrowed what it must not clean, and to Turret.__owned what it must not leave.",
		];
		expectSame(prints, [lines.join("\n")]);
	});

	it("lists all that could have been cleaned, however it is held", () => {
		const fill = (it: Subject) => {
			it.a = defineTable({ Destroy: () => {} });
			it.b = { Disconnect: () => {} };
			it.c = { destroy: () => {} };
			it.d = sleeper();
			it.e = () => {};
			it.f = { deep: [connection(), item()] };
			it.g = defineTable({ __classname: "Gun" }).new();
			it._markTrash(() => (it.h = item()));
			rawset(it, 1, item());
		};
		expectSame(rowsOf(fill), [
			"[number] probes cleaned",
			"a class with Destroy left",
			"b table with only Disconnect (audit) left",
			"c audit left",
			"d thread left",
			"e function left",
			"f table of 2 items left",
			"g Gun cleaned",
			"h probes cleaned",
		]);
	});

	it("says what the sweep would have done while it is off, and cleans nothing", () => {
		const [held, conn, shared] = [item(), connection(), item()];
		const fill = (it: Subject) => {
			[it.a, it.b, it.c, it.d, it.e] = [held, conn, [item(), held], sleeper(), shared];
			[it.f, it.borrowed, it.owned] = [[held], item(), item()];
		};
		expectSame(rowsOf(fill, { SelfCleaningEnabled: false, shared, __borrowed: ["borrowed"], __owned: ["owned"] }), [
			"a probes would be cleaned",
			"b connection would be cleaned",
			"c table of 1 probes left",
			"d thread left",
			"e probes left",
		]);
		expectSame([held.cleaned, conn.Connected], [0, true]);
	});

	it("says that the sweep is off", () => {
		const object = make({ __classname: "Turret", SelfCleaningEnabled: false });
		object.held = item();
		expectText(
			capture(() => object.Destroy()).prints[0],
			"Turret: the sweep is off. What it would do with the fields",
		);
	});

	it("passes over what was no guess", () => {
		const fill = (it: Subject) => {
			[it.borrowed, it.owned, it.protected, it.marked] = [item(), [item()], item(), it._markTrash(item())];
			[it.conn, it.event, it.data, it.service] = [
				connection(),
				new Classify.Event(),
				[1],
				game.GetService("Players"),
			];
			it.listed = [it.marked];
			it._protect("protected");
		};
		expectSame(rowsOf(fill, { __borrowed: ["borrowed"], __owned: ["owned"] }), []);
	});

	it("calls another library's object by its class, or by the script that its method is in", () => {
		class User {
			public Destroy(): void {}
		}
		const fill = (it: Subject) => {
			[it.a, it.b, it.c, it.d] = [new Maid(), new Janitor(), new Trove(), new User()];
			[it.e, it.f, it.g] = [[new Maid(), new Maid()], [new Classify.Event()], make({})];
			(it.g as Subject).Destroy();
		};
		expectSame(rowsOf(fill), [
			"a Maid cleaned",
			"b Janitor cleaned",
			"c Trove left",
			"d User cleaned",
			"e table of 2 Maids left",
			"f table of 1 Event left",
			"g object (destroyed) cleaned",
		]);
	});

	it("calls a class with no name by its script, in tables and warnings but nowhere else", () => {
		// By its constructor, by another of its functions, and by the script that made its first object.
		const cases: Array<[object, string]> = [
			[defineTable({ spare: item }), "classes"],
			[{ spare: item }, "probes"],
			[{}, "audit"],
		];
		for (const [owner, name] of cases) {
			const object = Classify(owner) as unknown as Subject;
			[object.loop, object.other] = [sleeper(), defineTable().new()];
			expectSame([tostring(object), object.ClassName], ["ClassifyObject"]);
			const { prints, warnings } = capture(() => object.Destroy());
			expectText(prints[0], `${name}: what Destroy did`, "other  classes", `Add to ${name}.__borrowed`);
			expectText(warnings[0], `${name}.loop: Destroy left`, `to ${name}.__owned`);
			expect(() => object.loop).to.throw("ClassifyObject.loop");
		}
	});

	it("leaves out a script's suffix, and nothing else of its name", () => {
		const folder = new Instance("Folder", game.GetService("Workspace"));
		folder.Name = "Game.v2";
		const names = { "Enemy.class": "Enemy", "shop.service": "shop", door: "door", "Combat.Sword": "Sword" };
		for (const [name, title] of pairs(names)) {
			const object = make({ new: placeScript(name, folder).method });
			object.held = item();
			expectText(capture(() => object.Destroy()).prints[0], `Add to ${title}.__borrowed`);
		}
		folder.Destroy();
	});

	it("names the decorators for a roblox-ts class", () => {
		class Shop extends Classify.Base {
			public readonly data = item();
		}
		expectText(capture(() => new Shop().Destroy()).prints[0], "Shop:", "@Classify.borrowed", "@Classify.owned");
	});

	it("stops when the checks are only switched on", () => {
		Classify.checkOwnership(true);
		expectSame(
			rowsOf((it) => (it.held = item())),
			[],
		);
	});
};
