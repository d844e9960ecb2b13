import Classify from "@rbxts/classify";
import { expectRefusal, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { call, defineTable, fieldsOf, make, type Members, type Subject, WAYS } from "../support/classes";
import { capture, item } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			it("makes separate objects with the class's methods and values", () => {
				const Counter = define({ step: 2, read: (object: Subject) => object.step });
				const [a, b] = [Counter.new(), Counter.new()];
				a.step = 5;
				expectSame([call(a, "read"), call(b, "read"), Counter.step], [5, 2, 2]);
			});

			it("sees methods that are added or replaced later", () => {
				const Owner = define({ old: () => "old" });
				Owner.new();
				Owner.old = () => "replaced";
				Owner.added = () => "added";
				expectSame([call(Owner.new(), "old"), call(Owner.new(), "added")], ["replaced", "added"]);
			});

			it("sees a first and then a second __properties table", () => {
				const Owner = define();
				Owner.new();
				Owner.__properties = { Size: { get: () => 1 } };
				expect(Owner.new().Size).to.equal(1);
				Owner.__properties = { Size: { get: () => 2 } };
				expect(Owner.new().Size).to.equal(2);
			});

			it("still cleans up after a Destroy is added to the class, for old objects and new", () => {
				const Owner = define({}, (object) => (object.held = item()));
				const objects = [Owner.new()];
				let hooks = 0;
				Owner.Destroy = () => (hooks += 1);
				objects.push(Owner.new());
				for (const object of objects) object.Destroy();
				expectSame([hooks, objects[0].Destroyed, objects[1].Destroyed], [2, true, true]);
			});

			it("lets the class's own method win over a built-in one", () => {
				const object = define({ _extend: () => "mine" }).new();
				expect(call(object, "_extend")).to.equal("mine");
			});

			it("reads an unknown key as nil, makes a field on a write, and keeps false", () => {
				const object = define({ flag: true, __properties: { Other: "_other" } }).new();
				expect(object.nothing).to.equal(undefined);
				object.flag = false;
				expectSame(fieldsOf(object), { flag: false });
			});

			it("visits each field once, whatever the loop calls", () => {
				const object = define().new();
				for (const index of $range(1, 8)) object[`field${index}`] = index;
				const visits = new Map<string, number>();
				for (const [key] of object as unknown as Map<string, unknown>) {
					visits.set(key, (visits.get(key) ?? 0) + 1);
					object._markTrash(() => {});
					object._protect(key);
					object[`added ${key}`] = true;
					for (const index of $range(1, 8)) object.GetPropertyChangedSignal(`field${index}`);
				}
				expect(visits.size()).to.equal(8);
				for (const [, count] of visits) expect(count).to.equal(1);
			});

			it("takes ClassName from ClassName or __classname", () => {
				expect(define({ ClassName: "A", __classname: "B" }).new().ClassName).to.equal("A");
				expect(define({ __classname: "B" }).new().ClassName).to.equal("B");
			});

			it("turns into text by __tostring, then Name, then ClassName", () => {
				const named = (object: Subject) => (object.Name = "Bob");
				expect(tostring(define({ __tostring: () => "custom" }, named).new())).to.equal("custom");
				expect(tostring(define({ __classname: "Npc" }, named).new())).to.equal("Bob");
				expect(tostring(define({ __classname: "Npc", Name: 5 }).new())).to.equal("Npc");
			});

			it("never throws from tostring", () => {
				const Name = { get: () => throwOnPurpose() };
				const object = define({
					__classname: "Npc",
					__tostring: () => throwOnPurpose(),
					__properties: { Name },
				}).new();
				expect(tostring(object)).to.equal("Npc");
				object.Destroy();
				expect(tostring(object)).to.equal("Npc (destroyed)");
			});

			it("prints its data in columns, runs no getter, and takes any key", () => {
				let reads = 0;
				const properties = { Name: { get: () => `${(reads += 1)}`, set: () => {} } };
				const object = define({ __classname: "Door", __properties: properties }).new();
				object._inherit(define({ __classname: "Prop" }));
				object._hinge = object;
				object.width = 4;
				rawset(object, true, "yes");
				object._protect("_hinge");
				object._markTrash([item(), item()]);
				const [text] = capture(() => object._printClassData()).prints;
				expectText(
					text,
					'  [true]  public   string  "yes"\n  _hinge  private  table   Door\n  width   public   number  4\n',
					"Properties:\n  Name  get, set\nSupers: Prop\nProtected: _hinge\nTrash: 2",
				);
				expect(reads).to.equal(0);
			});

			it("knows its class and supers, and nothing else", () => {
				const Root = define();
				const Middle = define({}, (object) => object._inherit(Root));
				const Leaf = define({}, (object) => object._inherit(Middle));
				const leaf = Leaf.new();
				for (const owner of [Root, Middle, Leaf]) expect(Classify.isA(leaf, owner)).to.equal(true);
				expect(Classify.isA(Root.new(), Leaf)).to.equal(false);
				expect(Classify.isA(leaf, undefined as never)).to.equal(false);
				expect(Classify.isA(undefined, Leaf)).to.equal(false);
				leaf.Destroy();
				const strict = setmetatable({}, { __index: () => throwOnPurpose() });
				const locked = setmetatable({}, { __metatable: "locked" });
				for (const value of [leaf, Leaf, 1, "x", false, {}, strict, locked, new Instance("Part")]) {
					expect(Classify.isA(value, Leaf)).to.equal(false);
				}
			});

			it("refuses a method that is called with a dot", () => {
				const object = define().new() as unknown as Record<string, () => void>;
				expectRefusal(() => object.Destroy(), "Destroy", "colon");
				expectRefusal(() => object._markTrash(), "_markTrash", "colon");
			});
		});
	}

	it("refuses what is not a class", () => {
		expectRefusal(() => Classify(undefined as never), "expected a class table, got nil");
		for (const value of [5, "Lamp", new Instance("Part"), make({})])
			expectRefusal(() => Classify(value as never), "class table");
	});

	it("takes a class that is frozen, indexes itself, or inherits through its metatable", () => {
		const Parent: Members = { greet: () => "hello", __properties: { Size: { get: () => 3 } } };
		Parent.__index = Parent;
		const byFunction = setmetatable({}, { __index: (_, key) => Parent[key as string] });
		for (const owner of [
			table.freeze(table.clone(Parent)),
			Parent,
			setmetatable({}, Parent as never),
			byFunction,
		]) {
			const object = make(owner);
			expect(call(object, "greet")).to.equal("hello");
			expect(object.Size).to.equal(owner === byFunction ? undefined : 3);
			expectSame(fieldsOf(object), {});
			object.Destroy();
			expect(object.Destroyed).to.equal(true);
		}
		expect(Classify.isA(make(setmetatable({}, Parent as never)), Parent)).to.equal(true);
	});

	it("sees a new __properties table on a class that it inherits through its metatable", () => {
		const Parent: Members = {};
		const Child = setmetatable({}, { __index: Parent as never });
		const first = make(Child);
		Parent.__properties = { Size: { get: () => 3 } };
		expectSame([make(Child).Size, first.Size], [3]);
	});

	it("lets a frozen class's own member win over a built-in one", () => {
		expect(make(table.freeze({ SelfCleaningEnabled: false })).SelfCleaningEnabled).to.equal(false);
	});

	it("adds no key to the class, and survives the class getting another metatable", () => {
		const Owner = { size: 1 };
		const old = make(Owner);
		expectSame(fieldsOf(Owner), { size: 1 });
		setmetatable(Owner, { __call: () => {} });
		for (const object of [make(Owner), old]) {
			object.Destroy();
			expect(object.Destroyed).to.equal(true);
		}
	});

	it("has a generic name when the class has none", () => {
		expect(make({}).ClassName).to.equal(undefined);
		expect(tostring(make({}))).to.equal("ClassifyObject");
	});

	it("makes lite objects with properties and no built-in methods, beside full ones", () => {
		const Owner = defineTable({ __classname: "Owner", __properties: { Size: "_size" }, hello: () => "hi" });
		const objects = [make(Owner, true), make(Owner), make(Owner, true)];
		for (const lite of [objects[0], objects[2]]) {
			lite.Size = 3;
			expectSame([lite._size, call(lite, "hello"), lite.ClassName], [3, "hi", "Owner"]);
			expectSame([(lite as Record<string, unknown>).Destroy, (lite as Record<string, unknown>)._markTrash], []);
		}
		expect((objects[1] as Record<string, unknown>).Destroy).to.be.a("function");
	});
};
