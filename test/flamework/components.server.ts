// A Flamework component that uses Classify.mixin, with its guards, its attributes and its tag.
import { BaseComponent, Component, type Components } from "@flamework/components";
import { Dependency, Flamework, type OnStart, Service } from "@flamework/core";
import Classify from "@rbxts/classify";

@Service()
class Sounds extends Classify.Base {}

interface Attributes {
	Speed: number;
}

abstract class Managed<A, I extends Instance> extends Classify.mixin(BaseComponent)<A, I> {}

// Flamework's transformer writes no instance guard where `extends` is followed by a call.
@Component({ instanceGuard: Flamework.createGuard<Part>() })
class Direct extends Classify.mixin(BaseComponent<Attributes, Part>) {}

@Component({ tag: "Door", warningTimeout: 0 })
class Door extends Managed<Attributes, Part> implements OnStart {
	private readonly light = new Instance("PointLight", this.instance);

	@Classify.property({ bindTarget: "instance" })
	public Transparency!: number;

	constructor(@Classify.borrowed public readonly sounds: Sounds) {
		super();
	}

	public onStart(): void {
		print(`${this.instance} starts at speed ${this.attributes.Speed}, with a ${this.light}`);
		this.onAttributeChanged("Speed", (speed) => print(`speed ${speed}`));
		this.GetPropertyChangedSignal("Transparency").Connect((value) => print(`transparency ${value}`));
	}

	public slowDown(): void {
		this.attributes.Speed -= 1;
	}

	protected override _onDestroy(): void {
		print(`${this.instance} ends`);
	}
}

function place(className: "Part" | "Folder", name: string, speed: number | string): Instance {
	const instance = new Instance(className, game.GetService("Workspace"));
	instance.Name = name;
	instance.SetAttribute("Speed", speed);
	return instance;
}

const front = place("Part", "Front", 3) as Part;
task.wait();
Flamework.ignite();
const components = Dependency<Components>();
front.AddTag("Door");
task.wait(); //> Front starts at speed 3, with a PointLight

const door = components.getComponent<Door>(front)!;
front.Transparency = 0.5;
task.wait(); //> transparency 0.5
door.slowDown();
task.wait(); //> speed 2
front.SetAttribute("Speed", "fast");
task.wait();
print(door.attributes.Speed); //> 2

front.RemoveTag("Door");
task.wait(); //> Front ends
print(door.Destroyed, front.Parent, front.GetChildren().size(), Dependency<Sounds>().Destroyed); //> true Workspace 0 false

// The guards still refuse the wrong kind of Instance, and the wrong type of attribute.
for (const wrong of [place("Folder", "Folder", 1), place("Part", "Slow", "slow")]) {
	const [addedDoor] = pcall(() => components.addComponent<Door>(wrong));
	const [addedDirect] = pcall(() => components.addComponent<Direct>(wrong));
	print(addedDoor, addedDirect);
}
//> false false
//> false false

const direct = components.addComponent<Direct>(place("Part", "Spare", 1));
components.removeComponent<Direct>(direct.instance);
print(direct.Destroyed, direct.instance.Parent); //> true Workspace

// One that destroys itself leaves Flamework able to go on, and to remove it.
const back = place("Part", "Back", 1);
back.AddTag("Door");
task.wait(); //> Back starts at speed 1, with a PointLight
components.getComponent<Door>(back)!.Destroy(); //> Back ends
back.SetAttribute("Speed", 5);
task.wait();
back.Destroy();
task.wait();
print(components.getAllComponents<Door>().size()); //> 0
