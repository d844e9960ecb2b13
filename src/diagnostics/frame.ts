/** What the checks do at the end of each frame. The objects take turns, so that a frame's work has a bound. */
import { isDestroyed, usableObject } from "../core/state";
import { type Table, type Weak, weakly } from "../core/tables";
import type { ObjectAge } from "./ages";
import { endRound, FIELDS_PER_FRAME, scanFields } from "./field-scans";
import { checkLateStores } from "./late-stores";
import { runCheck } from "./run-check";
import { checkListeners } from "./stale-listeners";
import { scanTables } from "./table-scans";

/** One kind of work that is done on each object in turn. */
interface Rotation {
	/** Returns about how many fields or entries it read. */
	readonly visit: (object: Table) => number;
	/** The object that had the last turn. */
	last: Weak<Table>;
}

function visitFields(object: Table): number {
	if (!rawequal(usableObject(object), object)) return 0;
	if (isDestroyed(object)) return checkLateStores(object);
	const count = scanFields(object);
	return count + checkListeners(object);
}

const fieldRotation: Rotation = { visit: visitFields, last: {} };

// Tables have their own turns, so that a few large ones do not hold up the checks of every object's fields.
const tableRotation: Rotation = { visit: scanTables, last: {} };

/** Gives objects their turns until this frame's share of work is done. Returns whether it reached the last object. */
function takeTurns(rotation: Rotation, objects: Map<Table, ObjectAge>): boolean {
	const last = rotation.last.value;
	let object = last && objects.has(last) ? last : undefined;
	// The turns are listed before any runs: a getter that the checks read may make objects, and so change `objects`.
	const turns: Table[] = [];
	while (turns.size() < FIELDS_PER_FRAME) {
		[object] = next(objects, object);
		if (object === undefined) break;
		turns.push(object);
	}
	let work = 0;
	for (const turn of turns) {
		work += 1 + (runCheck(rotation.visit, turn) ?? 0);
		if (work < FIELDS_PER_FRAME) continue;
		rotation.last = weakly(turn);
		return false;
	}
	rotation.last = {};
	return true;
}

export function checkFrame(objects: Map<Table, ObjectAge>): void {
	if (takeTurns(fieldRotation, objects)) endRound();
	takeTurns(tableRotation, objects);
}
