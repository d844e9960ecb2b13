import Classify from "@rbxts/classify";
import { expectRefusal, expectSame, throwOnPurpose } from "../support/checks";
import { call, type Class, defineTable, fieldsOf, make, type Members, type Subject, WAYS } from "../support/classes";
import { item, changesOf } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			it("gives the child the super's methods, fields, properties, trash, protected keys and redirect", () => {
				const [marked, held, borrowed, slotted] = [item(), item(), item(), item()];
				const Super = define(
					{ __classname: "Super", greet: () => "hi", __properties: { Size: "_size" } },
					(it) => {
						[it.Size, it.held, it.borrowed] = [3, held, borrowed];
						it._markTrash(marked);
						it._setTrash("slot", slotted);
						it._protect("borrowed");
						it._redirectNullKeys({ far: "away" });
					},
				);
				const child = define({ __classname: "Child" }, (it) => it._markTrash(item())).new();
				expect(child._inherit(Super)).to.equal(child);
				expectSame([call(child, "greet"), child.Size, child.far, child.ClassName], ["hi", 3, "away", "Child"]);
				expect(child._takeTrash("slot")).to.equal(slotted);
				child.Destroy();
				expectSame([marked.cleaned, held.cleaned, borrowed.cleaned, slotted.cleaned], [1, 1, 0, 0]);
			});

			it("affects that object alone, at any time and more than once", () => {
				const Child = define();
				const [child, sibling] = [Child.new(), Child.new()];
				child._inherit(define({ a: 1 }))._inherit(define({ a: 2, b: 2 }));
				expectSame([child.a, child.b], [1, 2]);
				expectSame([sibling.a, Child.a, Child.new().b], []);
			});

			it("works at any depth", () => {
				let Level = define({ root: true });
				for (const depth of $range(1, 250)) {
					const Super = Level;
					Level = define({}, (it) => (it._inherit(Super)[`level${depth}`] = true));
				}
				const object = Level.new();
				expectSame([object.root, object.level1, object.level250], [true, true, true]);
			});

			describe("a name on both sides", () => {
				const kinds: Array<[string, (value: unknown) => Class]> = [
					["class value", (value) => define({ name: value })],
					["field", (value) => define({}, (it) => (it.name = value))],
					["property", (value) => define({ __properties: { name: { get: () => value } } })],
					[
						"self-stored property",
						(value) => define({ __properties: { name: "name" } }, (it) => (it.name = value)),
					],
				];
				for (const [childKind, childWith] of kinds) {
					for (const [superKind, superWith] of kinds) {
						it(`is the child's ${childKind}, or with overwriteChild the super's ${superKind}`, () => {
							expect(childWith(false).new()._inherit(superWith("super")).name).to.equal(false);
							expect(childWith("child").new()._inherit(superWith(false), true).name).to.equal(false);
						});
					}
				}

				it("cleans a field that lost to a method or at an earlier level, and drops a property that lost", () => {
					const [beaten, deep] = [item(), item()];
					const Root = define({}, (it) => (it.name = deep));
					const Super = define({ name: () => {} }, (it) => (it._inherit(Root).size = 1));
					const child = define(
						{ __properties: { size: { get: () => 2 } } },
						(it) => (it.name = beaten),
					).new();
					child._inherit(Super, true).size = undefined;
					expect(child.size).to.equal(undefined);
					child.Destroy();
					expectSame([beaten.cleaned, deep.cleaned], [1, 1]);
				});

				it("is settled the same way for a class's later objects", () => {
					const Super = define({}, (it) => (it.name = "super"));
					const [Child, Other] = [define({ name: "child" }), define()];
					const kept = [
						Child.new()._inherit(Super),
						Child.new()._inherit(Super),
						Other.new()._inherit(Super),
					];
					const Methods = define({ name: "method" });
					kept.push(Child.new()._inherit(Methods), Child.new()._inherit(Methods, true));
					expectSame(
						kept.map((it) => it.name!),
						["child", "child", "super", "child", "method"],
					);
				});

				it("tells a super's listener when the child's value wins", () => {
					let changes!: string[];
					const Super = define({}, (it) => {
						it.size = 1;
						changes = changesOf(it.GetPropertyChangedSignal("size"));
					});
					define({}, (it) => (it.size = 2))
						.new()
						._inherit(Super);
					expectSame(changes, ["2<1"]);
				});

				it("stays a field after it is cleared, where a field beat a property", () => {
					const child = define({}, (it) => (it.name = 1)).new();
					child._inherit(define({ __properties: { name: { get: () => 2 } } }));
					child.name = undefined;
					expect(child.name).to.equal(undefined);
				});

				it("is still cleaned when it loses, unless its own side protected it", () => {
					for (const overwrite of [false, true]) {
						const [mine, theirs, borrowed, slots] = [item(), item(), item(), [item(), item()]];
						const Super = define({}, (it) => {
							[it.held, it.lent] = [theirs, borrowed];
							it._protect("lent");
							it._setTrash("slot", slots[0]);
						});
						const child = define({}, (it) => ([it.held, it.lent] = [mine, 1] as unknown[])).new();
						child._setTrash("slot", slots[1]);
						child._inherit(Super, overwrite).Destroy();
						expectSame(
							[mine, theirs, borrowed, ...slots].map((it) => it.cleaned),
							[1, 1, 0, 1, 1],
						);
					}
				});
			});

			it("sees a method that the child's class gains or replaces later", () => {
				const Super = define({ a: "super", __properties: { b: { get: () => "super" } } });
				const Child = define({ c: "old" }, (it) => it._inherit(Super));
				const first = Child.new();
				[Child.a, Child.c] = ["child", "new"];
				expectSame([Child.new().a, Child.new().c], ["child", "new"]);
				Child.b = "child";
				expect(Child.new().b).to.equal("child");
				first.Destroy();
			});

			it("gives later objects of a class what it gave the first, and notices when they differ", () => {
				const log: defined[] = [];
				let inner!: Subject;
				const members: Members = {
					__properties: { Size: "size" },
					_onInherit: (_, child) => log.push(child.size!),
				};
				const Super = define(members, (it, extra) => {
					[inner, it.size] = [it, 1];
					if (extra !== undefined) it[extra as string] = "super";
				});
				const Child = define({ kind: "child" }, (it, own, extra) => {
					if (own !== undefined) it[own as string] = "own";
					it._extend(Super, extra);
				});
				const first = Child.new();
				expectSame(fieldsOf(Child.new("size")), { size: "own" });
				expectSame(fieldsOf(Child.new(undefined, "kind")), { size: 1 });
				expectSame(fieldsOf(Child.new("a", "b")), { size: 1, a: "own", b: "super" });
				const shadowing = Child.new("Size");
				shadowing.Size = undefined;
				expect(shadowing.Size).to.equal(undefined);
				const usual = Child.new();
				inner.Size = 2;
				expectSame([usual.size, first.size, log], [2, 1, [1, "own", 1, 1, 1, 1]]);
				usual.Destroy();
				expect(table.isfrozen(inner)).to.equal(true);
				Child.size = "class";
				expect(Child.new().size).to.equal("class");
			});

			it("calls _onInherit last, and only on the direct super", () => {
				const calls: defined[] = [];
				const Super = define(
					{ _onInherit: (parent, child, a) => calls.push([parent.size, child.size, a]) },
					(it) => (it.size = 1),
				);
				const Middle = define({}, (it) => it._inherit(Super, false, "a"));
				define().new()._inherit(Middle);
				expectSame(calls, [[1, 1, "a"]]);
			});

			it("runs every class's hook once, on the child, child before super", () => {
				for (const overwrite of [false, true]) {
					const log: string[] = [];
					const level = (name: string, ...supers: Class[]) =>
						define({ _onDestroy: (it, why) => log.push(`${name} ${rawequal(it, child)} ${why}`) }, (it) => {
							for (const Super of supers) it._inherit(Super, overwrite);
						});
					const Root = level("root");
					const child: Subject = level("child", level("left", Root), level("right", Root)).new();
					child.Destroy("x");
					expectSame(log, ["child true x", "left true x", "right true x", "root true x"]);
				}
			});

			it("runs a hook that a super set on its object", () => {
				const log: string[] = [];
				const Super = define(
					{},
					(it) => ((it as Record<string, unknown>)._onDestroy = () => log.push("super")),
				);
				const Middle = define({}, (it) => it._inherit(Super));
				define({ _onDestroy: () => log.push("child") })
					.new()
					._inherit(Middle, true)
					.Destroy();
				expectSame(log, ["child", "super"]);
			});

			it("is one object with the self that its supers' closures hold", () => {
				let inner!: Subject;
				const Root = define({ __classname: "Root" }, (it) => {
					inner = it;
					it._hits = 0;
				});
				const Middle = define({}, (it) => it._inherit(Root));
				const child = define({ __classname: "Child", greet: () => "child" })
					.new()
					._inherit(Middle);
				const marked = inner._markTrash(item());
				inner._hits = (inner._hits as number) + 1;
				expectSame(
					[child._hits, call(inner, "greet"), tostring(inner), inner.Destroyed],
					[1, "child", "Child", false],
				);
				expectSame([fieldsOf(inner), Classify.isA(inner, Middle)], [{ _hits: 1 }, true]);
				inner.Destroy();
				expectSame(
					[child.Destroyed, inner.Destroyed, table.isfrozen(inner), marked.cleaned],
					[true, true, true, 1],
				);
				expectRefusal(() => inner._hits, "Child._hits", "destroyed");
			});

			it("keeps every level's self and hook when each has several supers", () => {
				const log: string[] = [];
				const selves: Subject[] = [];
				const leaf = (name: string) =>
					define({}, (it) => {
						selves.push(it);
						(it as Record<string, unknown>)._onDestroy = () => log.push(name);
					});
				const Middle = define({}, (it) => it._inherit(leaf("b"))._inherit(leaf("c")));
				const child = define().new()._inherit(leaf("a"))._inherit(Middle);
				child.Destroy();
				expectSame(
					[log, selves.map((it) => table.isfrozen(it))],
					[
						["a", "b", "c"],
						[true, true, true],
					],
				);
			});

			it("keeps the signals of both sides alive", () => {
				let fromSuper!: string[];
				let goodbyes!: string[];
				const Super = define({ __properties: { Size: "_size" } }, (it) => {
					it.Size = 1;
					fromSuper = changesOf(it.GetPropertyChangedSignal("Size"));
					goodbyes = changesOf(it.GetDestroyingSignal() as never);
				});
				const child = define().new();
				const signal = child.GetPropertyChangedSignal("Size");
				const fromChild = changesOf(signal);
				child._inherit(Super).Size = 2;
				expect(child.GetPropertyChangedSignal("Size")).to.equal(signal);
				child.Destroy();
				expectSame([fromChild, fromSuper, goodbyes.size()], [["1<nil", "2<1"], ["2<1"], 1]);
			});

			it("passes arguments through _extend, and lets an override reach the super", () => {
				const Super = define({ greet: (it: Subject) => `I am ${it.name}` }, (it, name) => (it.name = name));
				const child = define({ greet: (it: Subject) => `${(Super.greet as Callback)(it)}!` }).new();
				expect(call(child._extend(Super, "Bob"), "greet")).to.equal("I am Bob!");
			});

			it("refuses a bad super, and changes nothing", () => {
				const Child = define({ __classname: "Child" });
				const child = Child.new();
				expectRefusal(() => child._inherit(undefined as never), "Child._inherit", "class table");
				expectRefusal(() => child._inherit(Child.new() as never), "class table");
				expectRefusal(
					() => child._extend({ __classname: "Super" } as never),
					"Child._extend",
					"Super has no new",
				);
				expectRefusal(() => child._inherit({ new: () => 5 } as never), "returned 5");
				expectRefusal(() => child._inherit({ new: () => child }), "new, live object");
				expectRefusal(() => child._inherit(Child), "inherit itself");
				expect(() => child._inherit(define({ a: 1 }, () => throwOnPurpose()))).to.throw("on purpose");
				expectSame([fieldsOf(child), child.a], [{}]);
			});

			it("refuses a loop of classes, and allows a super that builds a child", () => {
				const A: Class = define({}, (it) => it._inherit(B));
				const B: Class = define({}, (it) => it._inherit(A));
				expect(() => A.new()).to.throw("inherit itself");
				const Node: Class = define({}, (it, depth) => (it.leaf = depth === 1 ? Leaf.new(0) : false));
				const Leaf: Class = define({}, (it, depth) => it._extend(Node, depth));
				expect((Leaf.new(1).leaf as Subject).leaf).to.equal(false);
			});

			it("destroys the super's object when the child was destroyed while it was being made", () => {
				const [child, held] = [define().new(), item()];
				const Super = define({}, (it) => {
					it.held = held;
					child.Destroy();
				});
				expectRefusal(() => child._inherit(Super), "destroyed");
				expect(held.cleaned).to.equal(1);
			});
		});
	}

	it("sees later members of a child whose class has its own metatable", () => {
		const Super = defineTable({ a: "super", __properties: { b: { get: () => "super" } } });
		const Child: Members = setmetatable({}, {});
		const kept = [make(Child)._inherit(Super)];
		Child.a = "child";
		kept.push(make(Child)._inherit(Super));
		Child.b = "child";
		kept.push(make(Child)._inherit(Super));
		expectSame([kept[1].a, kept[1].b, kept[2].b], ["child", "super", "child"]);
	});

	it("inherits a lite super, and one whose class looks members up with a function", () => {
		const Lite = { __properties: { Size: { get: () => 3 } } };
		const Open = setmetatable({}, { __index: (_, key) => (key === "far" ? "away" : undefined) });
		const child = defineTable().new();
		child._inherit({ new: () => make(Lite, true) })._inherit({ new: () => make(Open) });
		expectSame([child.Size, child.far], [3, "away"]);
	});
};
