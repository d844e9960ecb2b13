import Classify from "@rbxts/classify";
import { expectRefusal, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { defineTable } from "../support/classes";
import { settle } from "../support/probes";

export = () => {
	let log: defined[];
	let event: Classify.Event<[amount: number]>;
	beforeEach(() => {
		log = [];
		event = new Classify.Event();
	});

	it("calls Connect, Once and Wait in the order connected", () => {
		event.Once((amount) => log.push(`once ${amount}`));
		task.spawn(() => log.push(`waited ${event.Wait()[0]}`));
		event.Connect((amount) => log.push(`each ${amount}`));
		event.Fire(1);
		event.Fire(2);
		expectSame(log, ["once 1", "waited 1", "each 1", "each 2"]);
	});

	it("delivers a fire from inside a handler after the present one", () => {
		event.Connect((amount) => amount === 1 && event.Fire(2));
		event.Connect((amount) => log.push(amount));
		event.Fire(1);
		expectSame(log, [1, 2]);
	});

	it("delivers a fire that is waiting its turn before it is destroyed, and none after", () => {
		event.Connect((amount) => log.push(amount));
		event.Connect((amount) => [event.Fire(amount + 1), event.Destroy()]);
		event.Fire(1);
		expectSame(log, [1, 2]);
	});

	it("lets a handler yield or throw without harming the rest, or its own next call", () => {
		event.Connect((amount) => {
			task.wait();
			log.push(`slow ${amount}`);
		});
		event.Connect(() => throwOnPurpose());
		event.Connect((amount) => log.push(amount));
		event.Fire(1);
		event.Fire(2);
		settle();
		settle();
		expectSame(log, [1, 2, "slow 1", "slow 2"]);
	});

	it("never gives a later handler a thread that an earlier one marked, waited on or had cancelled", () => {
		const object = defineTable().new();
		const threads: thread[] = [];
		event.Once(() => object._markTrash(coroutine.running()));
		event.Once(() => {
			threads.push(coroutine.running());
			task.wait();
		});
		event.Once(() => threads.push(coroutine.running()));
		event.Fire(1);
		task.wait(0.1);
		expect(coroutine.status(threads[0])).to.equal("dead");
		task.cancel(threads[1]);
		event.Once(() => log.push(task.wait() > 0));
		event.Fire(2);
		object.Destroy();
		task.wait(0.1);
		expectSame(log, [true]);
	});

	it("gives each call a thread of its own, which a handler may keep and cancel later", () => {
		const [other, threads] = [new Classify.Event(), new Array<thread>()];
		other.Connect(() => log.push(task.wait() > 0));
		event.Connect((amount) => {
			for (const thread of threads) task.cancel(thread);
			threads.push(coroutine.running());
			log.push(amount);
		});
		event.Fire(1);
		other.Fire();
		event.Fire(2);
		event.Fire(3);
		task.wait(0.1);
		expectSame([log, new Set(threads).size()], [[1, 2, 3, true], 3]);
	});

	it("disconnects all and goes on working, until it is destroyed", () => {
		const [conn, waiter] = [event.Connect(() => log.push("old")), task.spawn(() => event.Wait())];
		event.DisconnectAll();
		event.Connect(() => log.push("new"));
		event.Fire(1);
		event.Destroy();
		event.Fire(2);
		expectSame([log, conn.Connected, coroutine.status(waiter)], [["new"], false, "dead"]);
		expect(event.Connect(print).Connected).to.equal(false);
	});

	it("is owned by a field, which a property's signal is not", () => {
		const [owner, other] = [defineTable().new(), defineTable().new()];
		const changed = other.GetPropertyChangedSignal("size");
		const conns = [event.Connect(print), changed.Connect(print)];
		[owner.Died, owner.changed] = [event, changed];
		owner.Destroy();
		expectSame(
			conns.map((conn) => conn.Connected),
			[false, true],
		);
	});

	it("stops handlers that fire for ever with an error, and works afterwards", () => {
		const conn = event.Connect((amount) => {
			const [ok, thrown] = pcall(() => event.Fire(amount + 1));
			if (!ok) log.push(tostring(thrown));
		});
		event.Fire(1);
		expect(log.size()).to.equal(1);
		expectText(log[0] as string, "keep setting it off", "The limit is 10000 rounds");
		conn.Disconnect();
		event.Connect((amount) => log.push(amount));
		event.Fire(5);
		expect(log[1]).to.equal(5);
	});

	it("hears the whole of a cascade that ends, be it wide or long", () => {
		for (const [width, height] of [
			[40, 40],
			[130, 130],
			[5000, 1],
		]) {
			const [flood, seen] = [new Classify.Event<[x: number, y: number]>(), new Set<number>()];
			flood.Connect((x, y) => {
				if (x < 0 || x >= width || y < 0 || y >= height || seen.has(y * width + x)) return;
				seen.add(y * width + x);
				for (const step of [-1, 1]) {
					flood.Fire(x + step, y);
					flood.Fire(x, y + step);
				}
			});
			flood.Fire(0, 0);
			expect(seen.size()).to.equal(width * height);
		}
	});

	it("stops a handler that fires twice each time with two errors, and the others hear every fire", () => {
		let [fired, heard, errors] = [1, 0, 0];
		event.Connect(() => {
			const [ok] = pcall(() => [1, 2].forEach((amount) => [event.Fire(amount), (fired += 1)]));
			if (!ok) errors += 1;
		});
		event.Connect(() => (heard += 1));
		event.Fire(1);
		expectSame([errors, heard, fired < 500_000], [2, fired, true]);
	});

	it("stops a handler after a bounded number of fires, however many it makes each time", () => {
		for (const fanOut of [2, 30, 1000, 40_000]) {
			const chain = new Classify.Event();
			let [fired, errors] = [0, 0];
			const spread = () => {
				for (const _ of $range(1, fanOut)) {
					chain.Fire();
					fired += 1;
				}
			};
			chain.Connect(() => (errors += pcall(spread)[0] ? 0 : 1));
			chain.Fire();
			expectSame([errors, fired <= 1_000_002], [2, true]);
		}
	});

	/** Fires an event whose handler makes `fanOuts[depth]` more fires, and returns the leaves heard and the errors. */
	function cascade(fanOuts: number[], chain = new Classify.Event<[depth: number]>()): [number, string[]] {
		const errors: string[] = [];
		let leaves = 0;
		const conn = chain.Connect((depth) => {
			if (depth === fanOuts.size()) return (leaves += 1);
			const [ok, thrown] = pcall(() => {
				for (const _ of $range(1, fanOuts[depth])) chain.Fire(depth + 1);
			});
			if (!ok) errors.push(tostring(thrown));
		});
		chain.Fire(0);
		conn.Disconnect();
		return [leaves, errors];
	}

	it("hears the whole of a cascade that fans out twice", () => {
		expectSame(cascade([49, 1024]), [50_176, []]);
	});

	it("names the limit that was passed", () => {
		expectText(cascade([2, 300_000])[1][0], "The limit is 500000 fires waiting at once.");
		expectText(cascade([200_002, 1])[1][0], "The limit is 200000 fires that lead to others.");
	});

	it("does not count the first round among the fires that wait, even after an earlier cascade", () => {
		const chain = new Classify.Event<[depth: number]>();
		expectSame(cascade([1, 1], chain), [1, []]);
		let heard = 0;
		chain.Connect((depth) => {
			heard += 1;
			if (depth === 0) for (const index of $range(1, 500_010)) chain.Fire(index);
			if (depth === 1) for (const _ of $range(1, 2)) chain.Fire(-1);
		});
		chain.Fire(0);
		expect(heard).to.equal(500_013);
	});

	it("hears all that one handler's loop fires, and what follows from that", () => {
		let heard = 0;
		event.Connect((amount) => {
			heard += 1;
			if (amount === 0) for (const index of $range(1, 200_000)) event.Fire(index);
			if (amount === 1) event.Fire(-1);
		});
		event.Fire(0);
		expect(heard).to.equal(200_002);
	});

	it("says to use a colon, at the caller's line", () => {
		const changed = defineTable().new().GetPropertyChangedSignal("size");
		const methods: Array<[object, string[]]> = [
			[changed, ["Connect", "Once", "Wait"]],
			[event, ["Connect", "Fire", "DisconnectAll", "Destroy"]],
			[changed.Connect(print), ["Disconnect", "Destroy"]],
		];
		for (const [holder, names] of methods) {
			for (const name of names) {
				const method = (holder as Record<string, (argument?: unknown) => void>)[name];
				expectRefusal(() => method(), "colon");
				expectRefusal(() => method(print), "colon");
			}
		}
	});

	it("refuses a Wait once it is destroyed, with advice that works", () => {
		event.Destroy();
		expectRefusal(() => event.Wait(), "the event is destroyed", "Once");
		expect(event.Once(print).Connected).to.equal(false);
	});
};
