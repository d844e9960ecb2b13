/** What must not make the heap grow. `test/node/heap.test.ts` runs each in a process that has run nothing else. */
import Classify from "@rbxts/classify";
import { defineTable, type Subject, WAYS } from "../support/classes";
import { item } from "../support/probes";
import type { Case } from "./measure";

/** By name: the least and the most that the heap may grow, in kilobytes, and the case. */
export const cases = new Map<string, [least: number, most: number, setUp: Case]>();

/** A heap that shrinks fails too, since that would hide as much growth. */
function flat(name: string, limit: number, setUp: Case): void {
	cases.set(name, [-16, limit, setUp]);
}

function repeated(times: number, action: () => void): () => void {
	for (const _ of $range(1, 1000)) action();
	return () => {
		for (const _ of $range(1, times)) action();
	};
}

// 10,000 tables of 48 bytes, and a list that grows from 1,024 places of 16 bytes to 16,384, come to 709 kilobytes.
cases.set("shows 10,000 tables that are kept", [
	700,
	720,
	() => {
		const kept: defined[] = [];
		return repeated(10_000, () => kept.push({}));
	},
]);

for (const tracking of [false, true]) {
	for (const [way, define] of WAYS) {
		flat(`is flat over 100,000 cycles ${way}, with leak tracking ${tracking ? "on" : "off"}`, 64, () => {
			Classify.trackLeaks(tracking);
			const Owner = define({ __properties: { Size: "_size" } }, (it) => it._markTrash(item()));
			return repeated(100_000, () => Owner.new().Destroy());
		});
	}
}

flat("is flat over 100,000 objects that are usable after Destroy", 64, () => {
	const Owner = defineTable({ UsableAfterDestroy: true }, (it) => it._markTrash(item()));
	return repeated(100_000, () => Owner.new().Destroy());
});

flat("is flat over 1,000,000 finished items", 64, () => {
	const [object, signal] = [defineTable().new(), defineTable().new().GetDestroyingSignal()];
	return repeated(1_000_000, () => object._markTrash(signal.Connect(print)).Disconnect());
});

flat("is flat over marked objects that are destroyed and still usable", 64, () => {
	const [object, Owned] = [defineTable().new(), defineTable({ UsableAfterDestroy: true })];
	return repeated(50_000, () => object._markTrash(Owned.new()).Destroy());
});

flat("is flat while a slot and a field swap their item", 64, () => {
	const object = defineTable().new();
	return repeated(50_000, () => (object.tool = object._setTrash("tool", item())));
});

flat("is flat while waiting threads are cancelled", 64, () => {
	const signal = defineTable().new().GetDestroyingSignal();
	return repeated(20_000, () => task.cancel(task.spawn(() => signal.Wait())));
});

flat("is flat while an object goes from class to class", 256, () => {
	const onWrite = () => {};
	const states = table.create(8, 0).map(() => ({ __properties: { Size: { onWrite } } }));
	const npc = defineTable({ __properties: { Size: "_size" } }).new();
	return repeated(5000, () => Classify.setClass(npc, states[math.random(0, 7)]));
});

flat("is flat while a round timer connects and disconnects", 64, () => {
	const [object, event] = [defineTable().new(), new Instance("BindableEvent")];
	return repeated(50_000, () => object._markTrash(event.Event.Connect(print)).Disconnect());
});

flat("keeps nothing of a registry whose entries are keys of the class itself", 64, () => {
	const Owner = defineTable({}, (it) => (it.held = item()));
	const registry = Owner as unknown as Map<defined, Subject>;
	let count = 0;
	return repeated(20_000, () => {
		const object = Owner.new();
		for (const key of [object, `id ${(count += 1)}`]) registry.set(key, object).delete(key);
		object.Destroy();
	});
});

// Luau's table of strings keeps some of the room that the names took.
flat("keeps no signal whose listeners have gone", 256, () => {
	const object = defineTable().new();
	return () => {
		const conns = table.create(10_000, 0).map((_, index) => object.ObserveProperty(`name${index}`, () => {}));
		for (const conn of conns) conn.Disconnect();
	};
});

for (const [kind, create] of pairs({ object: () => defineTable().new(), Instance: () => new Instance("Part") })) {
	flat(`keeps nothing on an owning ${kind} once the linked object has gone`, 64, () => {
		const [Owner, owner] = [defineTable(), create()];
		return repeated(20_000, () => {
			const object = Owner.new();
			object._destroyWith(owner);
			object.Destroy();
		});
	});
}

flat("has no list of the game for the checks", 64, () => {
	const model = new Instance("Model", game.GetService("Workspace"));
	for (const _ of $range(1, 5000)) new Instance("Part", model);
	return () => Classify.checkOwnership(true);
});
