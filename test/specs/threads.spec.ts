import { expectOne, expectSame } from "../support/checks";
import { defineTable } from "../support/classes";
import { capture, item, settle } from "../support/probes";

export = () => {
	const plain = () => defineTable().new();
	const slow = (log: string[]) =>
		defineTable({
			_onDestroy: () => {
				log.push("hook");
				task.wait(0.2);
			},
		}).new();

	describe("a marked thread", () => {
		it("finishes its own Destroy through items that yield, and stops at its next yield", () => {
			const log: string[] = [];
			const object = plain();
			const timer = task.delay(0.05, () => {
				object.Destroy();
				log.push("returned");
				task.wait();
				log.push("too far");
			});
			object._markTrash([timer, () => task.wait(0.1), item(log)]);
			task.wait(0.4);
			expectSame([log, coroutine.status(timer)], [["item", "returned"], "dead"]);
		});

		it("finishes the Destroy of an outer object, and of the next one", () => {
			const log: string[] = [];
			const [inner, outer, second] = [plain(), plain(), slow(log)];
			outer._markTrash([() => inner.Destroy(), () => task.wait(0.1), item(log)]);
			const timer = task.defer(() => {
				outer.Destroy();
				second.Destroy();
				task.wait();
				log.push("too far");
			});
			inner._markTrash(timer);
			task.wait(0.6);
			expectSame([log, outer.Destroyed, second.Destroyed], [["item", "hook"], true, true]);
		});

		it("is cancelled when a handler that it set off calls Destroy", () => {
			const log: string[] = [];
			const object = plain();
			object.GetPropertyChangedSignal("time").Connect(() => object.Destroy());
			const timer = task.defer(() => {
				object.time = 0;
				log.push("wrote");
				task.wait();
				log.push("too far");
			});
			object._markTrash(timer);
			task.wait(0.1);
			expectSame(log, ["wrote"]);
		});

		it("can replace itself in its slot", () => {
			const object = plain();
			let ticks = 0;
			const restart = () => {
				ticks += 1;
				if (ticks < 3) object._setTrash("timer", task.defer(restart));
			};
			restart();
			settle();
			expect(ticks).to.equal(3);
		});

		it("does not leave another object half-destroyed when it is cancelled", () => {
			const [object, byThread, byPromise] = [plain(), slow([]), slow([])];
			const signal = object.GetPropertyChangedSignal("size");
			const byWait = defineTable({ _onDestroy: () => signal.Wait() }).new();
			object._markTrash([task.spawn(() => byThread.Destroy()), new Promise(() => byPromise.Destroy())]);
			task.spawn(() => byWait.Destroy());
			object.Destroy();
			settle();
			expectSame([byThread.Destroyed, byPromise.Destroyed, byWait.Destroyed], [true, true, true]);
		});
	});

	describe("when Destroy's thread is cancelled", () => {
		it("finishes on the next Destroy, with the hooks that have not run", () => {
			const log: string[] = [];
			const object = slow(log);
			object._inherit(defineTable({ _onDestroy: (_, reason) => log.push(`super ${reason}`) }));
			object.held = item(log);
			task.cancel(task.spawn(() => object.Destroy("first")));
			expect(object.Destroyed).to.equal(false);
			object.Destroy("second");
			expectSame([log, object.Destroyed], [["hook", "super first", "item"], true]);
		});

		it("does not destroy an object whose named method was under way", () => {
			const [object, tool] = [plain(), defineTable({ Unequip: () => task.wait(1) }).new()];
			tool._markTrash(item());
			object._markTrash(tool, "Unequip" as never);
			task.cancel(task.spawn(() => object.Destroy()));
			object.Destroy();
			expectSame([object.Destroyed, tool.Destroyed], [true, false]);
		});

		it("finishes an owned object that was under way, before the later items", () => {
			const log: string[] = [];
			const [object, child] = [plain(), slow(log)];
			child.held = item(log, "child's");
			object._markTrash([child, item(log, "later")]);
			task.cancel(task.spawn(() => object.Destroy()));
			object.Destroy();
			expectSame([log, child.Destroyed], [["hook", "child's", "later"], true]);
		});
	});

	describe("a marked promise", () => {
		it("is cancelled with its consumers, and leaves no unhandled rejection", () => {
			const object = plain();
			const promise = object._markTrash(new Promise(() => {}));
			const consumer = promise.then(() => {});
			expectSame(capture(() => object.Destroy()).warnings, []);
			expectSame([promise.getStatus(), consumer.getStatus()], ["Cancelled", "Cancelled"]);
		});

		it("does not stop an async function's body, and hides the error that the body then meets", () => {
			for (const isMarked of [true, false]) {
				const log: string[] = [];
				const object = plain();
				async function bake() {
					task.wait();
					log.push("went on");
					object.baked = 1;
					log.push("stored");
				}
				const { warnings } = capture(() => {
					const promise = bake();
					if (isMarked) object._markTrash(promise);
					object.Destroy();
					task.wait(0.1);
				});
				expectSame(log, ["went on"]);
				if (isMarked) expectSame(warnings, []);
				else expectOne(warnings, "the object is destroyed");
			}
		});

		it("may settle during cleanup", () => {
			const log: string[] = [];
			const object = plain();
			let reject!: (reason: string) => void;
			const promise = new Promise((_, rejectIt) => (reject = rejectIt));
			promise.catch(() => log.push("caught"));
			object._markTrash([() => reject("no"), promise, item(log)]);
			expectSame(capture(() => object.Destroy()).warnings, []);
			expectSame(log, ["caught", "item"]);
		});

		it("may destroy the object from its own executor, or its parent's", () => {
			for (const chained of [false, true]) {
				const log: string[] = [];
				const object = plain();
				const promise = new Promise(() => {
					task.wait();
					object.Destroy();
					task.wait(0.05);
					log.push("too far");
				});
				object._markTrash(chained ? promise.then(() => {}) : promise).finally(() => log.push("finally"));
				expectSame(capture(() => task.wait(0.2)).warnings, []);
				expectSame([log, promise.getStatus()], [["finally"], "Cancelled"]);
			}
		});
	});
};
