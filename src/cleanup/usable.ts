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

/** A second Destroy cleans nothing, which the checks say if there is something to clean. */
export function destroyUsableAgain(state: HolderState): void {
	if (!checks.recording) return;
	if (state.trash) noteLateMarks(state.object, markedItems(state)[0]);
	runCheck(checkDestroyedAgain, state);
}

/** Hands the trash to a new object that has nothing else, and destroys that, so that it goes as any trash does. */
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

/** Leaves the object its fields, and a State that has no more to do with this Destroy. */
export function leaveUsable(state: DestroyState): void {
	const object = state.object;
	if (leaks.recorded) untrack(object);
	// A clone of the object has the old State too, and has not been destroyed.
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
