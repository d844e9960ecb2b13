import Classify from "@rbxts/classify";
import { expectRefusal, expectSame } from "../support/checks";
import { defineTable, make, setClass, type Subject, WAYS } from "../support/classes";
import { IS_HEADLESS } from "../support/memory";
import { capture, connection, counts, isDestroyedInstance, type Item, item, sleeper } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			it("never sweeps a borrowed field, watched or not, and takes a property's name for its field", () => {
				const held = [item(), item(), item(), item(), item()];
				const __properties = { Target: "_target", Aim: "Target", Own: "Own" };
				const object = define({ __borrowed: ["mount", "watched", "Aim", "Own"], __properties }).new();
				[object.mount, object.watched, object.Target, object.Own, object.other] = held;
				object.ObserveProperty("watched", () => {});
				object.Destroy();
				expectSame(counts(held), [0, 0, 0, 0, 1]);
			});

			it("cleans whatever an owned field holds, even with the sweep off", () => {
				const log: string[] = [];
				const [thread, promise, swept] = [sleeper(), new Promise(() => {}), item()];
				const __owned = ["thread", "promise", "callback", "trove", "number", "service", "absent"];
				const object = define({ __owned, SelfCleaningEnabled: false }).new();
				[object.thread, object.promise, object.swept, object.number] = [thread, promise, swept, 5];
				object.callback = () => log.push("callback");
				object.trove = { destroy: () => log.push("trove") };
				object.service = game.GetService("Workspace");
				expectSame(capture(() => object.Destroy()).warnings, []);
				log.sort();
				expectSame(
					[log, coroutine.status(thread), promise.getStatus()],
					[["callback", "trove"], "dead", "Cancelled"],
				);
				expect(swept.cleaned).to.equal(0);
			});

			it("reads an owned table at Destroy: values, set keys, nested tables and cycles", () => {
				const [listed, member, nested, weak, key, inObject] = [item(), item(), item(), item(), item(), item()];
				const object = define({ __owned: ["shots"] }).new();
				const shots = new Map<unknown, unknown>();
				object.shots = shots;
				shots
					.set(1, listed)
					.set(member, true)
					.set(key, "a map's key")
					.set("itself", shots)
					.set("text", "passed over");
				shots.set("deep", { deeper: [nested, listed], owner: object, class: defineTable({ inObject }) });
				shots.set("weak", setmetatable(new Set([weak]), { __mode: "k" }));
				shots.set("object", setmetatable({ inObject }, { __index: {} as never }));
				object.Destroy();
				expectSame(counts([listed, member, nested, weak, key, inObject]), [1, 1, 1, 1, 0, 0]);
			});

			it("looks at each finished item of a large owned table only a few times", () => {
				let reads = 0;
				const __index = (_: unknown, key: unknown) => {
					reads += 1;
					return key === "cancel" || key === "getStatus" ? () => "Resolved" : undefined;
				};
				const object = define({ __owned: ["promises"] }).new();
				object.promises = table.create(2000, 0).map(() => setmetatable({}, { __index }));
				object.Destroy();
				expect(reads < 2000 * 40).to.equal(true);
			});

			it("stops the connections and threads of owned fields before any marked trash", () => {
				const [conn, thread, loop] = [connection(), sleeper(), sleeper()];
				const object = define({ __owned: ["all", "loop"] }).new();
				[object.all, object.loop] = [{ inner: [conn, thread] }, loop];
				let seen!: defined[];
				object._markTrash(() => (seen = [conn.Connected, coroutine.status(thread), coroutine.status(loop)]));
				object.Destroy();
				expectSame(seen, [false, "dead", "dead"]);
			});

			it("runs an owned function for each place that holds it, but no extra time if it is marked", () => {
				let [listed, marked] = [0, 0];
				const unlock = () => (listed += 1);
				const object = define({ __owned: ["undo", "stop"] }).new();
				object.undo = [unlock, unlock, unlock];
				object.stop = object._markTrash(() => (marked += 1));
				object.Destroy();
				expectSame([listed, marked], [3, 1]);
			});

			it("takes a property that no field stores for the value that it gives", () => {
				const [target, gun, spare] = [item(), item(), item()];
				const __properties = { Target: { get: (it: Subject) => it._target }, Gun: "_parts.gun" };
				const object = define({ __borrowed: ["Target"], __owned: ["Gun"], __properties }).new();
				[object._target, object._parts] = [target, { gun, spare }];
				object.Destroy();
				expectSame([target.cleaned, gun.cleaned, spare.cleaned], [0, 1, 0]);
			});

			it("still cleans the rest when a borrowed property gives NaN, alone or in a vector", () => {
				for (const value of [0 / 0, vector.create(0 / 0, 0, 0)]) {
					const gun = item();
					const object = define({ __borrowed: ["Aim"], __properties: { Aim: { get: () => value } } }).new();
					object._gun = gun;
					object.Destroy();
					expectSame(gun.cleaned, 1);
				}
			});

			it("adds up the lists of supers, lets the nearest class decide, and _protect beat both", () => {
				const Super = define({ __borrowed: ["a", "b"], __owned: ["c", "d", "e"] });
				const Child = define({ __owned: ["b"], __borrowed: ["d"] });
				for (const object of [Child.new()._inherit(Super), setClass(Super.new(), Child)]) {
					const held = [item(), item(), item(), item(), item()];
					[object.a, object.b, object.c, object.d, object.e] = [
						held[0],
						[held[1]],
						[held[2]],
						held[3],
						held[4],
					];
					object._protect("e");
					object.Destroy();
					expectSame(counts(held), [0, 1, 1, 0, 0]);
				}
			});

			it("cleans an owned table that lost its name, and spares a borrowed value that did", () => {
				const [shot, mount] = [item(), item()];
				const Super = define({ __owned: ["shots"] }, (it) => ([it.shots, it.mount] = [[shot], mount]));
				const child = define({ __borrowed: ["mount"] }, (it) => ([it.shots, it.mount] = [false, false])).new();
				child._inherit(Super).Destroy();
				expectSame([shot.cleaned, mount.cleaned], [1, 0]);
			});

			it("sees a list that is added or replaced", () => {
				const Owner = define();
				Owner.new();
				for (const [name, cleaned] of [
					["held", 0],
					["other", 1],
				] as const) {
					Owner.__borrowed = [name];
					const [object, held] = [Owner.new(), item()];
					object.held = held;
					object.Destroy();
					expect(held.cleaned).to.equal(cleaned);
				}
			});

			it("protects several names, a list, or a property's field, named before it is inherited", () => {
				const held = [item(), item(), item(), item(), item()];
				const object = define().new();
				object._protect("a", "b");
				object._protect(["c", "Target"]);
				object._inherit(define({ __properties: { Target: "_target" } }));
				[object.a, object.b, object.c, object.Target, object.other] = held;
				object.Destroy();
				expectSame(counts(held), [0, 0, 0, 0, 1]);
			});

			it("protects none of a list that has an Instance in it", () => {
				const [object, held] = [define({ __classname: "Tag" }).new(), item()];
				const names = ["held", new Instance("Part")] as string[];
				expectRefusal(() => object._protect(names), "Tag._protect", "name of the field");
				object.held = held;
				object.Destroy();
				expect(held.cleaned).to.equal(1);
			});

			it("spares a protected value that a super is given too", () => {
				const Tag = define({}, (it, head) => (it._head = head));
				for (const overwrite of [false, true]) {
					const [object, head] = [define().new(), new Instance("Part")];
					object._head = head;
					object._protect("_head");
					object._inherit({ new: () => Tag.new(head) }, overwrite).Destroy();
					expect(isDestroyedInstance(head)).to.equal(false);
				}
			});

			it("lets a hook or marked trash give a field's value up", () => {
				const [byHook, byTrash, byProtect] = [item(), item(), item()];
				const object = define({ _onDestroy: (it) => (it.a = undefined) }).new();
				[object.a, object.b, object.c] = [byHook, byTrash, byProtect];
				object._markTrash([() => (object.b = undefined), () => object._protect("c")]);
				object.Destroy();
				expectSame([byHook.cleaned, byTrash.cleaned, byProtect.cleaned], [0, 0, 0]);
			});
		});
	}

	it("adds up the lists of metatable parents, and of a plain super", () => {
		const Plain = { __borrowed: ["c"], new: (): object => setmetatable({}, { __index: Plain as never }) };
		const Child = setmetatable({ __owned: ["b"] }, { __index: { __borrowed: ["a", "b"] } as never });
		const [object, held] = [make(Child)._inherit(Plain), [item(), item(), item()]];
		[object.a, object.b, object.c] = held;
		object.Destroy();
		expectSame(counts(held), [0, 1, 0]);
	});

	it("refuses a malformed list, or a field in both, every time, and leaves the class as it was", () => {
		for (const key of ["__borrowed", "__owned"]) {
			for (const list of ["_head", { _head: true }, [5], [""], [["_head"]], [new Instance("Part")]]) {
				const Owner = { __classname: "Tag", [key]: list };
				for (const _ of $range(1, 2))
					expectRefusal(() => Classify(Owner), `Tag.${key}`, "a list of field names");
				expect(getmetatable(Owner)).to.equal(undefined);
			}
		}
		const Both = { __classname: "Tag", __borrowed: ["_head"], __owned: ["Head"], __properties: { Head: "_head" } };
		expectRefusal(() => Classify(Both), "Tag.Head", "both borrowed and owned");
	});

	it("cleans a table that is its own __index when told to, unless it is a class", () => {
		const ownIndex = (members: object = {}) => {
			const value = { ...item(), ...members };
			return rawset(value, "__index", value) as unknown as Item;
		};
		const [owned, listed, marked, slotted, swept] = table.create(5, 0).map(() => ownIndex());
		const classes = [ownIndex({ new: print }), ownIndex({ constructor: print }), ownIndex()];
		make(classes[2]);
		const object = make({ __owned: ["owned", "list"] });
		[object.owned, object.list, object.swept] = [owned, [listed, ...classes], swept];
		object._markTrash(marked);
		object._setTrash("slot", slotted);
		for (const owner of classes) expectRefusal(() => object._markTrash(owner), "cannot clean");
		object.Destroy();
		expectSame(counts([owned, listed, marked, slotted, swept, ...classes]), [1, 1, 1, 1, 0, 0, 0, 0]);
	});

	it("knows a library's connection by each way of saying that it is connected, in a field and in the trash", () => {
		const names = ["Connected", "_connected", "is_connected", "_is_connected", "isConnected", "_isConnected"];
		for (const name of [...names, "is_disconnected", "Disconnected", "disconnected", "_disconnected"]) {
			let calls = 0;
			const live = names.includes(name);
			const Disconnect = (it: object) => [rawset(it, name, !live), (calls += 1)];
			const create = () => setmetatable({ [name]: live }, { __index: { Disconnect } as never });
			const object = make({});
			object.conn = create();
			object._markTrash(create() as never);
			for (const _ of $range(1, 100)) Disconnect(object._markTrash(create() as never));
			const [count] = capture(() => object._printClassData()).prints[0].match("Trash: (%d+)");
			const conn = object.conn as Subject;
			object.Destroy();
			expectSame([conn[name], tonumber(count)! <= 16, calls], [!live, true, 101 + tonumber(count)!]);
		}
	});

	it("leaves the current camera alone, and no other", () => {
		const [object, camera, spare] = [
			defineTable().new(),
			game.GetService("Workspace").CurrentCamera!,
			new Instance("Camera"),
		];
		[object.camera, object.spare] = [camera, spare];
		object.Destroy();
		expectSame([isDestroyedInstance(camera), isDestroyedInstance(spare)], [false, true]);
	});

	describe("with Instances that only the engine can make", () => {
		if (!IS_HEADLESS) SKIP();
		const create = <T extends keyof Instances>(className: T, parent?: Instance) =>
			new Instance(className as never, parent) as Instances[T];

		it("leaves a Player's containers alone, but not a Backpack of its own", () => {
			const [object, player] = [defineTable().new(), create("Player")];
			const held = [
				create("PlayerGui", player),
				create("Backpack", player),
				create("PlayerScripts", player),
				create("Backpack"),
			];
			[object.gui, object.backpack, object.scripts, object.spare] = held;
			object.Destroy();
			expectSame(held.map(isDestroyedInstance), [false, false, false, true]);
		});

		it("leaves what the engine shares among scripts, unless it is owned, but not what is made for the caller", () => {
			const shared = ["PlayerMouse", "Mouse", "InputObject", "DataStore", "Translator"] as const;
			const [object, held] = [make({ __owned: ["owned"] }), shared.map((className) => create(className))];
			const [path, owned] = [create("Path"), create("InputObject")];
			held.forEach((instance) => (object[instance.ClassName] = instance));
			[object.path, object.owned] = [path, owned];
			object.Destroy();
			expectSame(
				[held.filter(isDestroyedInstance), isDestroyedInstance(path), isDestroyedInstance(owned)],
				[[], true, true],
			);
		});

		it("leaves what an owned object only borrows, though its Destroy makes it a plain table", () => {
			const Handmade = { Destroy: (it: object) => setmetatable(it, undefined) };
			const places: Array<(object: Subject, owned: Item) => void> = [
				(object, owned) => (object.owned = owned),
				(object, owned) => (object.owned = { deep: [owned] }),
				(object, owned) => object._markTrash(new Array<Item>()).push(owned),
			];
			const destroyers: Array<(object: Subject, owned: Item) => void> = [
				() => {},
				(object, owned) => (object._onDestroy = () => Handmade.Destroy(owned)),
				(object, owned) => object._markTrash(() => Handmade.Destroy(owned)),
				(object, owned) => [object._setTrash("slot", owned), object._setTrash("slot")],
				(object, owned) => {
					const Super = { _onDestroy: () => Handmade.Destroy(owned), new: (): object => make(Super) };
					object._inherit(Super);
				},
				(object, owned) => object.GetDestroyingSignal().Connect(() => Handmade.Destroy(owned)),
				(object, owned) => make({ _onDestroy: () => Handmade.Destroy(owned) })._destroyWith(object),
				(_, owned) => setClass({ owned }, {}).Destroy(),
				(_, owned) => setClass({ all: [owned] }, { __owned: ["all"] }).Destroy(),
				(_, owned) => make({})._markTrash(owned).Destroy(),
				(object, owned) => object._markTrash(owned).Destroy(),
				(object, owned) => {
					const held = object.owned;
					object.owned = undefined;
					for (const each of [owned, item(), item()]) object._setTrash("slot", each);
					object.owned = held;
				},
			];
			for (const place of places) {
				for (const destroyer of destroyers) {
					const [object, lent] = [make({ __owned: ["owned"] }), item()];
					const owned = setmetatable({ lent }, { __index: Handmade as never }) as unknown as Item;
					place(object, owned);
					destroyer(object, owned);
					object.Destroy();
					expectSame([lent.cleaned, getmetatable(owned) === undefined], [0, true]);
				}
			}
		});

		it("destroys a TextSource, which is how its user leaves the channel", () => {
			const [object, source] = [defineTable().new(), create("TextSource")];
			object.member = source;
			object.Destroy();
			expect(isDestroyedInstance(source)).to.equal(true);
		});

		it("stops a Tween and an AnimationTrack before it destroys them, and owns an EditableImage", () => {
			const [object, tween, track] = [defineTable().new(), create("Tween"), create("AnimationTrack")];
			const images = [1, 2].map(() => game.GetService("AssetService").CreateEditableImage({}));
			tween.Play();
			track.Play();
			[object.tween, object.image] = [tween, images[0]];
			object._markTrash([track, images[1]]);
			object.Destroy();
			expectSame(
				[tween.PlaybackState, isDestroyedInstance(tween), track.IsPlaying, isDestroyedInstance(track)],
				[Enum.PlaybackState.Cancelled, true, false, true],
			);
			expectSame(
				images.map((image) => (image as unknown as Subject).Destroyed),
				[true, true],
			);
		});

		it("cleans an engine object that is no Instance where it is marked or owned, and does not sweep it", () => {
			const service = game.GetService("CollectionService");
			const all = [1, 2, 3, 4, 5, 6].map(() => service.CreateCollection("Part") as unknown as Subject);
			const object = defineTable({ __owned: ["one", "many"] }).new();
			object._markTrash(all[0]);
			object._markTrash(all[1], "Destroy" as never);
			object._setTrash("slot", all[2]);
			[object.one, object.many, object.undeclared] = [all[3], [new CFrame(), all[4]], all[5]];
			expectRefusal(() => object._markTrash(new CFrame() as never), "cannot clean");
			object.Destroy();
			expectSame(
				all.map((it) => it.Destroyed),
				[true, true, true, true, true, false],
			);
		});

		it("only cancels a Tween that is marked with that method", () => {
			const [object, tween] = [defineTable().new(), create("Tween")];
			tween.Play();
			object._markTrash(tween, "Cancel");
			object.Destroy();
			expectSame([tween.PlaybackState, isDestroyedInstance(tween)], [Enum.PlaybackState.Cancelled, false]);
		});
	});

	it("finds SelfCleaningEnabled behind a class's __index function", () => {
		const __index = (_: unknown, key: unknown) => (key === "SelfCleaningEnabled" ? false : undefined);
		const [object, held] = [make(setmetatable({}, { __index })), item()];
		object.held = held;
		object.Destroy();
		expect(held.cleaned).to.equal(0);
	});

	describe("a Player", () => {
		if (!IS_HEADLESS) SKIP();
		const join = () => new Instance("Player" as never, game.GetService("Players")) as Player;
		const inTables: Array<(object: Subject, player: Player) => void> = [
			(object, player) => (object.owned = [player]),
			(object, player) => (object.owned = new Set([player])),
			(object, player) => (object.owned = [{ lap: { player } }]),
			(object, player) => object._markTrash(new Array<Player>()).push(player),
		];
		const isDestroyedBy = (hold: (object: Subject, player: Player) => void, hasLeft = false) => {
			const [object, player] = [make({ __owned: ["owned"] }), join()];
			hold(object, player);
			if (hasLeft) player.Parent = undefined;
			object.Destroy();
			const wasDestroyed = isDestroyedInstance(player);
			player.Destroy();
			return wasDestroyed;
		};

		it("is left inside an owned table while in the game, and cleaned there after leaving", () => {
			for (const hold of inTables) expectSame([isDestroyedBy(hold), isDestroyedBy(hold, true)], [false, true]);
		});

		it("is cleaned where it is itself owned, marked or in a slot", () => {
			const named: typeof inTables = [
				(object, player) => (object.owned = player),
				(object, player) => (object.owned = [object._markTrash(player)]),
				(object, player) => object._markTrash([player]),
				(object, player) => object._setTrash("slot", player),
			];
			for (const hold of named) expect(isDestroyedBy(hold)).to.equal(true);
		});
	});

	it("looks into a table that was an object, once it has been emptied and a pool has made it a list", () => {
		const Pooled = { Destroy: (it: Map<unknown, unknown>) => setmetatable(it, undefined).clear() };
		const enders: Array<(pooled: Item) => void> = [
			(pooled) => setClass({ pooled }, {}).Destroy(),
			(pooled) => {
				const holder = make({});
				holder._setTrash("slot", pooled);
				holder._setTrash("slot");
			},
		];
		for (const finish of enders) {
			const [pooled, held] = [setmetatable({ size: 1 }, { __index: Pooled as never }), item()];
			finish(pooled as unknown as Item);
			rawset(pooled, 1, held);
			setClass({ list: pooled }, { __owned: ["list"] }).Destroy();
			expect(held.cleaned).to.equal(1);
		}
	});

	it("looks into a table that never had a metatable, once it has been cleaned, cleared and filled again", () => {
		const enders: Array<(pooled: Item) => void> = [
			(pooled) => setClass({ pooled }, {}).Destroy(),
			(pooled) => setClass({ all: [pooled] }, { __owned: ["all"] }).Destroy(),
			(pooled) => {
				const holder = make({});
				holder._setTrash("slot", pooled);
				holder._setTrash("slot");
				holder.Destroy();
			},
		];
		for (const finish of enders) {
			for (const key of finish === enders[2] ? [1] : [1, "name"]) {
				const [pooled, held] = [item(), item()];
				finish(pooled);
				table.clear(pooled as never);
				rawset(pooled, key, held);
				setClass({ list: pooled }, { __owned: ["list"] }).Destroy();
				expect(held.cleaned).to.equal(1);
			}
		}
	});

	it("leaves what such a table borrowed, where its Destroy takes itself away", () => {
		const borrowed = item();
		const closed: object = { borrowed, Destroy: () => rawset(closed, "Destroy", undefined) };
		for (const _ of $range(1, 2)) setClass({ all: [closed] }, { __owned: ["all"] }).Destroy();
		expect(borrowed.cleaned).to.equal(0);
	});
};
