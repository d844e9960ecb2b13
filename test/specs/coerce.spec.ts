import { expectRefusal, expectSame, throwOnPurpose } from "../support/checks";
import { fieldsOf, setClass, SUBCLASSINGS, type Subject, WAYS } from "../support/classes";
import { changesOf, settle } from "../support/probes";

const upTo = (limit: number) => (_: Subject, value: unknown) => math.clamp(value as number, 0, limit);

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			const oven = (Heat: object) => define({ __classname: "Oven", __properties: { Heat } }).new();

			it("decides what is stored, and the other handlers and the listeners see only that", () => {
				const log: defined[] = [];
				const note = (_: Subject, value: unknown) => log.push(value!);
				for (const more of [{}, { internal: "_heat" }, { internal: "_heat", onWrite: note, set: note }]) {
					const object = oven({ ...more, coerce: upTo(100) });
					object.Heat = -5;
					const heard = changesOf(object.GetPropertyChangedSignal("Heat"));
					object.Heat = 150;
					object.Heat = 200;
					expectSame([object.Heat, heard], [100, ["100<0"]]);
				}
				expectSame(log, [0, 0, 100, 100, 100, 100]);
			});

			it("tells the listeners of a write-only property its result", () => {
				const object = oven({ set: () => {}, coerce: upTo(100) });
				const heard = changesOf(object.GetPropertyChangedSignal("Heat"));
				object.Heat = 150;
				expectSame(heard, ["100<nil"]);
			});

			it("is not called for nil or for the default, and may return nil", () => {
				const object = oven({
					default: 500,
					coerce: (_: Subject, value: unknown) => ((value as number) > 0 ? value : undefined),
				});
				object.Heat = 5;
				object.Heat = -1;
				expect(object.Heat).to.equal(500);
				object.Heat = undefined;
				expect(oven({ default: 500, bindAttribute: "_part", coerce: upTo(100) }).Heat).to.equal(500);
			});

			it("is applied to a bound value as it is read, and writes nothing back", () => {
				const [object, part] = [oven({ bindAttribute: "_part", coerce: upTo(100) }), new Instance("Part")];
				object._part = part;
				const heard = changesOf(object.GetPropertyChangedSignal("Heat"));
				for (const value of [150, 300]) {
					part.SetAttribute("Heat", value);
					settle();
				}
				expectSame([object.Heat, part.GetAttribute("Heat"), heard], [100, 300, ["100<nil"]]);
			});

			it("cancels the write by throwing, or by returning nothing, which is an error", () => {
				const refusing = oven({ coerce: () => throwOnPurpose() });
				expect(() => (refusing.Heat = 1)).to.throw("boom");
				const forgetful = oven({ internal: "_heat", coerce: () => {} });
				expectRefusal(() => (forgetful.Heat = 1), "Oven.Heat: its coerce returned nothing");
				expectSame([fieldsOf(refusing), fieldsOf(forgetful)], [{}, {}]);
			});

			it("is an error at the first object where it is no function", () => {
				expect(() => oven({ coerce: 100 })).to.throw("Oven.Heat.coerce: got 100. Use a function");
			});

			it("may destroy the object, and leaves a getter read-only", () => {
				const object = oven({ coerce: (it: Subject, value: unknown) => [value, it.Destroy()][0] });
				object.Heat = 1;
				expect(object.Destroyed).to.equal(true);
				expect(() => (oven({ get: () => 1, coerce: upTo(100) }).Heat = 1)).to.throw("read-only");
			});

			it("is applied to a field that setClass finds, before any setter can read it", () => {
				let seen: unknown;
				const Oven = define({
					__properties: {
						A: { set: (it: Subject) => (seen = it._heat) },
						Heat: { internal: "_heat", coerce: upTo(100) },
					},
				});
				expectSame([setClass({ A: 1, Heat: 150 }, Oven).Heat, seen], [100, 100]);
			});

			for (const [name, subclass] of SUBCLASSINGS) {
				it(`is replaced by a subclass's, which keeps the default and the field, by ${name}`, () => {
					const Oven = define({
						__properties: { Heat: { internal: "_heat", default: 20, coerce: upTo(100) } },
					});
					const kiln = subclass(Oven, { __properties: { Heat: { coerce: upTo(900) } } });
					expect(kiln.Heat).to.equal(20);
					kiln.Heat = 1000;
					expectSame(fieldsOf(kiln), { _heat: 900 });
				});
			}

			it("settles at once where two objects are tied both ways", () => {
				const [a, b] = [oven({ coerce: upTo(100) }), oven({ coerce: upTo(100) })];
				const heard = changesOf(a.GetPropertyChangedSignal("Heat"));
				a.GetPropertyChangedSignal("Heat").Connect((value) => (b.Heat = value));
				b.GetPropertyChangedSignal("Heat").Connect((value) => (a.Heat = value));
				a.Heat = 150;
				expectSame([heard, b.Heat], [["100<nil"], 100]);
			});
		});
	}
};
