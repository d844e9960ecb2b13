/** What is left after Destroy of an object that has `UsableAfterDestroy`. */
import { chooseAccess } from "../access/access";
import { shapeOf } from "../class/cache";
import { destroyedShapeOf } from "../class/derive";
import type { Shape } from "../class/shape";
import { createState } from "../core/state";
import { isFrozen, withMetatable } from "../core/tables";
import { checks } from "../diagnostics/ages";
import { checkDestroyedAgain, noteLateMarks } from "../diagnostics/late-stores";
import { leaks, untrack } from "../diagnostics/leaks";
import { runCheck } from "../diagnostics/run-check";
import type { DestroyState } from "./job";
import { moveTrash } from "./slots";
import { forgetTrash, type HolderState, markedItems } from "./trash";

interface DestroyedShape extends Shape {
	/** The shape of an empty class of the same name. */
	lateShape?: Shape;
}

/** A second Destroy cleans nothing. The checks warn if the object has gained something that needed cleaning. */
export function destroyUsableAgain(state: HolderState): void {
	if (!checks.recording) return;
	if (state.trash) noteLateMarks(state.object, markedItems(state)[0]);
	runCheck(checkDestroyedAgain, state);
}

/**
 * Cleans what was marked after Destroy. The trash is moved to a new, empty object, which is then destroyed, so the
 * usual order and rules apply.
 */
function cleanLate(state: HolderState, trash: defined[]): void {
	if (state.trash !== trash) return;
	if (checks.recording) noteLateMarks(state.object, markedItems(state)[0]);
	const shape: DestroyedShape = state.shape;
	shape.lateShape ??= shapeOf({ __classname: shape.name });
	const holder = createState(new Map(), shape.lateShape) as HolderState;
	moveTrash(state, holder, false);
	forgetTrash(state);
	(holder.object as unknown as Instance).Destroy();
}

/** Ends the Destroy of an object that stays usable. It keeps its fields, and gets a State with no trash and no job. */
export function leaveUsable(state: DestroyState): void {
	const object = state.object;
	if (leaks.recorded) untrack(object);
	// A `table.clone` of the object shares the old State, and has not been destroyed, so the old State is left as it
	// is.
	const kept = isFrozen(object) ? state : table.clone(state);
	if (kept !== state) withMetatable(object, kept);
	forgetTrash(kept);
	kept.job = undefined;
	kept.unnamedValues = undefined;
	kept.partlyOwned = undefined;
	kept.shape = destroyedShapeOf(state.shape);
	kept.cleanLate = cleanLate;
	chooseAccess(kept);
}
