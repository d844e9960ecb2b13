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

export abstract class Managed<I extends Instance = Part, A = object> extends Classify.mixin(BaseComponent)<A, I> {}

export abstract class Cautious extends Classify.Base {
	public override SelfCleaningEnabled = false;
}

export abstract class Lending extends Classify.Base {
	public static __borrowed = ["target"];
}

export abstract class Lasting extends Classify.Base {
	public override UsableAfterDestroy = true;
}

// The shapes of Charm's and Reflex's functions.
type Cleanup = () => void;
export declare function subscribe<T>(atom: () => T, listener: (state: T) => void): Cleanup;
export declare function react(callback: () => void): Cleanup;
export declare function computed<T>(selector: () => T): () => T;
export declare function debounce(callback: () => void): () => void;
export declare const store: { subscribe(listener: () => void): () => void };

export const MISTYPED = { bindTarget: "gui2" } as const;
