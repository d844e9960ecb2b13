/** What the checks note of a value before Destroy cleans anything. Much of it cannot be asked afterwards. */
import type { Method } from "../ownership/kinds";
import type { Part } from "./record-paths";

/** Why a value that Destroy cleaned looks borrowed. Each is the name of its message. */
export const enum Evidence {
	OlderInstance = "cleanedOlder",
	OlderObject = "cleanedOlderObject",
	/** It was in the game, or complete, some frames before the field had it. */
	ExistedBeforeField = "cleanedEarlier",
	HoldsThisObject = "cleanedHolder",
	OwnerOfLink = "cleanedOwner",
	Character = "cleanedCharacter",
}

/** What could be cleaned in an undeclared field, or in a record that an owned field has, as it was before anything was. */
export interface HeldValue {
	readonly key: unknown;
	/** For the second kind, its key in the record. */
	part?: string;
	readonly value: unknown;
	readonly method: Method;
	readonly noun: string;
	/** Whether the sweep takes it, while that is on. */
	readonly isSweepable: boolean;
	/** For an Instance, its full name and its ancestors. */
	place?: string;
	readonly ancestors: Instance[];
	isOutside?: boolean;
	/** Why it looks borrowed, where that cannot be asked once it has been cleaned. */
	evidence?: Evidence;
	/** Afterwards: whether the sweep took it, or else what in it nothing cleaned. */
	isCleaned?: boolean;
	readonly left: Map<defined, Part>;
	/** Whether paths own some parts of the field, so that only the rest can be left. */
	hasPaths?: boolean;
	/** Whether any of that is a record's part, which may be borrowed whatever the other parts are. */
	hasRecords?: boolean;
}
