/** Hides the fields that a watcher must hear about: Luau runs `__newindex` only for an absent key. */
import { hideField } from "../core/fields";
import type { Reader, State, Watcher } from "../core/model";
import { isDestroyed } from "../core/state";

export function intercept(state: State, watcher: Watcher, key: unknown): void {
	watcher.intercepted.add(key);
	const value = rawget(state.object, key);
	if (value === undefined) return;
	hideField(state, key, value);
	rawset(state.object, key, undefined);
}

/**
 * Finds the fields that a target function depends on, by running it with every field hidden and noting
 * which it reads. Those stay hidden, and the rest go back.
 */
export function interceptDependencies(state: State, watcher: Watcher, target: Reader): Set<unknown> {
	const object = state.object;
	const moved: defined[] = [];
	for (const [key, value] of pairs(object)) {
		moved.push(key as defined);
		hideField(state, key, value);
		rawset(object, key, undefined);
	}

	const reads = new Set<unknown>();
	const outerReads = watcher.reads;
	watcher.reads = reads;
	pcall(target, object);
	watcher.reads = outerReads;
	if (isDestroyed(object)) return reads;

	for (const key of moved) {
		if (watcher.intercepted.has(key)) continue;
		if (rawget(object, key) === undefined) rawset(object, key, state.hidden!.get(key));
		state.hidden!.delete(key);
	}
	for (const key of reads) intercept(state, watcher, key);
	return reads;
}
