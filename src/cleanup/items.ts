/** Cleans what is on an object's trash list and in its fields. After an error it can be started again. */
import { builtins } from "../core/builtins";
import type { Job, State } from "../core/model";
import { liveObject } from "../core/state";
import type { Table } from "../core/tables";
import { cleanAs } from "./clean";
import { kindOf, URGENT } from "./kinds";
import { sweep } from "./sweep";
import { itemOf } from "./trash";

/** The Classify object that an item is, if its Destroy is the built-in one. */
export function asChild(item: unknown): Table | undefined {
	const object = liveObject(item);
	if (object === undefined || object.get("Destroy") !== builtins.get("Destroy")) return undefined;
	return table.isfrozen(object) ? undefined : object;
}

/** The next connection or thread. It stays on the list, where it is skipped as done. */
function takeUrgent(state: State, trash: defined[], from: number): defined | undefined {
	for (const place of $range(from, trash.size() - 1)) {
		const item = itemOf(state, trash[place]);
		if (item === undefined || !URGENT.has(kindOf(item))) continue;
		state.firstUrgent = place + 1;
		return item;
	}
	state.firstUrgent = undefined;
	return undefined;
}

function cleanList(state: State, job: Job, trash: defined[]): Table | undefined {
	const done = job.done;
	while (true) {
		let item = state.firstUrgent !== undefined ? takeUrgent(state, trash, state.firstUrgent) : undefined;
		if (item === undefined) {
			const place = job.cursor;
			item = trash[place];
			if (item === undefined) return undefined;
			job.cursor = place + 1;
			if (state.slots !== undefined) item = itemOf(state, item);
			if (item === undefined) continue;
		}
		if (done.has(item)) continue;
		done.add(item);
		job.item = item;
		if (typeIs(item, "function")) {
			item();
			continue;
		}
		const child = asChild(item);
		if (child !== undefined) return child;
		cleanAs(kindOf(item), item);
	}
}

/** Goes on until nothing is left, or until the next item is a Classify object, which it returns uncleaned. */
export function cleanItems(state: State, job: Job): Table | undefined {
	// Cleaning may mark more trash and fill more fields, so this repeats until a sweep finds nothing new.
	while (true) {
		const trash = state.trash;
		if (trash !== undefined && job.cursor < trash.size()) {
			const child = cleanList(state, job, trash);
			if (child !== undefined) return child;
		}
		if (sweep(state, job, state.object, state.protectedKeys)) continue;
		if (state.hidden !== undefined && sweep(state, job, state.hidden, state.protectedKeys)) continue;
		if (state.orphans !== undefined && sweep(state, job, state.orphans, undefined)) continue;
		return undefined;
	}
}
