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

export class Crate<T, I extends BasePart> extends Classify.Base {
	@Classify.owned private readonly spares = new Array<T>();
	@Classify.borrowed private part!: I;
	private value!: T;
	private secret = 1;

	public readonly Opened = new Classify.Event<[by: Player, times?: number]>();
	public readonly Shut = new Classify.Event();

	@Classify.property({ internal: "value" })
	public Value!: T;

	@Classify.property("value")
	public Same!: T;

	@Classify.borrowed
	@Classify.property("_target")
	public Target?: Model;

	@Classify.property({ bindTarget: "part" })
	public Color!: Color3;

	@Classify.property({ bind: "Transparency", target: (crate) => crate.part })
	public Dimness!: number;

	@Classify.property({ bindAttribute: "part" })
	public Health!: number;

	@Classify.property({
		get: (crate) => crate.Health / crate.secret,
		dependsOn: ["Health", "secret", "value", "part.Size"],
	})
	public readonly Fraction!: number;

	constructor(
		@Classify.borrowed private readonly holder: Model,
		tween: Tween,
	) {
		super();
		this.ObserveProperty("secret", (secret) => (this.secret = secret + 1));
		this.GetPropertyChangedSignal("secret").Connect((secret, old) => print(secret - old));
		this._notifyChanged("spares", true);
		exactly<Tween>()(this._markTrash(tween, "Cancel"));
		this._markTrash([tween], "Pause");
		this._setTrash("tween", tween, "Cancel");
		this._markTrash(new Array<Part>()).push(new Instance("Part"));
		this._markTrash(new Set<Part>()).clear();
		this._markTrash(new Map<Player, Part>()).clear();
		exactly<Tween>()(this._markTrash({ tween, stop: () => {}, loop: task.spawn(() => {}) }).tween);
		this._markTrash<Record<string, Part>>({}).door = new Instance("Part");
		this._markTrash({} as Partial<Record<"left" | "right", RBXScriptConnection>>);
		this._markTrash({} as Limbs);
		this._markTrash([tween, undefined]);
		this._markTrash({ opening: tween, closing: tween }, "Cancel");
		this._markTrash(new Map([["opening", tween]]), "Cancel");
		this._markTrash(this.Shut);
		this._protect("a", "b");
		this._protect(["a"]);
		this._destroyWhenRemoved(this.holder).Disconnect();
		this.Opened.Connect((by) => exactly<Player>()(by));
		this.Shut.Fire();
	}
}

declare const crate: Crate<string, Part>;
export const asEvent: Classify.Event<[by: Player, times?: number]> = crate.Opened;
export const promises = [Promise.fromEvent(crate.GetDestroyingSignal()), Promise.fromEvent(crate.Shut)];
exactly<Promise<Color3>>()(Promise.fromEvent(crate.GetPropertyChangedSignal("Color")));
exactly<number | undefined>()(Classify.fields(crate).Health);
exactly<unknown>()(Classify.fields(crate).secret);

const heavyDoor = Classify.setClass(Classify(Door), { weight: 9 });
exactly<number>()(heavyDoor.weight + heavyDoor.Width);
heavyDoor._markTrash(() => {});
Classify.setClass(crate, { weight: 9 })._markTrash(() => {});
exactly<number>()(Classify.setClass({ size: 1 }, Door).size);

class Holder<T> {
	public static readonly limit = 3;
	constructor(protected readonly held: T) {}
	public destroy(): void {}
}

export class Mixed extends Classify.mixin(Holder<Part>) {
	@Classify.property({ bindTarget: "held" })
	public Color!: Color3;

	constructor() {
		super(new Instance("Part"));
		this._markTrash(this.held.Touched.Connect(() => this.Destroy()));
		this.ObserveProperty("Color", (color) => (this.held.Color = color));
	}

	public override destroy(): void {
		super.destroy();
	}

	protected override _onDestroy(): void {}
}
export const mixedAsBase: Classify.Base = new Mixed();
export const limit: number = Mixed.limit;

// What the overloads and the newer handlers must not get in the way of.
const levelHandlers: Classify.Handlers<Levelled, number> = { get: () => 1 };

export class Levelled extends Classify.Base {
	@Classify.property(levelHandlers)
	public Level!: number;
}

export class Overriding<T = number> extends Classify.Base {
	public override GetPropertyChangedSignal<K extends keyof this & string>(name: K): Classify.Signal<this[K]> {
		return super.GetPropertyChangedSignal(name);
	}

	public override ObserveProperty<K extends keyof this & string>(
		name: K,
		callback: (value: this[K], old: this[K] | undefined) => void,
	): Classify.Connection {
		return super.ObserveProperty(name, callback);
	}

	public relay(signal: Classify.Signal<T>, destroying: Classify.DestroyingSignal, handler: (...values: []) => void) {
		signal.Connect((value: T, old: T) => print(value, old));
		destroying.Connect(handler);
		destroying.Connect((...values) => print(values));
		[new Instance("Part")].forEach((part) => this._markTrash(part));
	}

	protected override _markTrash<Item extends Classify.Trash | ReadonlyArray<Classify.Trash>>(item: Item): Item {
		return super._markTrash(item);
	}

	protected override _setTrash<Item extends Classify.Trash | undefined = undefined>(
		name: defined,
		item?: Item,
	): Item {
		return super._setTrash(name, item);
	}

	protected override _protect(key: string): void {
		super._protect(key);
	}

	protected override _notifyChanged(name: keyof this & string): void {
		super._notifyChanged(name);
	}
}

interface Limbs {
	arm: Part;
	leg?: Part;
}

export class Station extends Classify.Base {
	@Classify.owned("*.plate", "*.timer") public readonly orders = new Array<{ plate: Part; timer: thread }>();
	@Classify.property({ default: 0, coerce: (station, heat) => math.clamp(heat, 0, station.Limit) })
	public Heat!: number;
	@Classify.property({ default: 100 }) public Limit!: number;
	@Classify.property({ default: "open", coerce: (_, state) => state }) public State!: "open" | "shut";
	@Classify.property({ default: [] }) public Menu!: string[];
	@Classify.property({ coerce: (_, name) => (name.size() > 0 ? name : undefined) }) public Owner?: string;
	constructor(@Classify.owned("*.plate") public readonly trays: Array<{ plate: Part }>) {
		super();
	}
}
Classify({ __properties: { Heat: { default: 0 } } }).Heat += 1;
