import Classify from "@rbxts/classify";
import { expectSame } from "../support/checks";
import { call, defineTable, fieldsOf, type Members } from "../support/classes";
import { item } from "../support/probes";

/** What the porting page says of habits that hand-written classes have. */
export = () => {
	class Lamp extends Classify.Base {
		@Classify.property({ bindTarget: "blub" }) public Color!: Color3;
	}

	it("keeps Destroy, and is no longer an instance of its class, once destroyed", () => {
		const lamp: unknown = new Lamp();
		(lamp as Lamp).Destroy();
		expectSame([lamp instanceof Lamp, typeOf((lamp as Record<string, unknown>).Destroy)], [false, "function"]);
	});

	it("does not have its class as its metatable", () => {
		const Owner = defineTable();
		expect(getmetatable(Owner.new())).never.to.equal(Owner);
	});

	it("refuses a built-in method through a table that has it as __index", () => {
		const object = defineTable().new();
		const wrapper = setmetatable({}, { __index: object as never }) as typeof object;
		expect(() => wrapper.Destroy()).to.throw("setClass");
	});

	it("compiles a mistyped bindTarget, which reads as nil", () => {
		expect(new Lamp().Color).to.equal(undefined);
	});

	it("takes an owned Map of booleans for a set", () => {
		const [ready, waiting, object] = [item(), item(), defineTable({ __owned: ["states"] }).new()];
		object.states = new Map([
			[ready, true],
			[waiting, false],
		]);
		object.Destroy();
		expectSame([ready.cleaned, waiting.cleaned], [1, 0]);
	});

	describe("after the first step of a port", () => {
		const ported = (members: Members = {}) =>
			defineTable({ __classname: "Enemy", SelfCleaningEnabled: false, UsableAfterDestroy: true, ...members });

		it("is not destroyed by a cleanup method of another name", () => {
			const object = ported({ Cleanup: () => {} }).new();
			call(object, "Cleanup");
			expect(object.Destroyed).to.equal(false);
		});

		it("keeps a metatable and its fields after Destroy, which returns nothing", () => {
			const object = ported({ Destroy: (it) => setmetatable(it, undefined) }).new();
			object.loot = 5;
			expectSame(
				[call(object, "Destroy"), getmetatable(object) !== undefined, object.loot],
				[undefined, true, 5],
			);
		});

		it("has the same text as the class's other objects", () => {
			expect(tostring(ported().new())).to.equal("Enemy");
		});

		it("cannot be destroyed once frozen", () => {
			expect(() => table.freeze(ported().new()).Destroy()).to.throw("frozen");
		});

		it("uses a super's __eq", () => {
			const Boss = setmetatable(ported(), { __index: { __eq: () => true } as never });
			expect(Boss.new() === Boss.new()).to.equal(true);
		});

		it("has its fields visited by a loop, though it has __call", () => {
			const object = ported({ __call: () => {} }).new();
			object.loot = 5;
			expectSame(fieldsOf(object), { loot: 5 });
		});
	});
};
