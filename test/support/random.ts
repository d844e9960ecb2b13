import { IS_HEADLESS } from "./memory";

/** A Lehmer generator: the same in Studio and under Lune. */
export class Random {
	constructor(private state: number) {
		for (const _ of $range(1, 3)) this.roll(1);
	}

	/** A whole number below `bound`. */
	protected roll(bound: number): number {
		this.state = (this.state * 48271) % 2147483647;
		return this.state % bound;
	}

	protected pick<T>(choices: T[]): T {
		return choices[this.roll(choices.size())];
	}
}

/** Runs a scenario for each seed. If one throws, the error says how to repeat it, and lists its steps. */
export function forEachSeed(create: (seed: number) => { readonly log: string[]; run(): void }): void {
	const firstSeed = (game.GetAttribute("FUZZ_SEED") as number | undefined) ?? 1;
	// Studio waits for real frames.
	const runs = (game.GetAttribute("FUZZ_RUNS") as number | undefined) ?? (IS_HEADLESS ? 2000 : 50);
	assert(firstSeed >= 1 && runs >= 1, "FUZZ_SEED and FUZZ_RUNS start at 1");

	for (const seed of $range(firstSeed, firstSeed + runs - 1)) {
		const scenario = create(seed);
		const [ok, problem] = pcall(() => scenario.run());
		if (!ok)
			throw `${problem}\nRepeat it with FUZZ_SEED=${seed} FUZZ_RUNS=1. The steps:\n${scenario.log.join("\n")}`;
	}
}
