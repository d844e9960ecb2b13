// The rest of the game that the cases are in.
import { BaseComponent } from "@flamework/components";
import Classify from "@rbxts/classify";

export class Wallet extends Classify.Base {
	public coins = 0;
	public readonly Spent = new Classify.Event<[amount: number]>();
	@Classify.borrowed public readonly Reset!: Classify.Event;
}

export class Logger {
	public readonly sink = new Instance("Folder");
}

export abstract class Managed<I extends Instance = Part> extends Classify.mixin(BaseComponent)<object, I> {}

export abstract class Cautious extends Classify.Base {
	public override SelfCleaningEnabled = false;
}

export abstract class Lending extends Classify.Base {
	public static __borrowed = ["target"];
}

export const MISTYPED = { bindTarget: "gui2" } as const;
