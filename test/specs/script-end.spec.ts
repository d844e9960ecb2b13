import Classify from "@rbxts/classify";
import { expectSame } from "../support/checks";
import { make } from "../support/classes";
import { counts, item, settle } from "../support/probes";
import { newModel, runInScript } from "../support/scripts";

export = () => {
	it("leaves late trash to the next mark, by any script", () => {
		const [object, model, items] = [make({ UsableAfterDestroy: true }), newModel(), [item(), item()]];
		object.Destroy();
		runInScript(model, () => {
			object._markTrash(items[0]);
			model.Destroy();
		});
		expectSame(counts(items), [0, 0]);
		object._markTrash(items[1]);
		settle();
		expectSame(counts(items), [1, 1]);
	});

	it("leaves its handlers connected to our signals, unless an object that goes with the script marks them", () => {
		const [event, model, log] = [new Classify.Event(), newModel(), new Array<string>()];
		const listener = make({});
		listener._destroyWith(model);
		runInScript(model, () => {
			event.Connect(() => log.push("bare"));
			listener._markTrash(event.Connect(() => log.push("marked")));
		});
		model.Destroy();
		settle();
		event.Fire();
		expectSame(log, ["bare"]);
	});

	it("never resumes a handler that yielded in a fire of its own", () => {
		const [event, model, log] = [new Classify.Event(), newModel(), new Array<string>()];
		event.Connect(() => {
			log.push("began");
			task.wait(0.1);
			log.push("resumed");
		});
		runInScript(model, () => event.Fire());
		model.Destroy();
		task.wait(0.2);
		expectSame(log, ["began"]);
	});
};
