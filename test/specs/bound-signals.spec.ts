import { expectSame } from "../support/checks";
import { fieldsOf, type Members, type Subject, WAYS } from "../support/classes";
import { capture, changesOf, settle } from "../support/probes";

function folder(name: string): Folder {
	const instance = new Instance("Folder");
	instance.Name = name;
	return instance;
}

const BINDINGS: Array<[string, Members["__properties"]]> = [
	["a field", { Name: { bindTarget: "_target" } }],
	["a function", { Name: { bindTarget: (it: Subject) => it._target as object } }],
	["bind and target", { Name: { bind: "Name", target: (it: Subject) => it.Target as object }, Target: "_target" }],
	["a path", { Name: "_target.Name" }],
];

export = () => {
	for (const [way, define] of WAYS) {
		for (const [binding, __properties] of BINDINGS) {
			describe(`${way}, bound by ${binding}`, () => {
				it("fires once for each change, whoever makes it", () => {
					const [object, target] = [define({ __properties }).new(), folder("a")];
					object._target = target;
					const changes = changesOf(object.GetPropertyChangedSignal("Name"));
					object.Name = "b";
					expectSame(changes, ["b<a"]);
					settle();
					target.Name = "c";
					settle();
					target.Name = "d";
					object.Name = "e";
					settle();
					expectSame(changes, ["b<a", "c<b", "d<c", "e<d"]);
				});

				it("follows a target that arrives late or is replaced", () => {
					const [object, first, second] = [define({ __properties }).new(), folder("a"), folder("b")];
					object.other = 1;
					const changes = changesOf(object.GetPropertyChangedSignal("Name"));
					object._target = first;
					object._target = second;
					first.Name = "ignored";
					second.Name = "c";
					settle();
					expectSame(fieldsOf(object), { other: 1, _target: second });
					expect(rawget(object, "other")).to.equal(1);
					object._target = undefined;
					expectSame(changes, ["a<nil", "b<a", "c<b", "nil<c"]);
				});
			});
		}

		describe(way, () => {
			it("keeps no listener on an old target, or after Destroy", () => {
				let lookups = 0;
				const targets = [folder("a"), folder("b")];
				const bindTarget = (it: Subject) => {
					lookups += 1;
					return targets[it.index as number];
				};
				const object = define({ __properties: { Name: { bindTarget } } }, (it) => (it.index = 0)).new();
				const changes = changesOf(object.GetPropertyChangedSignal("Name"));
				object.index = 1;
				lookups = 0;
				targets[0].Name = "x";
				settle();
				expect(lookups).to.equal(0);
				object.Destroy();
				lookups = 0;
				targets[1].Name = "y";
				settle();
				expectSame([changes, lookups], [["b<a"], 0]);
			});

			it("starts an observer from an outside change that has not been reported yet", () => {
				const seen: defined[] = [];
				const [object, target] = [define({ __properties: BINDINGS[0][1] }).new(), folder("a")];
				object._target = target;
				const changes = changesOf(object.GetPropertyChangedSignal("Name"));
				target.Name = "b";
				object.ObserveProperty("Name", (name) => seen.push(name!));
				settle();
				expectSame([changes, seen], [["b<a"], ["b"]]);
			});

			it("is destroyed in silence after the object that it is bound to", () => {
				const [object, target] = [define({ __properties: BINDINGS[0][1] }).new(), define().new()];
				object._target = target;
				object.ObserveProperty("Name", () => {});
				expectSame(capture(() => [target.Destroy(), object.Destroy()]).warnings, []);
			});

			it("connects to the Instance again for a new listener, if the engine has cut the connection", () => {
				const Title = { get: (it: Subject) => it.Name, dependsOn: ["Name"] };
				for (const name of ["Name", "Title"]) {
					const [object, target] = [
						define({ __properties: { ...BINDINGS[0][1], Title } }).new(),
						folder("a"),
					];
					object._target = target;
					changesOf(object.GetPropertyChangedSignal(name));
					target.Destroy(); // which cuts it, as the end of the first listener's script would
					settle();
					const changes = changesOf(object.GetPropertyChangedSignal(name));
					target.Name = "b";
					settle();
					expectSame(changes, ["b<a"]);
				}
			});

			it("follows a redirect", () => {
				const [object, first, second] = [define().new(), folder("a"), folder("x")];
				const changes = changesOf(object.GetPropertyChangedSignal("Name"));
				object._redirectNullKeys(first);
				object.Name = "b";
				first.Name = "c";
				settle();
				object._redirectNullKeys(second);
				first.Name = "ignored";
				settle();
				expectSame(changes, ["a<nil", "b<a", "c<b", "x<c"]);
			});

			it("follows a target that is another object", () => {
				const [object, target] = [define({ __properties: BINDINGS[0][1] }).new(), define().new()];
				object._target = target;
				const changes = changesOf(object.GetPropertyChangedSignal("Name"));
				target.Name = "a";
				object.Name = "b";
				expectSame(changes, ["a<nil", "b<a"]);
			});

			it("keeps following what a super watched", () => {
				const target = folder("a");
				let changes!: string[];
				const Super = define({ __properties: BINDINGS[0][1] }, (it) => {
					it._target = target;
					changes = changesOf(it.GetPropertyChangedSignal("Name"));
				});
				const child = define().new()._inherit(Super);
				target.Name = "b";
				settle();
				child._target = folder("c");
				expectSame(changes, ["b<a", "c<b"]);
			});
		});
	}
};
