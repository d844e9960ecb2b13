/** Mistakes. Each must be a compile error, on the line after its comment. */
import Classify from "@rbxts/classify";

class Walker {
	constructor(public readonly speed: number) {}
}

class Lamp extends Classify.Base {
	private readonly bulb = new Instance("Part");
	private on = false;

	// @ts-expect-error the getter gives another type
	@Classify.property({ get: () => "red" })
	public A!: Color3;

	// @ts-expect-error the setter takes another type
	@Classify.property({ set: (_, value: string) => print(value) })
	public B!: number;

	// @ts-expect-error onWrite takes another type
	@Classify.property({ internal: "_c", onWrite: (_, value: string) => print(value) })
	public C!: number;

	// @ts-expect-error the internal field has another type
	@Classify.property({ internal: "on" })
	public D!: number;

	// @ts-expect-error the target's member has another type
	@Classify.property({ bindTarget: "bulb" })
	public Color!: number;

	// @ts-expect-error the target has no such member
	@Classify.property({ bindTarget: "bulb" })
	public Colour!: Color3;

	// @ts-expect-error the function's target has a member of another type
	@Classify.property({ bindTarget: (lamp) => lamp.bulb })
	public Size!: number;

	// @ts-expect-error the bound member has another type
	@Classify.property({ bind: "Name", target: (lamp) => lamp.bulb })
	public E!: number;

	// @ts-expect-error there is no such handler
	@Classify.property({ getter: () => 1 })
	public F!: number;

	// @ts-expect-error the handler takes another class
	@Classify.property({ get: (walker: Walker) => walker.speed })
	public G!: number;

	// @ts-expect-error the short form's field has another type
	@Classify.property("on")
	public H!: number;

	// @ts-expect-error there is no such dependency
	@Classify.property({ get: () => 1, dependsOn: ["on", "Helth"] })
	public I!: number;

	// @ts-expect-error there is no such first step
	@Classify.property({ get: () => 1, dependsOn: ["blub.Size"] })
	public Path!: number;

	// @ts-expect-error only an Instance has attributes
	@Classify.property({ bindAttribute: "on" })
	public J!: number;

	// @ts-expect-error the static table is checked too
	public static __properties: Classify.Properties<Lamp> = { G: { get: () => "text" } };

	public mistakes(): void {
		// @ts-expect-error a number cannot be cleaned
		this._markTrash(5);
		// @ts-expect-error nor can a table with no cleanup method
		this._markTrash({ size: 1 });
		// @ts-expect-error nor a list with one
		this._markTrash([this.bulb, "text"]);
		// @ts-expect-error nor a record with one
		this._markTrash({ bulb: this.bulb, name: "text" });
		// @ts-expect-error nor an object whose method has to be named
		this._markTrash(new Root());
		// @ts-expect-error the record's items have no such method
		this._markTrash({ bulb: this.bulb }, "Cancel");
		// @ts-expect-error nor a signal
		this._markTrash(this.bulb.Touched);
		// @ts-expect-error a slot takes one item
		this._setTrash("slot", [this.bulb]);
		// @ts-expect-error there is no such property
		this._notifyChanged("Nope");
		// @ts-expect-error nor from inside the class
		this.ObserveProperty("Nope", () => {});
		// @ts-expect-error a private field's signal is typed too
		this.ObserveProperty("on", (on: string) => print(on));
		// @ts-expect-error the item has no such method
		this._markTrash(this.bulb, "Cancel");
		// @ts-expect-error only an Instance can leave the game
		this._destroyWhenRemoved(this);
		// @ts-expect-error the event carries a number
		new Classify.Event<[amount: number]>().Fire("text");
		// @ts-expect-error only the object fires a property's signal
		this.GetPropertyChangedSignal("A").Fire();
		// @ts-expect-error an owner is an Instance or an object
		this._destroyWith({});
		// @ts-expect-error the super's constructor takes a number
		this._extend(Walker, "fast");
		// @ts-expect-error and needs it
		this._inherit(Walker);
	}
}

const lamp = new Lamp();
// @ts-expect-error there is no such property
lamp.GetPropertyChangedSignal("Nope");
// @ts-expect-error there is no such property
lamp.ObserveProperty("Nope", () => {});
// @ts-expect-error the signal carries a Color3
lamp.GetPropertyChangedSignal("A").Connect((value: string) => print(value));
// @ts-expect-error it is protected
lamp._markTrash(() => {});
// @ts-expect-error it is read-only
lamp.Destroyed = true;
// @ts-expect-error Base is abstract
new Classify.Base();

// @ts-expect-error a class is a table
Classify(5);
// @ts-expect-error the class has no such member
Classify({ size: 1 }).width = 2;
// @ts-expect-error a lite object has no methods
Classify({}, true).Destroy();

export class Runner extends Classify.mixin(Walker) {
	constructor() {
		// @ts-expect-error the parent's constructor takes a number
		super("fast");
	}
}
// @ts-expect-error it is protected in a mixin too
new Runner()._markTrash(() => {});

class Root {
	public unmount(): void {}
}

export class Station extends Classify.Base {
	// @ts-expect-error the default has another type
	@Classify.property({ default: "hot" }) public Heat!: number;
	// @ts-expect-error coerce must return a number
	@Classify.property({ coerce: (_, price) => tostring(price) }) public Price!: number;
	// @ts-expect-error coerce must return something
	@Classify.property({ coerce: () => {} }) public Size!: number;
	// @ts-expect-error a path is a string
	@Classify.owned(1) public readonly orders = [];
}
