import { expectOne, expectSame } from "../support/checks";
import { type Subject } from "../support/classes";
import { connection, sleeper } from "../support/probes";
import { warningsOf, withChecks } from "../support/warnings";

export = () => {
	withChecks(beforeEach, afterEach);

	describe("an owned field that is overwritten", () => {
		const OWNED = { __owned: ["_timer"] };
		const kinds: Array<[string, () => thread | RBXScriptConnection, (old: never) => void]> = [
			["thread was waiting", () => task.delay(60, () => {}), task.cancel],
			["connection was live", connection, (old: RBXScriptConnection) => old.Disconnect()],
		];
		for (const [text, create, stop] of kinds) {
			/** Gives the object two values in turn, by `keep`. */
			const twice = (keep: (object: Subject, value: ReturnType<typeof create>) => void) => (object: Subject) => {
				for (const _ of $range(1, 2)) {
					keep(object, create());
					task.wait(0.1);
				}
			};
			const assign = twice((it, value) => (it._timer = value));

			it(`is reported if its ${text}, and comes right with a slot`, () => {
				expectOne(
					warningsOf(assign, OWNED),
					`Race._timer: it was given another value while its ${text}`,
					'_setTrash("_timer"',
				);
				expectSame(
					warningsOf(
						twice((it, value) => (it._timer = it._setTrash("_timer", value))),
						OWNED,
					),
					[],
				);
			});

			it(`is passed over, though its ${text}, if that has ended, is marked or is borrowed`, () => {
				const stopFirst = twice((it, value) => {
					if (it._timer !== undefined) stop(it._timer as never);
					it._timer = value;
				});
				expectSame(warningsOf(stopFirst, OWNED), []);
				expectSame(
					warningsOf(
						twice((it, value) => (it._timer = it._markTrash(value))),
						OWNED,
					),
					[],
				);
				expectSame(warningsOf(assign, { __borrowed: ["_timer"] }), []);
			});
		}

		it("is passed over where the old thread has finished by itself", () => {
			const fill = (it: Subject) => {
				it._timer = task.delay(0.2, () => {});
				task.wait(0.1);
				it._timer = sleeper();
				task.wait(0.2);
			};
			expectSame(warningsOf(fill, OWNED), []);
		});
	});
};
