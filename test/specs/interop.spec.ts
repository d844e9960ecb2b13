import { Janitor } from "@rbxts/janitor";
import Maid from "@rbxts/maid";
import { Trove } from "@rbxts/trove";
import { expectSame } from "../support/checks";
import { call, defineTable } from "../support/classes";
import { item } from "../support/probes";

const PEERS: Array<[name: string, create: () => object, add: string, destroy: string]> = [
	["Maid", () => new Maid(), "GiveTask", "Destroy"],
	["Trove", () => new Trove(), "add", "destroy"],
	["Janitor", () => new Janitor(), "Add", "Destroy"],
];

export = () => {
	const plain = () => defineTable().new();

	for (const [name, create, add, destroy] of PEERS) {
		describe(name, () => {
			it("cleans our objects and connections, destroyed or not", () => {
				const [peer, object, gone] = [create(), plain(), plain()];
				const link = plain().GetPropertyChangedSignal("size").Connect(print);
				gone.Destroy();
				for (const value of [object, gone, link]) call(peer, add, value);
				call(peer, destroy);
				expectSame([object.Destroyed, link.Connected], [true, false]);
			});

			it("is cleaned when marked, though it holds the object too", () => {
				const [peer, object, held] = [create(), plain(), item()];
				call(peer, add, held);
				call(peer, add, object);
				object._markTrash(peer as never);
				object.Destroy();
				expect(held.cleaned).to.equal(1);
			});

			it("may be destroyed before the object is", () => {
				const [peer, object, held] = [create(), plain(), item()];
				call(peer, add, held);
				object._markTrash(peer as never);
				call(peer, destroy);
				object.Destroy();
				expect(held.cleaned).to.equal(1);
			});

			it("is cleaned in a field if its method is spelled Destroy", () => {
				const [peer, object, held] = [create(), plain(), item()];
				call(peer, add, held);
				object.peer = peer;
				object.Destroy();
				expect(held.cleaned).to.equal(destroy === "Destroy" ? 1 : 0);
			});
		});
	}
};
