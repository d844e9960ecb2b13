/** Garbage collection, which only the headless run can force in reasonable time. */
export const IS_HEADLESS = game.GetAttribute("Headless") === true;

/** A set that does not keep its members alive. */
export function weakSet(): Set<defined> {
	return setmetatable(new Set<defined>(), { __mode: "k" });
}

/** Allocates until a weak sentinel has gone. */
export function collectOnce(): void {
	const sentinel = weakSet();
	isolated(() => sentinel.add({}));
	while (!sentinel.isEmpty()) table.create(1000);
}

/** Collects several times over, since a cycle may be under way already. */
export function collect(): void {
	for (const _ of $range(1, 3)) collectOnce();
}

/** Runs `action` on a thread of its own, so that none of its values stays behind on the caller's stack. */
export function isolated(action: () => void): void {
	coroutine.wrap(action)();
}

/** The least that the heap holds over a collection, in kilobytes. */
export function heapSize(): number {
	collect();
	let least = gcinfo();
	const sentinel = weakSet();
	isolated(() => sentinel.add({}));
	while (!sentinel.isEmpty()) {
		table.create(100);
		least = math.min(least, gcinfo());
	}
	return least;
}
