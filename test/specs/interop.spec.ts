import { Janitor } from "@rbxts/janitor";
import { Signal } from "@rbxts/lemon-signal";
import Maid from "@rbxts/maid";
import { Trove } from "@rbxts/trove";
import { cleanup, root } from "@rbxts/vide";
import { expectSame } from "../support/checks";
import { call, defineTable } from "../support/classes";
import { capture, item } from "../support/probes";

const PEERS: Array<[name: string, create: () => object, add: string, destroy: string]> = [
	["Maid", () => new Maid(), "GiveTask", "Destroy"],
	["Trove", () => new Trove(), "add", "destroy"],
	["Janitor", () => new Janitor(), "Add", "Destroy"],
];

export = () => {
	const plain = () => defineTable().new();

	/** A connection in the style of GoodSignal: strict, and with its state under one of several names. */
	const strictConnection = (flag: string) => {
		const refuse = (_: unknown, key: unknown) => error(`${key} is not a valid member`);
		const methods = setmetatable({ Disconnect: (conn: object) => rawset(conn, flag, false) }, { __index: refuse });
		return setmetatable({ [flag]: true }, { __index: methods as never });
	};

	const CONNECTIONS: Array<[flag: string, create: () => object]> = [
		["Connected", () => new Signal().Connect(() => {})],
		...["connected", "IsConnected", "_connected"].map((flag): [string, () => object] => [
			flag,
			() => strictConnection(flag),
		]),
	];
	for (const [flag, create] of CONNECTIONS) {
		describe(`another library's connection, with ${flag}`, () => {
			it("is disconnected from a field, before the other trash", () => {
				const [object, conn] = [plain(), create()];
				let wasConnected: unknown;
				object.conn = conn;
				object._markTrash(() => (wasConnected = rawget(conn, flag)));
				object.Destroy();
				expect(wasConnected).to.equal(false);
			});

			it("drops off the trash list once it is disconnected", () => {
				const [object, live] = [plain(), create()];
				object._markTrash(live as never);
				for (const _ of $range(1, 100)) call(object._markTrash(create() as never), "Disconnect");
				const [count] = capture(() => object._printClassData()).prints[0].match("Trash: (%d+)");
				object.Destroy();
				expectSame([tonumber(count)! <= 16, rawget(live, flag)], [true, false]);
			});
		});
	}

	for (const [name, create, add, destroy] of PEERS) {
		describe(name, () => {
			it("cleans our objects and connections, destroyed or not", () => {
				const [peer, object, destroyed] = [create(), plain(), plain()];
				const conn = plain().GetPropertyChangedSignal("size").Connect(print);
				destroyed.Destroy();
				for (const value of [object, destroyed, conn]) call(peer, add, value);
				call(peer, destroy);
				expectSame([object.Destroyed, conn.Connected], [true, false]);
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

	it("lets Vide, and a library that probes as Fusion does, pass over a destroyed object", () => {
		const object = defineTable().new();
		object.Destroy();
		let isRestCleaned = false;
		const [unmount] = root(() => {
			cleanup(object);
			cleanup(() => (isRestCleaned = true));
		});
		unmount();
		expect(isRestCleaned).to.equal(true);
		const read = (key: unknown) => (object as unknown as Map<unknown, unknown>).get(key);
		for (const key of ["destroy", "disconnect", "Disconnect", 1]) expect(read(key)).to.equal(undefined);
		for (const key of ["Connected", "size", 2]) expect(() => read(key)).to.throw("destroyed");
	});
};
