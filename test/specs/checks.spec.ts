import Classify from "@rbxts/classify";
import { Trove } from "@rbxts/trove";
import { expectOne, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { defineTable, loadCopy, type Members, placeScript, type Subject } from "../support/classes";
import { collect, IS_HEADLESS, isolated, weakSet } from "../support/memory";
import { capture, connection, isDestroyedInstance, item, settle, sleeper, withEngine } from "../support/probes";
import { warningsOf as warningsOfClass, withChecks } from "../support/warnings";

export = () => {
	const { newPart, oldPart, theRig } = withChecks(beforeEach, afterEach);

	const warningsOf = (fill: (object: Subject) => void, members: Members = {}) =>
		warningsOfClass(fill, { __classname: "Tag", ...members });

	describe("a value that looks borrowed", () => {
		it("is still cleaned, with one warning for the class and field that gives the line to write", () => {
			const heads = [oldPart(), oldPart()];
			const Tag = defineTable({ __classname: "NameTag" }, (it, head) => (it._head = head));
			expectOne(
				capture(() => heads.forEach((head) => Tag.new(head).Destroy())).warnings,
				"NameTag._head: Destroy cleaned Workspace.Rig.Part, which was in the game before this object.\n",
				'If it is borrowed, add "_head" to NameTag.__borrowed. If not, add it to NameTag.__owned.',
			);
			expectSame(heads.map(isDestroyedInstance), [true, true]);
		});

		it("may have been in the game before the checks were on", () => {
			Classify.checkOwnership(false);
			const head = newPart();
			Classify.checkOwnership(true);
			expectOne(
				warningsOf((it) => (it._head = head)),
				"Tag._head",
			);
		});

		it("is excused with an owned ancestor, however old both are", () => {
			Classify.checkOwnership(false);
			const model = newPart();
			const inner = newPart(model);
			Classify.checkOwnership(true);
			const fill = (it: Subject) => {
				[it.model, it.inner] = [model, inner];
				model.Destroy();
			};
			expectSame(warningsOf(fill, { __owned: ["model"] }), []);
		});

		describe("that holds a calling script", () => {
			const placeDoor = () => {
				Classify.checkOwnership(false);
				const model = new Instance("Model", theRig());
				const placed = placeScript("Door.server", model);
				Classify.checkOwnership(true);
				return placed;
			};

			it("is warned of before it goes, whether that script made the object or destroys it", () => {
				for (const isMaker of [true, false]) {
					const [placed, Door] = [placeDoor(), defineTable({ __classname: "Door" })];
					const [model] = placed.run((parent) => parent);
					const door = isMaker ? placed.run(() => Door.new())[0] : Door.new();
					door.model = model;
					// Marked trash goes before the sweep, and its warning shows that moment.
					door._markTrash(() => warn("the model is still there"));
					const { warnings } = capture(() => (isMaker ? door.Destroy() : placed.run(() => door.Destroy())));
					expectText(warnings[0], "Door.model: Destroy cleaned Workspace.Rig.Model", "Door.__borrowed");
					expectSame([warnings.size(), isDestroyedInstance(model)], [2, true]);
				}
			});

			it("is passed over with the sweep off, inside an owned Instance, and where only the name is the same", () => {
				const cases: Array<[Members, (it: Subject, model: Instance) => void]> = [
					[{ SelfCleaningEnabled: false }, (it, model) => (it.model = model)],
					[{}, (it) => (it.twin = new Instance("Model", theRig()))],
					[{ __owned: ["rig"] }, (it, model) => ([it.model, it.rig] = [model, theRig()])],
				];
				for (const [members, fill] of cases) {
					theRig().FindFirstChild("Model")?.Destroy();
					expectSame(
						placeDoor().run((model) => warningsOf((it) => fill(it, model), members)),
						[[]],
					);
				}
			});
		});

		it("may be an older object, or the one that holds this object", () => {
			const service = defineTable({ __classname: "Service" }).new();
			expectOne(
				warningsOf((it) => (it.data = service)),
				"Tag.data",
				"Service, which was made before",
			);
			const { warnings } = capture(() => {
				const [squad, member] = [
					defineTable({ __classname: "Squad", __owned: ["members"] }).new(),
					defineTable({ __classname: "Member" }).new(),
				];
				[squad.members, member.squad] = [[member], squad];
				member.Destroy();
			});
			expectOne(warnings, "Member.squad", "Squad, which holds this object");
		});

		it("is the younger object's fault where two hold each other", () => {
			const { warnings } = capture(() => {
				const [parent, child] = [
					defineTable({ __classname: "Parent" }).new(),
					defineTable({ __classname: "Child" }).new(),
				];
				[parent.child, child.parent] = [child, parent];
				parent.Destroy();
			});
			expectOne(warnings, "Child.parent");
		});

		it("may have lost its name in an inheritance", () => {
			const head = oldPart();
			const Super = defineTable({}, (it) => (it._head = head));
			const fill = (it: Subject) => {
				it._head = false;
				it._inherit(Super);
			};
			expectOne(warningsOf(fill), "Tag._head");
		});

		(IS_HEADLESS ? it : itSKIP)("may be a character, however young", () => {
			const player = new Instance("Player" as never, game.GetService("Players")) as Player;
			expectOne(
				warningsOf((it) => (it.target = player.Character = new Instance("Model", theRig()))),
				"Tag.target",
				"a player's character",
			);
			player.Destroy();
		});

		it("names the decorator for a roblox-ts class", () => {
			class NameTag extends Classify.Base {
				constructor(public readonly head: Part) {
					super();
				}
			}
			const head = oldPart();
			expectOne(
				capture(() => new NameTag(head).Destroy()).warnings,
				"NameTag.head",
				"@Classify.borrowed",
				"@Classify.owned",
			);
		});
	});

	describe("a value that looks owned", () => {
		const running: Array<[string, () => unknown]> = [
			["a live connection", () => ({ conns: [connection()] })],
			["a waiting thread", sleeper],
			["a pending promise", () => new Promise(() => {})],
			["a table that has only a lowercase destroy", () => ({ destroy: () => {} })],
			["a table with only Disconnect (", () => ({ Disconnect: () => {} })],
			["a table with only disconnect (", () => [{ disconnect: () => {} }]],
			["Workspace.Rig.Part", () => new Set([newPart()])],
			["Shot", () => [defineTable({ __classname: "Shot" }).new()]],
		];
		for (const [text, create] of running) {
			it(`is reported if it is ${text}, unless it is declared or protected`, () => {
				const fill = (it: Subject) => (it._kept = create());
				expectOne(warningsOf(fill), `Tag._kept: Destroy left ${text}`, 'add "_kept" to Tag.__owned');
				for (const list of ["__owned", "__borrowed"]) expectSame(warningsOf(fill, { [list]: ["_kept"] }), []);
				expectSame(
					warningsOf((it) => [fill(it), it._protect("_kept")]),
					[],
				);
			});
		}

		it("is reported in a mixin too, whose base's destroy is no hook that could have cleaned it", () => {
			class Component {
				public destroy(): void {}
			}
			class Careless extends Classify.mixin(Component) {
				public readonly trove = new Trove();
			}
			class Careful extends Careless {
				protected override _onDestroy(): void {
					this.trove.destroy();
				}
			}
			const { warnings } = capture(() => [new Careless().destroy(), new Careful().destroy()]);
			expectOne(warnings, "Careless.trove", "only a lowercase destroy", "@Classify.owned");
		});

		it("is reported with an if where it shows no state, and a marked function may have cleaned it", () => {
			for (const method of ["Disconnect", "disconnect", "destroy"]) {
				const fill = (it: Subject) => [(it._link = { [method]: () => {} }), it._markTrash(() => {})];
				expectOne(
					warningsOf(fill),
					", if no marked function cleaned it.\n",
					'If one did, or it is borrowed, add "_link" to Tag.__borrowed to silence this.',
				);
				expectSame(warningsOf(fill, { __borrowed: ["_link"] }), []);
			}
			const live = (it: Subject) => [(it._links = [connection()]), it._markTrash(() => {})];
			expectOne(warningsOf(live), "a live connection, which nothing cleaned");
		});

		it("is not cleaned for being reported", () => {
			const conn = connection();
			warningsOf((it) => (it.conns = [conn]));
			expect(conn.Connected).to.equal(true);
		});
	});

	(IS_HEADLESS ? it : itSKIP)("look at no more than 2,000 of an object's fields", () => {
		const object = defineTable().new();
		for (const index of $range(1, 3000)) object[`link${index}`] = { Connected: true, Disconnect: () => {} };
		task.wait(0.5);
		for (const index of $range(1, 3000)) object[`link${index}`] = false;
		expect(capture(() => object.Destroy()).warnings.size()).to.equal(2000);
	});

	describe("an owned value that Destroy cannot clean", () => {
		const withMethod = (name: string) => setmetatable({}, { __index: { [name]: () => {} } as never });
		const members = { __owned: ["_ui", "Gui"], __properties: { Gui: "_parts.gui" } };

		it("is reported once, with the mark to write, in a field, a table or a property", () => {
			const Tag = defineTable({ __classname: "Tag", ...members }, (it) => (it._ui = withMethod("unmount")));
			expectOne(
				capture(() => [Tag.new().Destroy(), Tag.new().Destroy()]).warnings,
				"Tag._ui",
				'_markTrash(x, "unmount")',
			);
			expectOne(
				warningsOf((it) => (it._ui = [withMethod("doCleanup")]), members),
				"Tag._ui",
				'_markTrash(x, "doCleanup")',
			);
			expectOne(
				warningsOf((it) => (it._parts = { gui: withMethod("close") }), members),
				"Tag.Gui",
				"no way to clean",
			);
		});

		it("is not called by its method's name, where that has a script of its own", () => {
			const scope = setmetatable([], {
				__index: { doCleanup: placeScript("doCleanup", theRig()).method } as never,
			});
			expectOne(
				warningsOf((it) => (it._ui = scope), members),
				'no way to clean its scope. Mark it instead, and name the method, as in _markTrash(x, "doCleanup").',
			);
		});

		it("is not reported if it is marked, given up, or only data", () => {
			const values: Array<(it: Subject) => unknown> = [
				(it) => it._markTrash(withMethod("unmount"), "unmount" as never),
				(it) => [(it._onDestroy = () => (it._ui = undefined)), withMethod("unmount")][1],
				() => [withMethod("length"), 5, new Vector3()],
				() => new Vector3(),
				() => defineTable(),
			];
			for (const create of values)
				expectSame(
					warningsOf((it) => (it._ui = create(it)), members),
					[],
				);
		});
	});

	describe("they stay quiet for", () => {
		it("what the object made, or was handed in the frame that it was made in", () => {
			const { warnings } = capture(() => {
				const [part, helper, listed] = [newPart(), defineTable().new(), [newPart(), defineTable().new()]];
				const object = defineTable().new();
				[object.part, object.helper, object.listed] = [part, helper, listed];
				settle();
				[object.later, object.loose] = [newPart(), new Instance("Part")];
				settle();
				object.Destroy();
			});
			expectSame(warnings, []);
		});

		it("an old Instance that is declared, protected, marked, given up, or inside something that the object owns", () => {
			const parts = [oldPart(), oldPart(), oldPart(), oldPart(), oldPart()];
			const inner = oldPart(parts[1]);
			const fill = (it: Subject) => {
				[it.borrowed, it.owned, it.protected, it.marked, it.lent] = parts;
				it.inner = inner;
				it._protect("protected");
				it._markTrash([parts[3], () => (it.lent = undefined)]);
			};
			expectSame(warningsOf(fill, { __borrowed: ["borrowed"], __owned: ["owned"] }), []);
		});

		it("what has finished, was marked, went with an owned Instance or lives on the class", () => {
			const shared = table.freeze([connection()]);
			const fill = (it: Subject) => {
				const [model, conn] = [newPart(), connection()];
				conn.Disconnect();
				it.model = model;
				it.done = [
					conn,
					task.spawn(() => {}),
					Promise.resolve(),
					newPart(model),
					model.Touched.Connect(() => {}),
				];
				it.marked = it._markTrash([connection(), sleeper()]);
				[it.callback, it.copy, it.thread, it.unknown] = [() => {}, shared, coroutine.running(), [item()]];
			};
			expectSame(warningsOf(fill, { shared }), []);
		});

		it("a table that a hook may have cleaned", () => {
			expectSame(
				warningsOf((it) => (it.held = [{ destroy: () => {} }, { disconnect: () => {} }]), {
					_onDestroy: () => {},
				}),
				[],
			);
		});

		it("a roblox-ts object that was made to be handed over, at any depth", () => {
			class Part extends Classify.Base {}
			class Engine extends Part {}
			class Turbo extends Engine {
				constructor(@Classify.borrowed public readonly maker?: object) {
					super();
				}
			}
			class Car extends Classify.Base {
				constructor(public readonly engine: Engine) {
					super();
				}
			}
			expectSame(capture(() => new Car(new Turbo()).Destroy()).warnings, []);
		});

		it("a child that borrows its parent", () => {
			const Child = defineTable({ __borrowed: ["parent"] }, (it, parent) => (it.parent = parent));
			expectSame(
				warningsOf((it) => (it.child = Child.new(it))),
				[],
			);
		});

		it("a field that throws when it is looked at", () => {
			expectSame(
				warningsOf((it) => (it.strict = [setmetatable({}, { __index: () => throwOnPurpose() })])),
				[],
			);
		});

		it("everything, once they are off", () => {
			const head = oldPart();
			Classify.checkOwnership(false);
			expectSame(
				warningsOf((it) => ([it._head, it.loop] = [head, sleeper()])),
				[],
			);
		});
	});

	describe("over several frames", () => {
		const tower = (members: Members = {}) => defineTable({ __classname: "Tower", ...members }).new();

		// So that a Heartbeat comes before the next wait ends, even in the first spec to run.
		beforeEach(settle);

		it("warns of an Instance or an object that was there before the field had it", () => {
			for (const create of [() => newPart(), () => defineTable().new()]) {
				const object = tower();
				settle();
				const enemy = create();
				settle();
				object.target = enemy;
				settle();
				expectOne(
					capture(() => object.Destroy()).warnings,
					"Tower.target",
					"before the field had it",
					"__borrowed",
				);
			}
		});

		it("stays quiet for what the object makes later, moves between its fields, or picks from what it owns", () => {
			const object = tower({ __owned: ["all"] });
			settle();
			[object.spare, object.helper, object.all] = [newPart(), defineTable().new(), [newPart()]];
			task.wait(0.1);
			[object.active, object.spare, object.picked] = [object.spare, undefined, (object.all as Part[])[0]];
			expectSame(capture(() => object.Destroy()).warnings, []);
		});

		it("stays quiet where a constructor yields between making a value and storing it", () => {
			class Loader extends Classify.Base {
				public readonly part: Part;
				constructor() {
					super();
					const part = newPart();
					task.wait(0.1);
					this.part = part;
				}
			}
			const object = tower();
			object.loader = new Loader();
			expectSame(capture(() => object.Destroy()).warnings, []);
		});

		it("warns of a live connection that a field lost, and names _setTrash", () => {
			for (const create of [connection, () => new Classify.Event().Connect(print)]) {
				const [object, first] = [tower(), create()];
				object._aim = first;
				settle();
				object._aim = create();
				expectOne(capture(() => object.Destroy()).warnings, "Tower._aim", '_setTrash("_aim"');
				expect(first.Connected).to.equal(true);
			}
		});

		it("stays quiet for a lost connection that was disconnected, marked, moved or declared", () => {
			const object = tower({ __borrowed: ["d"] });
			const conns = [connection(), object._markTrash(connection()), connection(), connection()];
			[object.a, object.b, object.c, object.d] = conns;
			settle();
			conns[0].Disconnect();
			[object.a, object.b, object.c, object.d, object.moved] = [1, 2, 3, 4, conns[2]];
			settle();
			expectSame(capture(() => object.Destroy()).warnings, []);
		});

		it("warns of an old Instance that has left the game, unless it went with one that the object owns", () => {
			const [head, model, pooled] = [oldPart(), oldPart(), oldPart()];
			const inner = oldPart(model);
			pooled.Parent = undefined;
			settle();
			const [careless, careful] = [tower(), tower({ __owned: ["model"] })];
			[careless.head, careless.pooled, careful.model, careful.inner] = [head, pooled, model, inner];
			head.Parent = undefined;
			model.Destroy();
			expectOne(
				capture(() => [careless.Destroy(), careful.Destroy()]).warnings,
				"Tower.head",
				"in the game before",
			);
		});

		it("gets round to every object, however many there are", () => {
			const Tower = defineTable({ __classname: "Tower" });
			const towers = table.create(5000, 0).map(() => Tower.new());
			const enemy = newPart();
			task.wait(0.2);
			towers.forEach((it, index) => index % 1000 === 0 && (it[`target${index}`] = enemy));
			expect(capture(() => towers.forEach((it) => it.Destroy())).warnings.size()).to.equal(5);
		});
	});

	describe("within one frame", () => {
		const spawnModel = (tag: string) => {
			const model = new Instance("Model");
			newPart(model).Name = "Handle";
			model.AddTag(tag);
			model.Parent = theRig();
			return model;
		};
		const tags = game.GetService("CollectionService");

		it("warns of a deferred thread that has yet to run", () => {
			expectOne(
				warningsOf((it) => (it._flush = task.defer(() => {}))),
				"Tag._flush",
				"a waiting thread",
			);
		});

		it("warns of an Instance that arrived before a roblox-ts object, and not of one that it made", () => {
			for (const isAtOnce of [false, true]) {
				class Tool extends Classify.Base {
					public readonly handle: Instance;
					public readonly glow: Instance;
					constructor(model: Instance) {
						super();
						[this.handle, this.glow] = [model.FindFirstChild("Handle")!, newPart(model)];
					}
				}
				const { warnings } = capture(() => {
					let tool!: Tool;
					tags.GetInstanceAddedSignal("Tool").Once((model) => {
						tool = new Tool(model);
						if (isAtOnce) tool.Destroy();
					});
					spawnModel("Tool");
					settle();
					tool.Destroy();
				});
				expectOne(warnings, "Tool.handle", "@Classify.borrowed");
			}
		});

		it("stays quiet for a family that a handler lists while it is being announced", () => {
			for (const signal of [tags.GetInstanceAddedSignal("Door"), theRig().ChildAdded]) {
				const { warnings } = capture(() => {
					const Door = defineTable(
						{},
						(it, model) => (it.parts = [model, ...(model as Model).GetChildren()]),
					);
					let door!: Subject;
					signal.Once((model) => (door = Door.new(model)));
					spawnModel("Door");
					settle();
					door.Destroy();
				});
				expectSame(warnings, []);
			}
		});
	});

	describe("in an unusual engine", () => {
		if (!IS_HEADLESS) SKIP();

		it("comes to no harm in a sandbox, and is right again after it", () => {
			expectSame(
				withEngine("Sandboxed", () => warningsOf((it) => (it.part = newPart()))),
				[],
			);
			expectOne(
				warningsOf((it) => (it.parts = [newPart()])),
				"Tag.parts",
			);
		});

		it("tells older from younger where only ancestry events are deferred", () => {
			const { warnings } = withEngine("AncestryDeferred", () => {
				Classify.checkOwnership(false);
				Classify.checkOwnership(true);
				return capture(() => {
					const [older, object] = [newPart(), defineTable({ __classname: "Tag" }).new()];
					[object.older, object.younger] = [[older], [newPart()]];
					object.Destroy();
				});
			});
			expectOne(warnings, "Tag.younger");
		});

		it("starts on in a play-test, and off in edit mode", () => {
			const counts = [loadCopy(), withEngine("EditMode", loadCopy)].map((Other) => {
				const { warnings } = capture(() => Other.setClass({ loop: sleeper() }, {}).Destroy());
				Other.checkOwnership(false);
				return warnings.size();
			});
			expectSame(counts, [1, 0]);
		});
	});

	it("warns of an async hook, which Destroy does not wait for", () => {
		class Save extends Classify.Base {
			protected override async _onDestroy() {
				await Promise.delay(0.01);
			}
		}
		expectOne(
			capture(() => [new Save(), new Save()].forEach((save) => save.Destroy())).warnings,
			"Save._onDestroy",
			"Drop async",
		);
	});

	(IS_HEADLESS ? it : itSKIP)("keep nothing alive that they have looked at", () => {
		const watched = weakSet();
		isolated(() => {
			const [object, part] = [defineTable().new(), new Instance("Part")];
			[object.part, object.conn] = [part, part.Touched.Connect(() => object.part)];
			watched.add(object).add(part);
		});
		task.wait(0.1);
		collect();
		expect(watched.size()).to.equal(0);
	});

	(IS_HEADLESS ? it : itSKIP)("keep no object, and no Instance that has left the game, alive", () => {
		const watched = weakSet();
		isolated(() => {
			const [part, object] = [newPart(), defineTable().new()];
			watched.add(part).add(object);
			part.Parent = undefined;
		});
		settle();
		collect();
		expect(watched.size()).to.equal(0);
	});

	it("look only so far into a large table that many objects hold, and the audit all the way once", () => {
		let reads = 0;
		// The checks ask each entry how it could be cleaned.
		const __index = (_: unknown, key: unknown) => {
			if (key === "cancel") reads += 1;
		};
		const settings = table.create(5000, 0).map(() => setmetatable({}, { __index }));
		const Bullet = defineTable(
			{ __classname: "Bullet" },
			(it) => ([it.settings, it.conns] = [settings, [connection()]]),
		);
		const readsOf = (mode: true | "audit") => {
			Classify.checkOwnership(mode);
			reads = 0;
			Bullet.new().Destroy();
			return reads;
		};
		const { warnings } = capture(() =>
			expectSame(([true, true, "audit", "audit", true] as const).map(readsOf), [2000, 50, 5000, 50, 50]),
		);
		expectOne(warnings, "Bullet.conns");
	});

	it("do not search again for a holder that they have warned of", () => {
		let reads = 0;
		const __index = (_: unknown, key: unknown) => {
			if (key === "cancel") reads += 1;
		};
		const Child = defineTable({ __classname: "Child" }, (it, manager) => (it.manager = manager));
		const readsOfOneChild = () => {
			const manager = defineTable({ __owned: ["witness", "child"] }).new();
			const child = (manager.child = Child.new(manager));
			manager.witness = setmetatable({}, { __index });
			// The manager has begun to go, so that only the child's checks look at it.
			manager._onDestroy = () => {
				reads = 0;
				child.Destroy();
				manager.witness = undefined;
			};
			manager.Destroy();
			return reads;
		};
		const { warnings } = capture(() => expectSame([readsOfOneChild(), readsOfOneChild()], [1, 0]));
		expectOne(warnings, "Child.manager", "holds this object");
	});
};
