import { settle } from "./probes";

/** A model in the Workspace that will hold a script, as a Tool or a character does. */
export function newModel(name = "Sword"): Model {
	const model = new Instance("Model");
	[model.Name, model.Parent] = [name, game.GetService("Workspace")];
	return model;
}

/** A script that does nothing until it is in the Workspace, and then calls `action` if there is one. */
export function newScript(action?: () => void): Instance {
	const runner = script.Parent!.FindFirstChild("runner")!.Clone();
	const actions = _G as Map<Instance, () => void>;
	if (!action) return runner;
	actions.set(runner, () => {
		actions.delete(runner);
		action();
	});
	return runner;
}

/** Runs `action` in a script of its own, which ends when `model` is destroyed. */
export function runInScript(model: Instance, action: () => void): void {
	newScript(action).Parent = model;
	settle();
}
