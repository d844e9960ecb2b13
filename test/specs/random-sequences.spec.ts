import { expectText } from "../support/checks";
import { IS_HEADLESS } from "../support/memory";
import { capture } from "../support/probes";
import { Sequence } from "../support/sequence";

export = () => {
	it("cleans each owned item once, touches nothing else, and leaves no connection", () => {
		const firstSeed = (game.GetAttribute("FUZZ_SEED") as number | undefined) ?? 1;
		// Studio waits for real frames.
		const runs = (game.GetAttribute("FUZZ_RUNS") as number | undefined) ?? (IS_HEADLESS ? 2000 : 50);
		expect(firstSeed >= 1 && runs >= 1).to.equal(true);

		for (const seed of $range(firstSeed, firstSeed + runs - 1)) {
			const sequence = new Sequence(seed);
			const [ok, problem] = pcall(() => {
				for (const warning of capture(() => sequence.run()).warnings) expectText(warning, "(on purpose)");
			});
			if (!ok)
				throw `${problem}\nRepeat it with FUZZ_SEED=${seed} FUZZ_RUNS=1. The steps:\n${sequence.log.join("\n")}`;
		}
	});
};
