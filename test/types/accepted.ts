/** What must compile. */
import Classify from "@rbxts/classify";
import { exactly } from "./exactly";

class Walker {
	constructor(public readonly speed = 1) {}
}

export abstract class Lamp extends Classify.Base {
	private readonly bulb = new Instance("Part");
	private late?: Part;
	private on = false;

	@Classify.property({ bindTarget: "bulb" })
	public Color!: Color3;

	@Classify.property({ bindTarget: "late" })
	public Size?: Vector3;

	@Classify.property({ bindTarget: (lamp) => lamp.late })
	public Name!: string;

	@Classify.property({ bind: "Transparency", target: (lamp) => lamp.bulb })
	public Dimness!: number;

	@Classify.property({
		internal: "on",
		set: (lamp, on) => {
			exactly<Lamp>()(lamp);
			exactly<boolean>()(on);
		},
	})
	public On = true;

	@Classify.property({ internal: "undeclared", onWrite: (_, mode) => exactly<"dim" | "bright">()(mode) })
	public Mode: "dim" | "bright" = "dim";

	@Classify.property({ internal: "stats.watts" })
	protected Watts!: number;

	@Classify.property({ get: (lamp) => (lamp.on ? "lit" : "dark") })
	public readonly State!: "lit" | "dark";

	public static __properties: Classify.Properties<Lamp> = {
		Dimness: { get: (lamp) => lamp.bulb.Transparency },
		On: "on",
	};

	constructor() {
		super();
		exactly<Part>()(this._markTrash(this.bulb));
		this._markTrash([this.bulb, () => {}, task.spawn(() => {}), Promise.resolve(1), { destroy() {} }, this]);
		this._markTrash(this.ObserveProperty("On", (on) => (this.on = on)));
		exactly<thread>()(
			this._setTrash(
				"timer",
				task.spawn(() => {}),
			),
		);
		this._setTrash("timer");
		this._destroyWith(this.bulb).Disconnect();
		this._destroyWith(Classify({}));
		this._notifyChanged("State");
		this._protect("bulb");
		exactly<number>()(this._extend(Walker, 2).speed as number);
		this._inherit({ new: () => ({ size: 1 }) }).size += 1;
	}

	protected override _onDestroy(reason?: string): void {
		print(reason);
	}
}

export class Box<T> extends Classify.Base {
	@Classify.property({ internal: "_value" })
	public Value!: T;
}

declare const lamp: Lamp;
exactly<Classify.Signal<Color3>>()(lamp.GetPropertyChangedSignal("Color"));
lamp.ObserveProperty("On", (on, old) => {
	exactly<boolean>()(on);
	exactly<boolean | undefined>()(old);
});
const [color] = lamp.GetPropertyChangedSignal("Color").Wait();
exactly<Color3>()(color);
export const asRobloxConnection: RBXScriptConnection = lamp.GetDestroyingSignal().Once(() => {});
export const asBase: Classify.Base = lamp;

declare const value: unknown;
if (Classify.isA(value, Lamp)) exactly<Lamp>()(value);
exactly<Classify.LeakRow[]>()(Classify.getLeakReport());

const Door = {
	_width: 4,
	__properties: { Width: "_width" as const, Label: { get: () => "door" } },
	open() {
		return true;
	},
};
const door = Classify(Door);
exactly<number>()(door.Width);
exactly<string>()(door.Label);
exactly<boolean>()(door.open());
door._markTrash(door.GetPropertyChangedSignal("Width").Connect((width) => exactly<number>()(width)));
exactly<number>()(Classify(Door, true).Width);
export const withFields = Classify(Door) as Classify.Of<typeof Door> & { part: Part };
