/** Runs the checks, which must never throw into a game. */
import { compose, type Failure, toFailure } from "../core/errors";
import { messages } from "../core/messages";

/** While `game` has this attribute, a check that throws is reported. The tests set it, and fail on the warning. */
const SHOW_FAILURES = "ClassifyShowCheckFailures";

/** Calls a check, and returns its result, or nil if it threw. */
export function runCheck<Args extends unknown[], Result>(
	check: (...args: Args) => Result,
	...varargs: Args
): Result | undefined {
	const [ok, result] = xpcall(check, toFailure, ...varargs);
	if (ok) return result as Result;
	const [, isShown] = pcall(() => game.GetAttribute(SHOW_FAILURES));
	if (isShown === true)
		warn(compose("Classify", undefined, messages.checkThrew.format((result as Failure).traceback)));
	return undefined;
}
