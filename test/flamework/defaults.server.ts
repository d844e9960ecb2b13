// A default, a coerce and owned paths, on a Flamework component.
import { BaseComponent, Component, type Components } from "@flamework/components";
import { Dependency, Flamework } from "@flamework/core";
import Classify from "@rbxts/classify";

abstract class Managed<A, I extends Instance> extends Classify.mixin(BaseComponent)<A, I> {}

@Component({ tag: "Stall" })
class Stall extends Managed<object, Model> {
	@Classify.owned("*.plate") private readonly orders = new Array<{ customer: Instance; plate: Part }>();

	@Classify.property({ bindAttribute: "instance", default: 10, coerce: (_, price) => math.max(price, 1) })
	public Price!: number;

	public serve(customer: Instance): void {
		this.orders.push({ customer, plate: new Instance("Part", this.instance) });
	}
}

Flamework.ignite();
const workspace = game.GetService("Workspace");
const [plain, priced, customer] = [1, 2, 3].map(() => new Instance("Model", workspace));
priced.SetAttribute("Price", 25);
for (const model of [plain, priced]) model.AddTag("Stall");
task.wait();

const [first, second] = [plain, priced].map((model) => Dependency<Components>().getComponent<Stall>(model)!);
print(first.Price, plain.GetAttribute("Price"), second.Price); //> 10 nil 25
first.Price = -5;
print(plain.GetAttribute("Price")); //> 1

first.serve(customer);
plain.RemoveTag("Stall");
task.wait();
print(plain.GetChildren().size(), customer.Parent); //> 0 Workspace
