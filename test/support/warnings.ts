import Classify from "@rbxts/classify";
import { defineTable, type Members, type Subject } from "./classes";
import { capture, settle } from "./probes";

/** Has the checks on for each spec of the file that calls it, with a model for their Parts. */
export function withChecks(before: (action: () => void) => void, after: (action: () => void) => void) {
	let rig: Model;
	before(() => {
		Classify.checkOwnership(true);
		rig = new Instance("Model", game.GetService("Workspace"));
		rig.Name = "Rig";
	});
	after(() => {
		Classify.checkOwnership(false);
		rig.Destroy();
	});
	const newPart = (parent: Instance = rig) => new Instance("Part", parent);
	const oldPart = (parent?: Instance) => {
		const part = newPart(parent);
		settle();
		return part;
	};
	return { newPart, oldPart, theRig: () => rig };
}

/** The warnings from making an object of a class called Race, filling it and destroying it. */
export function warningsOf(fill: (object: Subject) => void, members: Members = {}): string[] {
	return capture(() =>
		defineTable({ __classname: "Race", ...members }, fill)
			.new()
			.Destroy(),
	).warnings;
}
