import { expectRefusal, expectSame } from "../support/checks";
import { call, fieldsOf, WAYS } from "../support/classes";
import { isDestroyedInstance } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			const wrap = (target: object) =>
				define({ __classname: "Wrap" }, (it) => it._redirectNullKeys(target)).new();

			it("reads and writes the keys that it lacks on a table", () => {
				const target: Record<string, unknown> = { a: 1, own: "theirs", level: "theirs", Size: "theirs" };
				const object = define({ level: "class", __properties: { Size: "_size" } }).new();
				object.own = false;
				object._redirectNullKeys(target);
				expectSame([object.a, object.own, object.level], [1, false, "class"]);
				expectSame([object.nothing, object.Size], []);
				object.b = 2;
				object.level = "mine";
				object.Size = 3;
				expectSame(target, { a: 1, b: 2, own: "theirs", level: "theirs", Size: "theirs" });
				expectSame(fieldsOf(object), { own: false, level: "mine", _size: 3 });
			});

			it("uses an Instance's properties, children and methods", () => {
				const part = new Instance("Part");
				const child = new Instance("Folder", part);
				const object = wrap(part);
				object.Transparency = 0.5;
				expectSame([part.Transparency, object.Transparency, object.Folder], [0.5, 0.5, child]);
				expect(call(object, "FindFirstChild", "Folder")).to.equal(child);
				expect(object.nothing).to.equal(undefined);
			});

			it("makes a field of a key that the Instance does not have, a child's name included", () => {
				const part = new Instance("Part");
				new Instance("Folder", part);
				const object = wrap(part);
				object._hits = 1;
				object.Folder = 2;
				expectSame(fieldsOf(object), { _hits: 1, Folder: 2 });
			});

			it("makes a field of a lowercase name that the Instance answers to but refuses", () => {
				const part = new Instance("Part");
				const object = wrap(part);
				[object.children, object.clone, object.size] = [[1], true, 4];
				expectSame(fieldsOf(object), { children: [1], clone: true, size: 4 });
			});

			it("refuses a wrong value for a real member", () => {
				const object = wrap(new Instance("Part"));
				expectRefusal(() => (object.Color = "red"), "Wrap.Color", "Part refused");
				expectRefusal(() => (object.Parent = 5), "Wrap.Parent");
				expectSame(fieldsOf(object), {});
			});

			it("keeps its own Destroy and hook, and does not own the target", () => {
				const part = new Instance("Part");
				wrap(part).Destroy();
				expect(isDestroyedInstance(part)).to.equal(false);
				const target = {};
				const object = wrap(target);
				let hooks = 0;
				(object as Record<string, unknown>)._onDestroy = () => (hooks += 1);
				object.Destroy();
				expectSame([hooks, target], [1, {}]);
			});

			it("stops on nil, and refuses a bad target or a loop", () => {
				const object = wrap({ a: 1 });
				expectRefusal(() => object._redirectNullKeys(5 as never), "Wrap._redirectNullKeys");
				expectRefusal(() => object._redirectNullKeys(wrap(object)), "leads back");
				expect(object.a).to.equal(1);
				object._redirectNullKeys(undefined);
				expect(object.a).to.equal(undefined);
			});
		});
	}
};
