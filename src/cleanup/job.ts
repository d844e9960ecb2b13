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
	/** What has been cleaned, or must be passed over. */
	readonly cleaned: Set<unknown>;
	/** How many entries of the marked trash have been started. */
	started: number;
	/** The item that was started last, or false. */
	item: unknown;
	/** The objects of ours that the last sweep found. */
	objects?: defined[];
	/** How many of those have been started, where a postponed or failed one has broken off their cleaning. */
	startedObjects?: number;

	/** Whether the object had `UsableAfterDestroy` as Destroy began. */
	staysUsable?: true;
	hooks?: HookRun;
	/** The first error of a hook. It is the one that reaches the caller. */
	failure?: Failure;
	review?: Review;
	/** The calls inside this one that were nested too deeply to start. It goes no further until they have finished. */
	postponed: { readonly jobs: Job[]; finished: number } | false;
	/** The arguments of such a call. */
	args?: Arguments;
	/** In the deepest job that did start: the one that it is carrying on. */
	current?: Job;
}
