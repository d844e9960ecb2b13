import Classify from "@rbxts/classify";
import { expectOne, expectRefusal, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { call, defineTable, type Subject, WAYS } from "../support/classes";
import { capture, connection, counts, isDestroyedInstance, item, sleeper } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			const door = () => define({ __classname: "Door" }).new();

			it("returns its argument, and cleans every kind of item", () => {
				const log: string[] = [];
				const [object, part, conn, thread] = [door(), new Instance("Part"), connection(), sleeper()];
				const list = [conn, thread, () => log.push("function")];
				expect(object._markTrash(part)).to.equal(part);
				expect(object._markTrash(list)).to.equal(list);
				for (const name of ["Destroy", "destroy", "Disconnect", "disconnect"]) {
					object._markTrash({ [name]: () => log.push(name) } as never);
				}
				object.Destroy();
				expectSame(
					[isDestroyedInstance(part), conn.Connected, coroutine.status(thread)],
					[true, false, "dead"],
				);
				expectSame(log, ["Disconnect", "disconnect", "function", "Destroy", "destroy"]);
			});

			it("takes a table with a cleanup method as one item, a dictionary as a list, and one argument only", () => {
				const [object, inner, keyed, extra] = [door(), item(), item(), item()];
				const outer = item();
				rawset(outer, 1, inner);
				object._markTrash(outer);
				const { warnings } = capture(() => call(object, "_markTrash", { keyed }, extra));
				expectText(warnings[0], "Door._markTrash", "ignored the extra argument");
				object.Destroy();
				expectSame([outer.cleaned, inner.cleaned, keyed.cleaned, extra.cleaned], [1, 0, 1, 0]);
			});

			it("refuses what cannot be cleaned, and marks none of its list", () => {
				const [object, good] = [door(), item()];
				const ownDestroy = defineTable({ Destroy: () => {} });
				expectRefusal(() => object._markTrash(undefined as never), "Door._markTrash", "cannot clean nil");
				for (const bad of [
					5,
					"x",
					false,
					[good, 5],
					[[good]],
					setmetatable({}, {}),
					new Color3(),
					game,
					ownDestroy,
				]) {
					expectRefusal(() => object._markTrash(bad as never), "Door._markTrash", "cannot clean");
				}
				object.Destroy();
				expect(good.cleaned).to.equal(0);
			});

			it("accepts a signal with a warning that asks for the connection", () => {
				const object = door();
				const { warnings } = capture(() => {
					object._markTrash(new Instance("Part").Touched as never);
					object.Destroy();
				});
				expect(warnings.size()).to.equal(1);
				expectText(warnings[0], "Door._markTrash", "connection");
			});

			it("cleans what arrives after Destroy, then says destroyed", () => {
				const [object, conn, listed, slotted] = [door(), connection(), item(), item()];
				object.Destroy();
				expectRefusal(() => object._markTrash(conn), "Door._markTrash", "destroyed");
				expectRefusal(() => object._markTrash([listed, listed]), "destroyed");
				expectRefusal(() => object._setTrash("slot", slotted), "Door._setTrash", "destroyed");
				expectSame([conn.Connected, listed.cleaned, slotted.cleaned], [false, 1, 1]);
			});

			it("drops finished items, and keeps the rest in order", () => {
				const log: string[] = [];
				const object = door();
				const offline = { ...item(log, "offline"), Connected: false, Disconnect: () => {} };
				object._markTrash([item(log, "first"), offline]);
				const live = object._markTrash(connection());
				for (const index of $range(1, 200)) {
					object._markTrash(connection()).Disconnect();
					task.cancel(object._markTrash(sleeper()));
					object._markTrash(Promise.resolve());
					object._markTrash(door()).Destroy();
					object._setTrash(index, connection()).Disconnect();
				}
				object._markTrash(item(log, "last"));
				const [count] = capture(() => object._printClassData()).prints[0].match("Trash: (%d+)");
				expect(tonumber(count)! <= 16).to.equal(true);
				object.Destroy();
				expectSame([log, live.Connected], [["first", "offline", "last"], false]);
			});

			it("drops destroyed events, from marks and slots, and keeps a live one", () => {
				const object = door();
				const conn = object._markTrash(new Classify.Event()).Connect(print);
				for (const index of $range(1, 2000)) {
					object._markTrash(new Classify.Event()).Destroy();
					object._setTrash(index, new Classify.Event()).Destroy();
				}
				const [count] = capture(() => object._printClassData()).prints[0].match("Trash: (%d+)");
				object.Destroy();
				expectSame([tonumber(count)! <= 16, conn.Connected], [true, false]);
			});

			it("keeps a client that was not connected when it was marked, however much is marked after it", () => {
				for (const flag of ["_connected", "Connected"]) {
					const object = door();
					const clients = [1, 2, 3].map(() => ({
						[flag]: false,
						Disconnect: (it: object) => rawset(it, flag, false),
					}));
					object._markTrash(clients[0] as never);
					object._markTrash(clients[1], "Disconnect" as never);
					object._setTrash("client", clients[2] as never);
					for (const _ of $range(1, 100)) object._markTrash(item());
					for (const client of clients) client[flag] = true;
					object.Destroy();
					expectSame(
						clients.map((client) => client[flag]),
						[false, false, false],
					);
				}
			});

			it("keeps one entry for an item that is marked again and again, and connections still go first", () => {
				let wasConnected: boolean | undefined;
				const [object, conn] = [door(), connection()];
				for (const _ of $range(1, 10)) object._markTrash(connection()).Disconnect();
				const note = object._markTrash(item(undefined, "", () => (wasConnected = conn.Connected)));
				object._markTrash(conn);
				for (const _ of $range(1, 100)) object._markTrash(note);
				expectText(capture(() => object._printClassData()).prints[0], "Trash: 2");
				object.Destroy();
				expect(wasConnected).to.equal(false);
			});

			it("runs a function once for each time that it is marked, in a list or not", () => {
				let locks = 0;
				const [object, unlock] = [door(), () => (locks -= 1)];
				for (const _ of $range(1, 40)) {
					locks += 3;
					object._markTrash(unlock);
					object._markTrash([unlock, unlock]);
				}
				object.Destroy();
				expect(locks).to.equal(0);
			});

			it("reads a table that was empty when marked at Destroy, in its place, and again if it gains more", () => {
				const log: string[] = [];
				const [object, conn, note] = [door(), connection(), () => log.push(`function ${conn.Connected}`)];
				object._markTrash(note);
				const tasks = object._markTrash(new Array<Classify.Trash>());
				object._markTrash(() => tasks.push(item(log, "late")));
				object._markTrash(item(log, "last"));
				tasks.push(item(log, "listed"), conn, note);
				const filled = object._markTrash([item()]);
				filled.push(item(log, "added to a list that was not empty"));
				object.Destroy();
				expectSame(log, ["function false", "listed", "function false", "last", "late"]);
			});

			it("cleans by the method that is named, once, in a mark, a list or a slot, and after Destroy", () => {
				const log: string[] = [];
				const tool = (name: string) => ({ ...item(log, "destroyed"), Unequip: () => log.push(name) });
				const [object, late] = [door(), tool("late")];
				object.tool = object._markTrash(object._markTrash(tool("marked")), "Unequip");
				object._markTrash([tool("listed")], "Unequip");
				object._setTrash("tool", tool("swapped"), "Unequip");
				object._setTrash("tool", tool("slotted"), "Unequip");
				object.Destroy();
				expectRefusal(() => object._markTrash(late, "Unequip"), "destroyed");
				expectSame(log, ["swapped", "marked", "listed", "slotted", "late"]);
			});

			it("refuses a method that the item lacks, and changes nothing", () => {
				const [object, held, part] = [door(), item(), new Instance("Part")];
				object._setTrash("slot", held);
				for (const bad of [part, item(), print, [], [held]]) {
					expectRefusal(() => object._markTrash(bad, "Stop" as never), "Door._markTrash", 'no method "Stop"');
				}
				expectRefusal(
					() => object._setTrash("slot", part, "Name" as never),
					"Door._setTrash",
					'no method "Name"',
				);
				expect(held.cleaned).to.equal(0);
				object.Destroy();
				expect(isDestroyedInstance(part)).to.equal(false);
			});

			describe("a slot", () => {
				it("cleans an item once though an owned table holds it too, among many fields or few", () => {
					for (const size of [0, 500]) {
						const [object, listed, held] = [define({ __owned: ["list"] }).new(), item(), item()];
						for (const index of $range(1, size)) object[`field${index}`] = index;
						[object.list, object.held] = [[listed], held];
						for (const old of [listed, held]) object._setTrash("a", old);
						for (const _ of $range(1, 100)) object._setTrash("a", item());
						object.Destroy();
						expectSame([listed.cleaned, held.cleaned], [1, 1]);
					}
				});

				it("cleans again an item that it has cleaned and the object is then given, among many marks or few", () => {
					for (const size of [0, 40, 500]) {
						const [object, held, listed] = [define({ __owned: ["list"] }).new(), item(), item()];
						for (const _ of $range(1, size)) object._markTrash(item());
						for (const old of [object._markTrash(held), listed]) object._setTrash("a", old);
						object._setTrash("a");
						[object.held, object.list] = [held, [listed]];
						object.Destroy();
						expectSame([held.cleaned, listed.cleaned], [2, 2]);
					}
				});

				it("looks into no owned table for an item that cannot be used again, nor during Destroy", () => {
					const object = define({ __owned: ["list"] }).new();
					// A search asks how to clean each owned field, which is what this one counts.
					let searches = 0;
					const __index = (_: unknown, key: unknown) => {
						if (key === "Destroy") searches += 1;
					};
					object.list = setmetatable({}, { __index });
					const foreign = () => ({
						Connected: true,
						Disconnect: (it: object) => rawset(it, "Connected", false),
					});
					const ended = [
						sleeper,
						connection,
						foreign,
						door,
						() => new Instance("Part"),
						() => new Classify.Event(),
					];
					for (const create of [...ended, () => new Promise(() => {})])
						object._setTrash("a", create() as never);
					object._setTrash("a", item());
					expect(searches).to.equal(0);
					object._setTrash("a", item());
					expect(searches).to.equal(1);

					const children = table.create(100, 0).map((_, index) => object._setTrash(index, item()));
					object._onDestroy = () => children.forEach((_, index) => object._setTrash(index));
					object.Destroy();
					expectSame([searches < 20, counts(children)], [true, table.create(100, 1)]);
				});

				it("cleans again an item that the object has let go of since, or a connection that is live again", () => {
					let calls = 0;
					const [object, pooled, sound] = [door(), item(), { ...item(), Stop: () => {} }];
					const conns = [1, 2].map(() => ({
						Connected: true,
						Disconnect(): void {
							[this.Connected, calls] = [false, calls + 1];
						},
					}));
					object.tool = object._setTrash("tool", pooled);
					object.tool = object._setTrash("tool", item());
					object._setTrash("tool", sound, "Stop");
					for (const conn of conns) object._setTrash("tool", conn);
					object._setTrash("tool");
					conns[0].Connected = true;
					[object.tool, object.sound, object.live, object.dead] = [pooled, sound, conns[0], conns[1]];
					object.Destroy();
					expectSame([pooled.cleaned, sound.cleaned, conns[0].Connected, calls], [2, 1, false, 3]);
				});

				it("destroys an effect that it stopped and let go, once a field takes it, whatever was swapped between", () => {
					type Keep = (object: Subject, effect?: object) => void;
					const places: Keep[] = [
						(it, effect) => (it.effect = effect),
						(it, effect) => (it.list = [effect!]),
						(it, effect) => ((it.list as Record<string, unknown>).inner = effect && new Set([effect])),
					];
					for (const keep of places) {
						for (const swapped of [sleeper, connection, door, item]) {
							const effects = [1, 2, 3].map(() => ({ ...item(), Stop: () => {} }));
							effects.forEach((effect, index) => {
								const object = define({ __owned: ["list"] }, (it) => (it.list = {})).new();
								keep(object, object._setTrash("effect", effect, "Stop"));
								object._setTrash("effect");
								// The first is let go, the second moves, and the third stays.
								if (index < 2) keep(object, undefined);
								if (index === 1) object.moved = effect;
								object._setTrash("other", swapped() as never);
								object._setTrash("other");
								object.effect = effect;
								object.Destroy();
							});
							expectSame(counts(effects), [1, 0, 0]);
						}
					}
				});

				it("destroys a client that it only disconnected, once a field takes it", () => {
					const client = {
						...item(),
						Connected: true,
						Disconnect: (it: object) => rawset(it, "Connected", false),
					};
					const object = door();
					object._setTrash("client", client, "Disconnect" as never);
					object._setTrash("client");
					object.client = client;
					object.Destroy();
					expectSame([client.Connected, client.cleaned], [false, 1]);
				});

				it("cleans what it held, and keeps the new item for Destroy", () => {
					const log: string[] = [];
					const [object, a, b] = [door(), item(log, "a"), item(log, "b")];
					expect(object._setTrash("tool", a)).to.equal(a);
					object._setTrash("tool", a);
					expectSame(log, []);
					object._markTrash(item(log, "marked"));
					object._setTrash("tool", b);
					object._setTrash("other", item(log, "c"));
					object._setTrash("other");
					object.Destroy();
					expectSame(log, ["a", "c", "marked", "b"]);
				});

				it("gives its item back uncleaned, unless it is marked or in another slot too", () => {
					const [object, taken, marked, shared] = [door(), item(), item(), item()];
					object._setTrash("a", taken);
					object._markTrash(object._setTrash("b", marked));
					object._setTrash("d", object._setTrash("c", shared));
					expect(object._takeTrash("a")).to.equal(taken);
					expect(object._takeTrash("a")).to.equal(undefined);
					object._takeTrash("b");
					object._takeTrash("c");
					object.Destroy();
					expectSame([taken.cleaned, marked.cleaned, shared.cleaned], [0, 1, 1]);
				});

				it("cleans an item once though a mark, a field or another slot holds it too", () => {
					const [object, held] = [door(), item()];
					object.field = object._markTrash(object._setTrash("b", object._setTrash("a", held)));
					object._setTrash("a");
					expect(object._takeTrash("b")).to.equal(undefined);
					object._setTrash("b");
					object.Destroy();
					expect(held.cleaned).to.equal(1);
				});

				it("does not clean again what Destroy has cleaned, nor Destroy what it has", () => {
					const [object, early, late] = [door(), item(), item()];
					object._setTrash("early", early);
					object._markTrash(() => [object._setTrash("early"), object._setTrash("late")]);
					object.field = object._setTrash("late", late);
					object.Destroy();
					expectSame([early.cleaned, late.cleaned], [1, 1]);
				});

				it("warns when its old item throws", () => {
					const object = door();
					object._setTrash("a", () => throwOnPurpose());
					expectText(capture(() => object._setTrash("a")).warnings[0], "Door._setTrash", "on purpose");
				});

				it("cleans a function again when it is set again", () => {
					let calls = 0;
					const [object, stop] = [door(), () => (calls += 1)];
					object._setTrash("a", stop);
					object._setTrash("a");
					object._setTrash("a", stop);
					object.Destroy();
					expect(calls).to.equal(2);
				});

				it("keeps the new item when the old one throws or destroys the object", () => {
					for (const old of [() => throwOnPurpose(), (it: Subject) => it.Destroy()]) {
						const [object, fresh] = [door(), item()];
						object._setTrash("a", () => old(object));
						capture(() => object._setTrash("a", fresh));
						object.Destroy();
						expect(fresh.cleaned).to.equal(1);
					}
				});

				it("refuses a bad name or item, and keeps what it had", () => {
					const [object, held] = [door(), item()];
					object._setTrash("a", held);
					expectRefusal(() => object._setTrash("a", 5 as never), "Door._setTrash", "cannot clean");
					expectRefusal(() => object._setTrash(undefined as never, held), "a name for the slot");
					expectSame([held.cleaned, object._takeTrash("a") === held], [0, true]);
				});
			});
		});
	}

	it("keeps the order of tables that were marked empty, whatever their sizes", () => {
		const log: string[] = [];
		const [object, wanted] = [defineTable().new(), new Array<string>()];
		for (const size of [3, 1, 0, 4, 20, 2]) {
			const list = object._markTrash(new Array<Classify.Trash>());
			for (const _ of $range(1, size)) list.push(item(log, wanted[wanted.push(`${wanted.size()}`) - 1]));
		}
		object.Destroy();
		expectSame([log, log.size()], [wanted, 30]);
	});

	it("takes a plain table for a list, and never a weak table or another library's object", () => {
		const object = defineTable({ __classname: "Door" }).new();
		const weak = setmetatable([item()], { __mode: "v" });
		expectRefusal(() => object._markTrash(weak), "Door._markTrash");
		// An object is a key of its own, even where it has a first entry as a list does.
		const key = setmetatable(["kept"], {});
		const [byName, byKey] = [item(), item()];
		object.kept = byName;
		rawset(object, key, byKey);
		object._protect(key);
		object.Destroy();
		expectSame(counts([byName, byKey]), [1, 0]);
	});

	it("warns of an Instance that cannot be destroyed at the second try either", () => {
		const object = defineTable({ __classname: "Door" }).new();
		object.Destroy();
		const { warnings } = capture(() => pcall(() => object._markTrash(game.GetService("Lighting"))));
		expectOne(warnings, "Door.Destroy", "Lighting");
	});

	it("follows a stopped item along an owned queue, and searches no further", () => {
		for (const wrap of [(sound: defined) => sound, (sound: defined) => ({ sound })]) {
			const [object, sound] = [defineTable({ __owned: ["queue", "list"] }).new(), item()];
			let searches = 0;
			const __index = () => {
				searches += 1;
			};
			const queue: defined[] = [item(), item(), item(), wrap(sound), item()];
			object.queue = queue;
			object.list = setmetatable({}, { __index });
			rawset(sound, "Stop", () => {});
			object._setTrash("slot", sound, "Stop" as never);
			object._setTrash("slot", sleeper());
			expect(searches).never.to.equal(0);
			searches = 0;
			for (const change of [() => queue.shift(), () => queue.shift(), () => queue.unshift(item())]) {
				change();
				object._setTrash("slot", sleeper());
			}
			expect(searches).to.equal(0);
			object.Destroy();
			expect(sound.cleaned).to.equal(0);
		}
	});
};
