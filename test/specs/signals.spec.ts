import { expectRefusal, expectSame, throwOnPurpose } from "../support/checks";
import { fieldsOf, type Subject, WAYS } from "../support/classes";
import { isDestroyedInstance, item, changesOf, settle } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			const enemy = () =>
				define({ __classname: "Enemy", _health: 10, __properties: { Health: "_health" } }).new();

			it("gives one signal for a name, with Connect, Once and Wait", () => {
				const log: string[] = [];
				const object = enemy();
				const signal = object.GetPropertyChangedSignal("Health");
				expect(object.GetPropertyChangedSignal("Health")).to.equal(signal);
				const conns = [signal.Connect(() => log.push("a")), signal.Connect(() => log.push("b"))];
				const once = signal.Once(() => log.push("once"));
				task.spawn(() => {
					const [value, old] = signal.Wait();
					log.push(`${value}<${old}`);
				});
				object.Health = 5;
				conns[0].Disconnect();
				object.Health = 4;
				expectSame([conns[0].Connected, conns[1].Connected, once.Connected], [false, true, false]);
				conns[1].Destroy();
				object.Health = 3;
				expectSame(log, ["a", "b", "once", "5<10", "b"]);
			});

			it("fires after the write, by reference, and only on a change", () => {
				const object = enemy();
				const seen: defined[] = [];
				const table1 = setmetatable({}, { __eq: () => true });
				const table2 = setmetatable({}, getmetatable(table1) as never);
				object
					.GetPropertyChangedSignal("Health")
					.Connect((value) => seen.push(value !== value || rawequal(value, object.Health)));
				for (const value of [10, table1, table1, table2, 0 / 0, 0 / 0, new Color3(), new Color3()])
					object.Health = value;
				expectSame(seen, [true, true, true, true]);
			});

			it("reports what a setter made of the value, once, and runs no onRead", () => {
				const Health = {
					get: (it: Subject) => it._health,
					onRead: () => throwOnPurpose(),
					set: (it: Subject, value: number) => {
						it._health = math.min(value, 100);
						it._notifyChanged("Health");
					},
				};
				const object = define({ __properties: { Health: Health as never } }).new();
				const changes = changesOf(object.GetPropertyChangedSignal("Health"));
				object.Health = 150;
				object.Health = 200;
				expectSame(changes, ["100<nil"]);
			});

			it("fires on each write of a write-only property", () => {
				const object = define({ __classname: "Enemy", __properties: { Hit: { set: () => {} } } }).new();
				const changes = changesOf(object.GetPropertyChangedSignal("Hit"));
				object.Hit = 1;
				object.Hit = 1;
				expectSame(changes, ["1<nil", "1<1"]);
				expectRefusal(() => object.ObserveProperty("Hit", () => {}), "Enemy.Hit", "write-only");
			});

			it("lets a handler yield, throw, connect, disconnect or write without harming the rest", () => {
				const log: string[] = [];
				const object = enemy();
				const signal = object.GetPropertyChangedSignal("Health");
				signal.Once(() => task.wait());
				signal.Once(() => throwOnPurpose());
				signal.Once(() => dropped.Disconnect());
				signal.Once(() => signal.Connect((value) => log.push(`late ${value}`)));
				const dropped = signal.Connect(() => log.push("dropped"));
				signal.Connect((value) => log.push(`last ${value}`));
				signal.Once(() => (object.Health = 2));
				object.Health = 1;
				expectSame(log, ["last 1", "last 2", "late 2"]);
			});

			it("survives a handler or a setter that destroys the object", () => {
				const object = enemy();
				object.GetPropertyChangedSignal("Health").Connect(() => object.Destroy());
				object.Health = 0;
				const Health = {
					internal: "_health",
					set: (it: Subject, value: unknown) => value === 0 && it.Destroy(),
				};
				const mortal = define({ __properties: { Health } }).new();
				const changes = changesOf(mortal.GetPropertyChangedSignal("Health"));
				mortal.Health = 1;
				mortal.Health = 0;
				expectSame([object.Destroyed, mortal.Destroyed, changes], [true, true, ["1<nil"]]);
			});

			it("watches a plain field, to and from nil, and still owns it", () => {
				const object = enemy();
				object.score = 1;
				const changes = changesOf(object.GetPropertyChangedSignal("score"));
				for (const value of [2, 2, false]) object.score = value;
				expectSame(fieldsOf(object), { score: false });
				object.score = undefined;
				object.score = 3;
				expectSame(changes, ["2<1", "false<2", "nil<false", "3<nil"]);
				const part = new Instance("Part");
				object.score = part;
				object.Destroy();
				expect(isDestroyedInstance(part)).to.equal(true);
			});

			it("watches a field that a property stores in", () => {
				const object = enemy();
				const changes = changesOf(object.GetPropertyChangedSignal("_health"));
				object.Health = 1;
				object.Health = 2;
				expectSame([changes, object.Health], [["1<10", "2<1"], 2]);
			});

			it("observes now and on each change", () => {
				const log: string[] = [];
				const object = enemy();
				const conn = object.ObserveProperty("Health", (value, old) => log.push(`${value}<${old}`));
				object.Health = 5;
				conn.Disconnect();
				object.Health = 4;
				expectSame(log, ["10<nil", "5<10"]);
			});

			it("fires on _notifyChanged only for a new value", () => {
				const object = enemy();
				object._notifyChanged("Health");
				const changes = changesOf(object.GetPropertyChangedSignal("Health"));
				object._notifyChanged("Health");
				object._health = 7;
				expectSame(changes, []);
				object._notifyChanged("Health");
				object._notifyChanged("Health");
				expectSame(changes, ["7<10"]);
			});

			it("announces Destroy once, with its fields intact, then disconnects and cancels the waiters", () => {
				const log: string[] = [];
				const [object, held] = [enemy(), item()];
				object.held = held;
				const [changed, destroying] = [object.GetPropertyChangedSignal("Health"), object.GetDestroyingSignal()];
				const conns = [
					changed.Connect(() => {}),
					destroying.Connect(() => log.push(`${object.Health} ${held.cleaned}`)),
				];
				const waiter = task.spawn(() => {
					changed.Wait();
					log.push("resumed");
				});
				task.spawn(() => {
					destroying.Wait();
					log.push("waited");
				});
				object.Destroy();
				object.Destroy();
				settle();
				expectSame(log, ["10 0", "waited"]);
				expectSame([conns[0].Connected, conns[1].Connected, coroutine.status(waiter)], [false, false, "dead"]);
				expect(changed.Connect(() => {}).Connected).to.equal(false);
				expectRefusal(() => changed.Wait(), "Enemy.Health", "destroyed");
			});

			it("refuses a bad name or handler", () => {
				const object = enemy();
				expectRefusal(
					() => object.GetPropertyChangedSignal(undefined as never),
					"Enemy.GetPropertyChangedSignal",
				);
				expectRefusal(() => object.ObserveProperty("Health", 5 as never), "Enemy.ObserveProperty");
				expectRefusal(() => object.GetPropertyChangedSignal("Health").Connect(5 as never), "Enemy.Health");
			});
		});
	}
};
