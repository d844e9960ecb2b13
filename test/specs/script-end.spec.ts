import Classify from "@rbxts/classify";
import { expectOne, expectSame, expectText } from "../support/checks";
import { make, type Members, type Subject } from "../support/classes";
import { capture, counts, item, settle } from "../support/probes";
import { newModel, newScript, runInScript } from "../support/scripts";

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

	describe("the checks", () => {
		const workspace = game.GetService("Workspace");
		afterEach(() => Classify.checkOwnership(false));

		/** The sorted warnings of a script that makes an object and destroys it. The checks come on `when` says. */
		function warningsOf(when: string, fill: (object: Subject, model: Model) => void, members: Members = {}) {
			Classify.checkOwnership(false);
			if (when === "first") Classify.checkOwnership(true);
			const model = newModel();
			const { warnings } = capture(() => {
				if (when === "after the model") Classify.checkOwnership(true);
				runInScript(model, () => {
					Classify.checkOwnership(true);
					const object = make({ __classname: "Sword", ...members });
					fill(object, model);
					object.Destroy();
				});
			});
			model.Destroy();
			return warnings.sort();
		}

		for (const when of ["first", "after the model", "in the script"]) {
			it(`print every warning of an object that ends its own script, when they come on ${when}`, () => {
				const fill = (object: Subject, model: Model) =>
					([object._model, object._bin] = [model, { destroy() {} }]);
				const [left, swept] = warningsOf(when, fill);
				expectText(left, "Sword._bin: Destroy left");
				expectText(swept, "Sword._model: Destroy cleaned");
				expectOne(warningsOf(when, fill, { __owned: ["_model"] }), "Sword._bin: Destroy left");
			});

			it(`know the script's model after it has moved or been renamed, when they come on ${when}`, () => {
				const character = newModel("Character");
				for (const change of [(it: Model) => (it.Name = "Blade"), (it: Model) => (it.Parent = character)]) {
					expectOne(
						warningsOf(when, (object, model) => [change(model), (object._model = model)]),
						"Sword._model: Destroy cleaned",
					);
				}
				character.Destroy();
			});
		}

		it("know a model that arrived, started and was renamed in the object's own frame", () => {
			Classify.checkOwnership(true);
			const { warnings } = capture(() => {
				const model = newModel();
				runInScript(model, () => {
					model.Name = "Blade";
					Classify.setClass({ _model: model }, { __classname: "Sword" }).Destroy();
				});
			});
			expectOne(warnings, "Sword._model: Destroy cleaned Workspace.Blade");
		});

		it("do not take a model that a moved script made for its own, though it has a script of that name", () => {
			Classify.checkOwnership(true);
			const model = newModel();
			const { warnings } = capture(() => {
				runInScript(model, () => {
					model.Name = "Blade";
					const bolt = new Instance("Model");
					newScript().Parent = bolt;
					bolt.Parent = workspace;
					const object = Classify.setClass({ _bolt: bolt }, {});
					task.wait();
					object.Destroy();
				});
			});
			model.Destroy();
			expectSame(warnings, []);
		});

		it("start again after the script that switched them on has ended", () => {
			const [model, pad] = [newModel(), new Instance("Part", workspace)];
			runInScript(model, () => Classify.checkOwnership(true));
			model.Destroy();
			const { warnings } = capture(() => {
				Classify.setClass({ _own: new Instance("Part", workspace) }, {}).Destroy();
				settle();
				Classify.setClass({ _pad: pad }, { __classname: "Lap" }).Destroy();
			});
			expectOne(warnings, "Lap._pad: Destroy cleaned");
		});
	});

	it("lets a handler finish that hands its work to its own script through a BindableEvent", () => {
		const [event, relay, model, log] = [
			new Classify.Event(),
			new Instance("BindableEvent"),
			newModel(),
			new Array<string>(),
		];
		relay.Event.Connect(() => [task.wait(0.1), log.push("resumed")]);
		event.Connect(() => relay.Fire());
		runInScript(model, () => event.Fire());
		model.Destroy();
		task.wait(0.2);
		expectSame(log, ["resumed"]);
	});
};
