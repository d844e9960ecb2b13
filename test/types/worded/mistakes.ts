/** Mistakes whose compile error must have the words in the comment above them. */
import Classify from "@rbxts/classify";

export class Lamp extends Classify.Base {
	private readonly bulb = new Instance("Part");
	private on = false;

	// error: the target has no member Transparancy
	@Classify.property({ bind: "Transparancy", target: (lamp) => lamp.bulb })
	public A!: number;

	// error: the field on has another type than the property
	@Classify.property({ internal: "on" })
	public B!: number;

	// error: the field on has another type than the property
	@Classify.property("on")
	public C!: number;

	// error: the target's Color has another type than the property
	@Classify.property({ bindTarget: "bulb" })
	public Color!: number;

	// error: the class has no property or field Helth
	@Classify.property({ get: () => 1, dependsOn: ["Helth"] })
	public D!: number;
}
