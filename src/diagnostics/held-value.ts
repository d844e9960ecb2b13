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

/** Something cleanable in an undeclared field, or in a record of an owned table. */
export interface HeldValue {
	readonly key: unknown;
	/** For a part of a record, its key there. */
	part?: string;
	readonly value: unknown;
	readonly method: Method;
	readonly noun: string;
	/** Whether the sweep would clean it, if the sweep is on. */
	readonly isSweepable: boolean;
	/** For an Instance, its full name and its ancestors. */
	place?: string;
	readonly ancestors: Instance[];
	isOutside?: boolean;
	/** Why it looks borrowed, where that had to be asked before it was cleaned. */
	evidence?: Evidence;
	/**
	 * These are filled in after the cleaning: whether the value was cleaned, and if not, which of the things in it were
	 * left.
	 */
	isCleaned?: boolean;
	readonly left: Map<defined, Part>;
	/** Whether paths own some parts of the field, so that only the rest can be left. */
	hasPaths?: boolean;
	/** Whether anything that was left is a part of a record. One part may be borrowed although another is owned. */
	hasRecords?: boolean;
}
