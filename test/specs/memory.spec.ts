import Classify from "@rbxts/classify";
import { type Class, type Define, defineTable, make, type Subject, WAYS } from "../support/classes";
import { collect, IS_HEADLESS, isolated, weakSet } from "../support/memory";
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

	afterEach(() => Classify.trackLeaks(false));

	it("can tell when something is kept", () => {
		const kept: defined[] = [];
		expect(survivors((watch) => watch(kept[kept.push({}) - 1]))).to.equal(1);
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

	it("keeps a signal that somebody holds", () => {
		const object = defineTable().new();
		const held = object.GetPropertyChangedSignal("held");
		collect();
		expect(object.GetPropertyChangedSignal("held")).to.equal(held);
	});

	it("keeps no owned table alive for having had an item that a slot cleaned", () => {
		const [object, sound] = [defineTable({ __owned: ["queue"] }).new(), item()];
		const count = survivors((watch) => {
			const inner = new Set([sound]);
			object.queue = [inner];
			object._setTrash("slot", sound);
			object._setTrash("slot");
			for (const value of [inner, object.queue]) watch(value!);
			object.queue = undefined;
		});
		expect(count).to.equal(0);
	});

	it("collects a subclass that its parent's default names", () => {
		const ways: Array<(Sub: object) => object> = [
			(Sub) => ({ boss: Sub }),
			(Sub) => new Set([Sub]),
			(Sub) => ({ all: table.freeze([Sub]) }),
		];
		for (const kindsOf of ways) {
			const count = survivors((watch) => {
				const Parent: Record<string, unknown> = {};
				const Sub = setmetatable({ new: print }, { __index: Parent as never });
				Parent.kinds = kindsOf(Sub);
				make(Sub);
				watch(Sub);
			});
			expect(count).to.equal(0);
		}
	});

	it("lets go of a usable object's cleaned trash, though it had a listener for Destroyed", () => {
		const object = make({ UsableAfterDestroy: true });
		const count = survivors((watch) => {
			const listener = () => watch;
			object.GetPropertyChangedSignal("Destroyed").Connect(listener);
			for (const value of [object._markTrash(item()), object._setTrash("slot", item()), listener]) watch(value);
			object.Destroy();
		});
		expect(count).to.equal(0);
	});
};
