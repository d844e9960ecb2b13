/** Garbage collection, which only the headless run can force in reasonable time. */
export const IS_HEADLESS = game.GetAttribute("Headless") === true;

/** A set that does not keep its members alive. */
export function weakSet(): Set<defined> {
	return setmetatable(new Set<defined>(), { __mode: "k" });
}

/** Allocates lists of this length until a weak sentinel has gone. */
export function collectOnce(fillerLength = 1000): void {
	const sentinel = weakSet();
	isolated(() => sentinel.add({}));
	while (!sentinel.isEmpty()) table.create(fillerLength);
}

/** Collects several times over, since a cycle may be under way already. */
export function collect(): void {
	for (const _ of $range(1, 3)) collectOnce();
}

/** Runs `action` on a thread of its own, so that none of its values stays behind on the caller's stack. */
export function isolated(action: () => void): void {
	coroutine.wrap(action)();
}
