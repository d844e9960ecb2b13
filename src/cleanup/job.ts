import type { Failure } from "../core/errors";
import type { FieldState } from "../core/fields";
import type { Own } from "../core/state";
import type { Arguments } from "../core/tables";
import type { Review } from "../diagnostics/review";
import type { OwnershipState } from "../ownership/declarations";
import type { SignalState } from "../signals/lifecycle";
import type { Task } from "../threads/tasks";
import type { HookRun, HookState } from "./hooks";
import type { RestoringState } from "./restore-metatable";
import type { TrashState } from "./trash";

export type DestroyState = Own<OwnershipState & FieldState & TrashState & HookState & SignalState & RestoringState> & {
	job?: Job;
};

export const enum Step {
	Waiting = "waiting",
	Hooks = "hooks",
	Signal = "signal",
	Rest = "rest",
	Done = "done",
}

/** How far one object's Destroy has got. */
export interface Job extends Task {
	readonly state: DestroyState;
	step: Step;
	/** The items that have been cleaned, or that must be skipped. */
	readonly cleaned: Set<unknown>;
	/** How many entries of the marked trash have been started. */
	started: number;
	/** The item that was started last, or false. */
	item: unknown;
	/** The Classify objects that the last sweep found. */
	objects?: defined[];
	/**
	 * How many of `objects` have been started. It is set only while their cleaning is under way, or was interrupted.
	 */
	startedObjects?: number;

	/** Whether the object had `UsableAfterDestroy` as Destroy began. */
	staysUsable?: true;
	hooks?: HookRun;
	/** The first error of a hook. It is the one that reaches the caller. */
	failure?: Failure;
	review?: Review;
	/** The nested Destroys that were too deep to start. This job goes no further until they have finished. */
	postponed: { readonly jobs: Job[]; finished: number } | false;
	/** The arguments of this Destroy, if it was postponed. */
	args?: Arguments;
	/** Set on the job that is finishing the postponed ones: the job that it is working on now. */
	current?: Job;
}
