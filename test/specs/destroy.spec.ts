import { expectRefusal, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { defineTable, make, type Members, type Subject, WAYS } from "../support/classes";
import { capture, connection, counts, isDestroyedInstance, type Item, item, settle, sleeper } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			it("runs hooks, the signal, connections and threads, marked trash, then fields", () => {
				const log: string[] = [];
				const [marked, held, thread] = [connection(), connection(), sleeper()];
				const note = (label: string) => () => {
					log.push(`${label} ${marked.Connected} ${held.Connected} ${coroutine.status(thread)}`);
				};
				const object = define({ _onDestroy: note("hook") }).new();
				object.field = item(log, "field");
				object.held = held;
				object._markTrash([note("first"), item(log, "second"), marked, thread]);
				object._markTrash(define({ _onDestroy: () => log.push("third") }).new());
				object._markTrash(() => log.push("fourth"));
				object.GetDestroyingSignal().Connect(note("signal"));
				object.Destroy();
				const before = ["hook true true suspended", "signal true true suspended"];
				expectSame(log, [...before, "first false false dead", "second", "third", "fourth", "field"]);
			});

			it("cleans other libraries' tables before its objects, whatever the fields are called or declared", () => {
				for (const index of $range(1, 20)) {
					const [maid, child] = [`maid${index}`, `child${index}`];
					for (const __owned of [[], [maid], [child], [maid, child], ["all"]]) {
						const log: string[] = [];
						const object = define({ __owned }).new();
						const holder = __owned.includes("all") ? (object.all = {} as Subject) : object;
						holder[child] = define({ _onDestroy: () => log.push("child") }).new();
						holder[maid] = item(log, "maid");
						object.Destroy();
						expectSame(log, ["maid", "child"]);
					}
				}
			});

			it("keeps the order of an owned list, and cleans an owned Instance after a swept object", () => {
				const log: string[] = [];
				const [object, part] = [define({ __owned: ["list", "part"] }).new(), new Instance("Part")];
				const child = (name: string) => define({ _onDestroy: () => log.push(name) }).new();
				object.list = [item(log, "first"), child("second"), item(log, "third")];
				object.part = part;
				object.swept = define({ _onDestroy: () => log.push(`swept ${isDestroyedInstance(part)}`) }).new();
				object.Destroy();
				expectSame(log, ["first", "swept false", "second", "third"]);
			});

			it("disconnects first whatever kind of field a connection is in, and its own signals too", () => {
				const object = define().new();
				const source = define().new().GetDestroyingSignal();
				const conns = [
					source.Connect(print),
					connection(),
					connection(),
					object.GetPropertyChangedSignal("watched").Connect(() => {}),
				];
				[object.ours, object.watched] = conns;
				object._inherit(define({}, (it) => (it.ours = conns[2])));
				let seen!: boolean[];
				let late!: RBXScriptConnection;
				object._markTrash(() => {
					seen = conns.map((conn) => conn.Connected);
					late = object.GetPropertyChangedSignal("other").Connect(print);
				});
				object.Destroy();
				expectSame([seen, late.Connected], [[false, false, false, false], false]);
			});

			it("gives a later hook its methods back after an earlier one removed the metatable", () => {
				const held = item();
				const object = define({ Destroy: (it) => setmetatable(it, undefined) }).new();
				object._inherit(define({ _onDestroy: (it) => it._markTrash(held) })).Destroy();
				expect(held.cleaned).to.equal(1);
			});

			it("waits for a hook that yields, and shows it all the fields", () => {
				let seen: unknown;
				const object = define({
					_onDestroy: (it, reason) => {
						task.wait(0.1);
						seen = [reason, it.Destroyed, isDestroyedInstance(it.part as Part)];
					},
				}).new();
				object.part = new Instance("Part");
				object.Destroy("done");
				expectSame(seen, ["done", false, false]);
			});

			it("uses a hook that is set on the object, in place of the class's", () => {
				const log: string[] = [];
				const object = define({ _onDestroy: () => log.push("class") }).new();
				(object as Record<string, unknown>)._onDestroy = () => log.push("object");
				object.Destroy();
				expectSame(log, ["object"]);
			});

			it("runs the class's own Destroy once, and cleans up whatever it does", () => {
				const endings: Array<(it: Subject) => void> = [
					(it) => it.Destroy(),
					(it) => setmetatable(it, undefined),
					(it) => table.clear(it),
					(it) => table.freeze(it),
				];
				for (const ending of endings) {
					const log: string[] = [];
					const object = define({
						Destroy: (it, reason) => {
							log.push(reason as string);
							ending(it);
						},
					}).new();
					object._markTrash(item(log));
					object.Destroy("why");
					object.Destroy("again");
					expectSame([log, object.Destroyed], [["why", "item"], true]);
				}
			});

			describe("where the user's code takes the metatable away", () => {
				const endings: Array<(it: Subject) => void> = [
					(it) => setmetatable(it, undefined),
					(it) => table.freeze(setmetatable(it, undefined)),
					(it) => table.freeze(setmetatable(it, { __index: () => throwOnPurpose() })),
					(it) => setmetatable(it, { __metatable: "locked" }),
				];
				const callers: Array<(object: Subject, ending: () => void) => void> = [
					(object, ending) => (object._onDestroy = ending),
					(object, ending) => object.GetDestroyingSignal().Connect(ending),
					(object, ending) => object._markTrash(ending),
				];

				it("cleans what it would have, and no more", () => {
					for (const ending of endings) {
						for (const caller of callers) {
							for (const SelfCleaningEnabled of [true, false]) {
								const items = [item(), item(), item(), item(), item()];
								const object = define({
									SelfCleaningEnabled,
									__owned: ["list"],
									__borrowed: ["lent"],
								}).new();
								caller(object, () => ending(object));
								[object.swept, object.watched, object.list, object.lent] = [
									items[0],
									items[1],
									[items[2]],
									items[3],
								];
								object.ObserveProperty("watched", () => {});
								object._markTrash(items[4]);
								object.Destroy();
								const swept = SelfCleaningEnabled ? 1 : 0;
								expectSame(counts(items), [swept, swept, 1, 0, 1]);
							}
						}
					}
				});

				it("runs a super's hook once, on the object itself, whether or not the child calls it", () => {
					for (const ending of endings) {
						for (const callsSuper of [false, true]) {
							const seen: Subject[] = [];
							const Super = defineTable({ _onDestroy: (it) => seen.push(it) });
							const Destroy = (it: Subject) => {
								ending(it);
								if (callsSuper) Super._onDestroy!(it);
							};
							const object = define({ Destroy }).new()._inherit(Super);
							object.Destroy();
							expectSame([seen.size(), rawequal(seen[0], object)], [1, true]);
						}
					}
				});
			});

			it("owns the Instances, connections and destroyable tables in its fields, one level deep", () => {
				const [part, conn, held, nested] = [new Instance("Part"), connection(), item(), item()];
				const object = define().new();
				[object.part, object.conn, object.held, object.list] = [part, conn, held, [nested]];
				object.Destroy();
				expectSame(
					[isDestroyedInstance(part), conn.Connected, held.cleaned, nested.cleaned],
					[true, false, 1, 0],
				);
			});

			it("leaves alone functions, threads, signals, classes, class values, services and the terrain", () => {
				const log: string[] = [];
				const [shared, late, thread] = [new Instance("Part"), new Instance("Part"), sleeper()];
				const Owner = define({ shared, sharedItem: item(log) });
				const object = Owner.new();
				Owner.late = late;
				const workspace = game.GetService("Workspace");
				const classes = [defineTable({ Destroy: () => log.push("class") }), Owner];
				const engine = [game, workspace, workspace.Terrain, shared.Touched];
				const others = [
					() => log.push("function"),
					thread,
					shared,
					late,
					{ Disconnect: () => log.push("table") },
				];
				[...classes, ...engine, ...others].forEach((value, index) => (object[`field${index}`] = value));
				object.Destroy();
				expectSame(
					[log, isDestroyedInstance(shared), isDestroyedInstance(late), coroutine.status(thread)],
					[[], false, false, "suspended"],
				);
				task.cancel(thread);
			});

			(game.GetAttribute("Headless") === true ? it : itSKIP)("leaves a Player alone", () => {
				const player = new Instance("Player" as never);
				define({}, (object) => (object.player = player))
					.new()
					.Destroy();
				expect(isDestroyedInstance(player)).to.equal(false);
			});

			it("spares a protected field, set before or after the call", () => {
				const [before, after] = [item(), item()];
				const object = define({ __classname: "Door" }).new();
				object.before = before;
				object._protect("before");
				object._protect("after");
				object.after = after;
				expectRefusal(() => object._protect(undefined as never), "Door._protect");
				expectRefusal(() => object._protect(new Instance("Part") as never), "name of the field");
				object.Destroy();
				expectSame([before.cleaned, after.cleaned, next(object as unknown as Map<string, unknown>)[0]], [0, 0]);
			});

			it("switches the sweep off and on, on the object or the class", () => {
				const cleans = (members: Members, ...switches: boolean[]) => {
					const [held, marked] = [item(), item()];
					const object = define(members).new();
					object.held = held;
					object._markTrash(marked);
					for (const on of switches) object.SelfCleaningEnabled = on;
					object.Destroy();
					return [held.cleaned, marked.cleaned];
				};
				expect(define().new().SelfCleaningEnabled).to.equal(true);
				expectSame(cleans({}, true, false), [0, 1]);
				expectSame(cleans({}, false, true, false, true), [1, 1]);
				expectSame(cleans({ SelfCleaningEnabled: false }), [0, 1]);
				expectSame(cleans({ SelfCleaningEnabled: false }, true), [1, 1]);
			});

			it("is empty, frozen and unusable afterwards", () => {
				const object = define({ __classname: "Door", open: () => {}, __properties: { P: "_p" } }).new();
				object.size = 1;
				const protect = (object as Record<string, unknown>)._protect as (object: Subject, key: string) => void;
				expectSame([object.Destroyed, table.isfrozen(object)], [false, false]);
				object.Destroy();
				object.Destroy();
				expectSame([object.Destroyed, table.isfrozen(object), rawget(object, "size")], [true, true]);
				for (const key of ["size", "open", "P", "nothing"]) {
					expectRefusal(() => object[key], `Door.${key}`, "destroyed");
					expectRefusal(() => (object[key] = 1), `Door.${key}`, "destroyed");
				}
				expectRefusal(() => protect(object, "size"), "Door._protect", "destroyed");
			});

			it("cleans each item once, and those that cleanup adds", () => {
				const [twice, late, lateField] = [item(), item(), item()];
				const object = define().new();
				[object.a, object.b] = [twice, twice];
				object.c = item(undefined, "", () => (object.d = lateField));
				object._markTrash([twice, twice]);
				object._markTrash(() => object._markTrash([late, twice]));
				object.Destroy();
				expectSame([twice.cleaned, late.cleaned, lateField.cleaned], [1, 1, 1]);
			});

			it("goes on past items that throw, and warns with a traceback", () => {
				const last = item();
				const object = define({ __classname: "Door" }).new();
				object.strict = setmetatable({}, { __index: () => throwOnPurpose("index") });
				object.child = define({ _onDestroy: () => throwOnPurpose("child") }).new();
				object._markTrash([() => throwOnPurpose("item"), last]);
				const { warnings } = capture(() => object.Destroy());
				expectSame([warnings.size(), last.cleaned, object.Destroyed], [2, 1, true]);
				expectText(warnings[0], "Door.Destroy", "item (on purpose)", "throwOnPurpose");
				expectText(warnings[1], "child (on purpose)");
			});

			it("finishes before it passes on a hook's error, and warns of a second one", () => {
				const [held, thrown] = [item(), {}];
				const object = define({
					_onDestroy: () => error(thrown),
					Destroy: () => throwOnPurpose("second"),
				}).new();
				object.held = held;
				const { warnings } = capture(() => {
					const [, caught] = pcall(() => object.Destroy());
					expect(caught).to.equal(thrown);
				});
				expectSame([held.cleaned, object.Destroyed, warnings.size()], [1, true, 1]);
			});

			it("ignores Destroy from a hook, an item or another thread", () => {
				const log: string[] = [];
				const object = define({
					_onDestroy: (it) => {
						it.Destroy();
						log.push("hook");
						task.wait();
					},
				}).new();
				object._markTrash(item(log, "item", () => object.Destroy()));
				task.spawn(() => object.Destroy());
				object.Destroy();
				expectSame([log, object.Destroyed], [["hook"], false]);
				settle();
				settle();
				expectSame([log, object.Destroyed], [["hook", "item"], true]);
			});

			it("destroys objects that own each other once each", () => {
				let hooks = 0;
				const Owner = define({ _onDestroy: () => (hooks += 1) });
				const [a, b] = [Owner.new(), Owner.new()];
				[a.other, b.other, a.itself] = [b, a, a];
				a.Destroy();
				expectSame([hooks, a.Destroyed, b.Destroyed], [2, true, true]);
			});

			it("disconnects a listener before it can rebuild the Instance", () => {
				const object = define().new();
				const part = new Instance("Part");
				let rebuilt = 0;
				object._markTrash(part);
				object.listener = part.Destroying.Connect(() => (rebuilt += 1));
				object.Destroy();
				settle();
				expect(rebuilt).to.equal(0);
			});
		});
	}

	describe("a long chain", () => {
		const ties: Array<[string, number, (owner: Subject, owned: Subject) => void]> = [
			["fields", 100_000, (owner, owned) => (owner.owned = owned)],
			["marks", 100_000, (owner, owned) => owner._markTrash(owned)],
			["functions", 5_000, (owner, owned) => owner._markTrash(() => owned.Destroy())],
			["hooks", 5_000, (owner, owned) => ((owner as Record<string, unknown>)._onDestroy = () => owned.Destroy())],
			["links", 5_000, (owner, owned) => owned._destroyWith(owner)],
		];
		for (const [name, length, tie] of ties) {
			it(`of ${name} is destroyed to its end before the first Destroy returns`, () => {
				const Link = defineTable();
				const chain = [Link.new()];
				for (const index of $range(1, length - 1)) {
					chain.push(Link.new());
					tie(chain[index - 1], chain[index]);
				}
				chain[0].Destroy();
				expect(chain.filter((conn) => conn.Destroyed).size()).to.equal(length);
			});
		}
	});

	describe("at any depth", () => {
		/** What the tree that `build` makes logs, when it hangs at the end of a chain of this length. */
		const logAt = (depth: number, build: (node: (name: string) => Subject, log: string[]) => Subject) => {
			const log: string[] = [];
			let first = build((name) => defineTable({ _onDestroy: () => log.push(name) }).new(), log);
			for (const _ of $range(1, depth)) {
				const owner = defineTable().new();
				owner._markTrash(first);
				first = owner;
			}
			first.Destroy();
			return log;
		};

		it("a rope's segment finds the Part that its owner marked after it", () => {
			const seen: boolean[] = [];
			const Segment = defineTable({
				__borrowed: ["anchor"],
				_onDestroy: (it) => seen.push(isDestroyedInstance(it.anchor as Part)),
			});
			const segments = table.create(300, 0).map(() => Segment.new());
			segments[0].anchor = new Instance("Part");
			for (const index of $range(1, 299)) {
				const owner = segments[index - 1];
				segments[index].anchor = (owner._markTrash([segments[index], new Instance("Part")]) as defined[])[1];
			}
			segments[0].Destroy();
			expectSame(seen, table.create(300, false));
		});

		it("the fields are swept as often, however many objects are in them", () => {
			const sweepsAt = (depth: number) => {
				let sweeps = 0;
				// Each sweep asks this field how it is cleaned.
				const __index = (_: unknown, key: unknown) => {
					if (key === "Destroy") sweeps += 1;
				};
				const log = logAt(depth, (node) => {
					const root = node("root");
					root.witness = setmetatable({}, { __index });
					for (const index of $range(1, 100)) root[`child${index}`] = node("child");
					return root;
				});
				return [sweeps, log.size()];
			};
			for (const depth of [48, 50, 200]) expectSame(sweepsAt(depth), sweepsAt(0));
		});

		it("hooks, links, marks and fields go in the same order", () => {
			const build: Parameters<typeof logAt>[1] = (node, log) => {
				const [root, follower, called, shared, marked, swept] = [
					"root",
					"follower",
					"called",
					"shared",
					"marked",
					"swept",
				].map(node);
				follower._destroyWith(root);
				root._markTrash([
					() => [called.Destroy(), shared.Destroy()],
					item(log, "between"),
					marked,
					item(log, "last"),
				]);
				called._markTrash([shared, item(log, "called's")]);
				marked._markTrash([node("leaf"), item(log, "marked's")]);
				root.swept = swept;
				return root;
			};
			const order = [
				"root",
				"follower",
				"called",
				"shared",
				"called's",
				"between",
				"marked",
				"leaf",
				"marked's",
				"last",
				"swept",
			];
			for (const depth of [0, 46, 47, 48, 49, 200]) expectSame(logAt(depth, build), order);
		});
	});

	it("shows each object of a long chain its owner, and cleans what it gives that", () => {
		const [late, Link] = [new Array<Item>(), defineTable({ __borrowed: ["owner"] })];
		Link._onDestroy = (it: Subject) =>
			it.owner !== undefined && late.push((it.owner as Subject)._markTrash(item()));
		const first = Link.new();
		let last = first;
		for (const _ of $range(1, 200)) {
			const owned = Link.new();
			[last.owned, owned.owner] = [owned, last];
			last = owned;
		}
		first.Destroy();
		expect(late.filter((it) => it.cleaned === 1).size()).to.equal(200);
	});

	it("finishes a long chain whose thread was cancelled far down it", () => {
		const chain = table.create(100, 0).map(() => defineTable().new());
		chain.forEach((conn, index) => (conn.owned = chain[index + 1]));
		chain[70]._markTrash(() => task.wait(1));
		task.cancel(task.spawn(() => chain[0].Destroy()));
		chain[0].Destroy();
		expect(chain.filter((conn) => conn.Destroyed).size()).to.equal(100);
	});

	it("tries an Instance again that stays, because Destroy was called while it was being moved", () => {
		const [object, part, folder] = [defineTable().new(), new Instance("Part"), new Instance("Folder")];
		object.part = part;
		folder.ChildAdded.Connect(() => object.Destroy());
		capture(() => (part.Parent = folder));
		expect(isDestroyedInstance(part)).to.equal(true);
	});

	it("finishes what a deeply nested object owns, and warns of its hook's error", () => {
		const [last, owned] = [defineTable({ _onDestroy: () => throwOnPurpose() }).new(), defineTable().new()];
		last.owned = owned;
		let first = last;
		for (const _ of $range(1, 60)) {
			const inner = first;
			first = defineTable({ _onDestroy: () => inner.Destroy() }).new();
		}
		const { warnings } = capture(() => first.Destroy());
		expectSame([warnings.size(), last.Destroyed, owned.Destroyed], [1, true, true]);
	});

	it("finds hooks and class values through a class's own metatable", () => {
		const log: string[] = [];
		const Parent: Members = {
			shared: item(log),
			_onDestroy: () => log.push("hook"),
			Destroy: () => log.push("own"),
		};
		const object = make(setmetatable({}, { __index: Parent as never }));
		object.copy = Parent.shared;
		object.Destroy();
		make(setmetatable({}, { __index: (_, key) => Parent[key as string] })).Destroy();
		expectSame(log, ["hook", "own", "hook", "own"]);
	});

	it("refuses to destroy an object that the user froze", () => {
		const object = table.freeze(defineTable({ __classname: "Door" }).new());
		expectRefusal(() => object.Destroy(), "Door.Destroy", "frozen");
	});
};
