import Classify from "@rbxts/classify";
import { expectRefusal, expectSame, expectText, throwOnPurpose } from "../support/checks";
import { call } from "../support/classes";
import { capture, isDestroyedInstance, item, changesOf } from "../support/probes";

/** How Flamework makes an object: it fills some fields, and then calls the constructor. */
function inject<T>(owner: new (...args: never[]) => T, fields: object): T {
	call(setmetatable(fields, owner as never), "constructor");
	return fields as T;
}

export = () => {
	let log: string[];
	beforeEach(() => (log = []));

	class Component {
		public static readonly limit = 3;
		public instance!: Part;
		public readonly handlers = item();
		constructor(public readonly label = "none") {}
		public describe(): string {
			return this.label;
		}
		public destroy(): void {
			log.push("base");
		}
	}

	class Door extends Classify.mixin(Component) {
		public readonly hinge = new Instance("Part");

		@Classify.property({ bindTarget: "instance" })
		public Transparency!: number;

		protected override _onDestroy(): void {
			log.push("door");
		}
	}

	class Gate extends Door {
		public override destroy(): void {
			log.push("gate");
			super.destroy();
		}
	}

	it("keeps the base's constructor, methods and statics, and instanceof for every ancestor", () => {
		const gate: unknown = new Gate("east");
		expectSame([(gate as Gate).describe(), (gate as Gate).ClassName, Gate.limit], ["east", "Gate", 3]);
		expectSame(
			[gate instanceof Gate, gate instanceof Door, gate instanceof Component, gate instanceof Classify.Base],
			[true, true, true, true],
		);
		expectSame(
			[Classify.isA(gate, Component), new Component() instanceof Classify.Base, new Door() instanceof Gate],
			[true, false, false],
		);
	});

	it("has properties and signals, cleans its own fields, and leaves the base's to it", () => {
		const door = inject(Door, { instance: new Instance("Part") });
		const [hinge, changes] = [door.hinge, changesOf(door.GetPropertyChangedSignal("Transparency"))];
		door.Transparency = 0.5;
		door.Destroy();
		expectSame(
			[changes, isDestroyedInstance(hinge), isDestroyedInstance(door.instance), door.handlers.cleaned],
			[["0.5<0"], true, false, 0],
		);
		expectRefusal(() => door.hinge, "Door.hinge", "destroyed");
	});

	it("leaves the base's values alone in any other field, unless that is owned", () => {
		class Sign extends Classify.mixin(Component) {
			public readonly model = this.instance;
		}
		class Debris extends Sign {
			@Classify.owned public override readonly model = this.instance;
		}
		const components = [Sign, Debris].map((owner) => inject(owner, { instance: new Instance("Part") }));
		for (const component of components) component.destroy();
		expectSame(
			components.map(({ instance }) => isDestroyedInstance(instance)),
			[false, true],
		);
	});

	it("warns of a hook's error through the lowercase destroy, and throws it through Destroy", () => {
		class Faulty extends Door {
			protected override _onDestroy(): void {
				throwOnPurpose();
			}
		}
		const faulty = new Faulty();
		const { warnings } = capture(() => faulty.destroy());
		expectSame([warnings.size(), log, faulty.Destroyed], [1, ["door", "base"], true]);
		expectText(warnings[0], "Faulty._onDestroy", "on purpose");
		expect(() => new Faulty().Destroy()).to.throw("on purpose");
	});

	it("passes on an error of the base's own destroy", () => {
		class Brittle {
			public destroy(): void {
				throwOnPurpose();
			}
		}
		class Vase extends Classify.mixin(Brittle) {}
		expect(() => new Vase().destroy()).to.throw("on purpose");
	});

	it("runs the base's destroy and ours once, whichever is called, and an override too", () => {
		for (const [owner, expected] of [
			[Door, ["door", "base"]],
			[Gate, ["gate", "door", "base"]],
		] as const) {
			for (const lowercase of [true, false]) {
				const door = new owner();
				log = [];
				if (lowercase) door.destroy();
				door.Destroy();
				door.destroy();
				expectSame([log, door.Destroyed], [expected, true]);
			}
		}
	});

	it("takes a base that spells it Destroy and clears the table, or has none, and is owned like any object", () => {
		class Upper {
			public Destroy(): void {
				log.push("upper");
				table.clear(this);
			}
		}
		class Bare {}
		class First extends Classify.mixin(Upper) {
			public readonly held = item(log);
		}
		class Second extends Classify.mixin(Bare) {
			public readonly first = new First();
		}
		new Second().Destroy();
		expectSame(log, ["upper", "item"]);
	});

	it("leaves the base's own objects alone", () => {
		new Door().Destroy();
		log = [];
		const component = new Component();
		component.destroy();
		component.destroy();
		expectSame([log, Classify.isA(component, Component)], [["base", "base"], false]);
	});

	it("gives back a class that is ours already, and refuses what is not a class", () => {
		expect(Classify.mixin(Door)).to.equal(Door);
		expectRefusal(() => Classify.mixin(5 as never), "Classify.mixin", "a roblox-ts class");
	});

	it("shows its class through getmetatable, with properties, a Destroy, a listener, a redirect or a super", () => {
		class Plain extends Classify.Base {
			public size = 1;
			public change(how: string): void {
				if (how === "watch") this.ObserveProperty("size", () => {});
				if (how === "redirect") this._redirectNullKeys({});
				if (how === "inherit") this._inherit({ new: () => ({}) });
			}
		}
		class WithProperty extends Plain {
			@Classify.property("_level") public Level = 1;
		}
		class WithDestroy extends Plain {
			public override Destroy(): void {}
		}
		const parentOf = (value: unknown) => rawget(getmetatable(value as object), "__index");
		for (const owner of [Plain, WithProperty, WithDestroy]) {
			for (const how of ["nothing", "watch", "redirect", "inherit"]) {
				const object = new owner();
				object.change(how);
				const found = parentOf(object);
				expectSame([found === owner, found === Door, tostring(found)], [true, false, tostring(owner)]);
				expect(rawequal(found, owner) || rawequal(parentOf(found), owner)).to.equal(true);
				// This is `table.clone`, which a protected metatable would refuse.
				expect({ ...object }.size).to.equal(how === "watch" ? undefined : 1);
			}
		}
	});
};
