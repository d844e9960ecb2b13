import Classify from "@rbxts/classify";
import { type Class, type Define, defineTable, make, type Subject, WAYS } from "../support/classes";
import { collect, heapSize, IS_HEADLESS, isolated, weakSet } from "../support/memory";
import { item, settle } from "../support/probes";

/** A class that uses every feature, with closures that lead back to the object and to the class. */
function busyClass(define: Define, watch: (value: defined) => void): Class {
	const Super = define({ __properties: { Size: "_size" } }, (it) => it._markTrash(() => it.Size));
	const Owner: Class = define({ bag: { owner: () => Owner }, __properties: { Kind: { get: () => Owner } } }, (it) => {
		it._inherit(Super);
		it.held = item(undefined, "", () => it.Kind);
		it._redirectNullKeys({ back: it });
		it.GetPropertyChangedSignal("Size").Connect(() => it.Kind);
		it.GetDestroyingSignal().Connect(() => it.Kind);
		for (const value of [it, it.held, it._markTrash(item()), it._setTrash("slot", item())]) watch(value!);
	});
	watch(Super);
	watch(Owner);
	return Owner;
}

export = () => {
	if (!IS_HEADLESS) SKIP();

	/** How many of the watched values are still in memory. */
	const survivors = (action: (watch: (value: defined) => void) => void) => {
		const watched = weakSet();
		isolated(() => action((value) => watched.add(value)));
		expect(watched.isEmpty()).to.equal(false);
		settle();
		collect();
		return watched.size();
	};

	const growth = (times: number, action: () => void) => {
		for (const _ of $range(1, 1000)) action();
		// What earlier specs left in weak tables goes a layer at each collection, and would hide as much growth.
		let [earlier, before] = [math.huge, heapSize()];
		while (before < earlier - 16) [earlier, before] = [before, heapSize()];
		for (const _ of $range(1, times)) action();
		return heapSize() - before;
	};

	afterEach(() => Classify.trackLeaks(false));

	it("can tell when something is kept", () => {
		const kept: defined[] = [];
		expect(survivors((watch) => watch(kept[kept.push({}) - 1]))).to.equal(1);
		expect(growth(10_000, () => kept.push({})) > 256).to.equal(true);
	});

	for (const tracking of [false, true]) {
		for (const [way, define] of WAYS) {
			describe(`${way}, with leak tracking ${tracking ? "on" : "off"}`, () => {
				beforeEach(() => Classify.trackLeaks(tracking));

				it("collects destroyed and abandoned objects, their trash and their classes", () => {
					expect(survivors((watch) => busyClass(define, watch).new().Destroy())).to.equal(0);
					expect(survivors((watch) => busyClass(define, watch).new())).to.equal(0);
				});

				it("keeps nothing through a destroyed object", () => {
					let object!: Subject;
					const count = survivors((watch) => {
						object = busyClass(define, watch).new();
						object.Destroy();
					});
					expect(count).to.equal(1);
					expect(object.Destroyed).to.equal(true);
				});

				it("leaves the heap flat over 100,000 cycles", () => {
					const Owner = define({ __properties: { Size: "_size" } }, (it) => it._markTrash(item()));
					expect(growth(100_000, () => Owner.new().Destroy()) < 64).to.equal(true);
				});
			});
		}
	}

	it("collects a frozen class, and a super that a lasting class once inherited", () => {
		const Lasting = defineTable();
		const count = survivors((watch) => {
			const Frozen: object = table.freeze({ new: () => make(Frozen), bag: [() => Frozen] });
			const Plain = { new: (): object => setmetatable({}, { __index: Plain as never }) };
			Lasting.new()
				._inherit(Frozen as Class)
				._inherit(Plain);
			watch(Frozen);
			watch(Plain);
		});
		expect(count).to.equal(0);
	});

	it("stays the same size after 1,000,000 finished items", () => {
		const [object, source] = [defineTable().new(), defineTable().new()];
		const signal = source.GetDestroyingSignal();
		expect(growth(1_000_000, () => object._markTrash(signal.Connect(print)).Disconnect()) < 64).to.equal(true);
		expect(growth(50_000, () => (object.tool = object._setTrash("tool", item()))) < 64).to.equal(true);
		expect(growth(20_000, () => task.cancel(task.spawn(() => signal.Wait()))) < 64).to.equal(true);
	});

	it("does not grow while an object goes from class to class", () => {
		const onWrite = () => {};
		const states = table.create(8, 0).map(() => ({ __properties: { Size: { onWrite } } }));
		const npc = defineTable({ __properties: { Size: "_size" } }).new();
		expect(growth(5000, () => Classify.setClass(npc, states[math.random(0, 7)])) < 256).to.equal(true);
	});

	it("does not grow while a round timer connects and disconnects", () => {
		const [object, event] = [defineTable().new(), new Instance("BindableEvent")];
		expect(growth(50_000, () => object._markTrash(event.Event.Connect(print)).Disconnect()) < 64).to.equal(true);
	});

	it("collects a thread that was waiting on a signal", () => {
		const object = defineTable().new();
		const signal = object.GetPropertyChangedSignal("size");
		const count = survivors((watch) => {
			watch(task.spawn(() => signal.Wait()));
			object.Destroy();
		});
		expect(count).to.equal(0);
	});

	it("leaves no listener on a bound Instance that outlives the object", () => {
		const part = new Instance("Part");
		const count = survivors((watch) => {
			const object = defineTable({ __properties: { Name: { bindTarget: () => part } } }).new();
			object.GetPropertyChangedSignal("Name");
			watch(object);
			object.Destroy();
		});
		expect(count).to.equal(0);
		part.Destroy();
	});

	it("keeps nothing of a registry whose entries are keys of the class itself", () => {
		const Owner = defineTable({}, (it) => (it.held = item()));
		const registry = Owner as unknown as Map<defined, Subject>;
		let count = 0;
		const cycle = () => {
			const object = Owner.new();
			for (const key of [object, `id ${(count += 1)}`]) registry.set(key, object).delete(key);
			object.Destroy();
		};
		expect(growth(20_000, cycle) < 64).to.equal(true);
	});

	it("keeps no owner alive through a link", () => {
		const object = defineTable().new();
		const count = survivors((watch) => {
			const owner = defineTable().new();
			owner.GetDestroyingSignal().Connect(() => owner.size);
			object._destroyWith(owner);
			watch(owner);
		});
		expect(count).to.equal(0);
	});

	it("keeps no Instance alive through a link", () => {
		const object = defineTable().new();
		const count = survivors((watch) => {
			const parts = [new Instance("Part"), new Instance("Part")];
			object._destroyWith(parts[0]);
			object._destroyWhenRemoved(parts[1]);
			for (const part of parts) watch(part);
		});
		expect(count).to.equal(0);
	});

	it("keeps only the signals that somebody holds, once their listeners have gone", () => {
		const object = defineTable().new();
		const before = heapSize();
		isolated(() => {
			const links = table.create(10_000, 0).map((_, index) => object.ObserveProperty(`name${index}`, () => {}));
			for (const link of links) link.Disconnect();
		});
		// Luau's table of strings keeps some of the room that the names took.
		expect(heapSize() - before < 256).to.equal(true);
		const held = object.GetPropertyChangedSignal("held");
		collect();
		expect(object.GetPropertyChangedSignal("held")).to.equal(held);
	});

	it("leaves nothing on an owner once the object has gone", () => {
		const [Owner, part] = [defineTable(), new Instance("Part")];
		for (const owner of [Owner.new(), part]) {
			const cycle = () => {
				const object = Owner.new();
				object._destroyWith(owner);
				object.Destroy();
			};
			expect(growth(20_000, cycle) < 64).to.equal(true);
		}
	});
};
