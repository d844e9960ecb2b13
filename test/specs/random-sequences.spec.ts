import { forEachSeed } from "../support/random";
import { Sequence } from "../support/sequence";

export = () => {
	it("cleans each owned item once, touches nothing else, and leaves no connection", () => {
		forEachSeed((seed) => new Sequence(seed));
	});
};
