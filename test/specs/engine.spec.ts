import { expectSame, throwOnPurpose } from "../support/checks";
import { capture, connection, isDeferred, isDestroyedInstance, settle, sleeper } from "../support/probes";
import { newModel, runInScript } from "../support/scripts";

/** The engine behaviour that the library relies on. In Studio, these check the headless layer's claims. */
export = () => {
	it("locks the parent, disconnects and destroys children on Destroy, and leaves properties readable", () => {
		const part = new Instance("Part", new Instance("Folder"));
		const child = new Instance("Folder", part);
		const touched = part.Touched.Connect(() => {});
		part.Name = "Kept";
		expect(isDestroyedInstance(new Instance("Part"))).to.equal(false);
		part.Destroy();
		settle();
		expectSame(
			[isDestroyedInstance(part), isDestroyedInstance(child), touched.Connected, part.Name],
			[true, true, false, "Kept"],
		);
		expect(() => part.Destroy()).never.to.throw();
	});

	it("refuses to destroy a service or the terrain", () => {
		const workspace = game.GetService("Workspace");
		expect(() => game.GetService("ReplicatedStorage").Destroy()).to.throw();
		expect(() => workspace.Terrain.Destroy()).to.throw();
	});

	it("fires Destroying before removal when Immediate, and after it when Deferred", () => {
		const part = new Instance("Part", new Instance("Folder"));
		const hadParent: boolean[] = [];
		part.Destroying.Connect(() => hadParent.push(part.Parent !== undefined));
		part.Destroy();
		expect(hadParent.size()).to.equal(isDeferred() ? 0 : 1);
		settle();
		expectSame(hadParent, [!isDeferred()]);
	});

	it("drops a queued handler on Disconnect, and lets it run after Destroy", () => {
		const ran: string[] = [];
		const event = new Instance("BindableEvent");
		const dropped = event.Event.Connect(() => ran.push("dropped"));
		event.Event.Connect(() => ran.push("kept"));
		event.Fire();
		dropped.Disconnect();
		event.Destroy();
		settle();
		ran.sort();
		expectSame(ran, isDeferred() ? ["kept"] : ["dropped", "kept"]);
	});

	it("gives each handler its own thread, and isolates its errors", () => {
		const threads = new Set([coroutine.running()]);
		const event = new Instance("BindableEvent");
		for (const _ of $range(1, 2)) {
			event.Event.Connect(() => {
				threads.add(coroutine.running());
				throwOnPurpose();
			});
		}
		event.Fire();
		settle();
		expect(threads.size()).to.equal(3);
	});

	it("has one change signal for a property, with no arguments, silent for an equal value", () => {
		const part = new Instance("Part");
		const counts: number[] = [];
		const signal = part.GetPropertyChangedSignal("Transparency");
		expect(part.GetPropertyChangedSignal("Transparency")).to.equal(signal);
		signal.Connect((...args: defined[]) => counts.push(args.size()));
		part.Transparency = 0.5;
		part.Transparency = 0.5;
		settle();
		expectSame(counts, [0]);
		expect(() => part.GetPropertyChangedSignal("Nope" as never)).to.throw();
	});

	it("throws for unknown members and wrong types, and reads a child by name", () => {
		const part = new Instance("Part");
		const loose = (value: unknown) => value as Record<string, unknown>;
		for (const value of [part, part.Touched, connection()]) {
			expect(() => loose(value).Nope).to.throw();
			expect(() => (loose(value).Nope = 1)).to.throw();
		}
		expect(() => (loose(part).Color = "red")).to.throw();
		expect(() => (loose(part).GetChildren as Callback)({})).to.throw();
		const child = new Instance("Folder", part);
		expect(loose(part).Folder).to.equal(child);
	});

	it("cancels a suspended or dead thread", () => {
		const thread = sleeper();
		task.cancel(thread);
		expect(coroutine.status(thread)).to.equal("dead");
		expect(() => task.cancel(thread)).never.to.throw();
	});

	it("resumes deferred threads before delayed ones, and those by their time", () => {
		const order: string[] = [];
		task.delay(0.2, () => order.push("late"));
		task.delay(0.1, () => order.push("soon"));
		task.defer(() => order.push("deferred"));
		task.spawn(() => order.push("now"));
		expect(task.wait(0.3) > 0.25).to.equal(true);
		expectSame(order, ["now", "deferred", "soon", "late"]);
	});

	it("reports what enters and leaves the game, with its descendants, but not a move within it", () => {
		const log: string[] = [];
		const model = new Instance("Model");
		const part = new Instance("Part", model);
		const note = (label: string) => (instance: Instance) => instance === part && log.push(label);
		const conns = [
			game.DescendantAdded.Connect(note("added")),
			game.DescendantRemoving.Connect(note("removing")),
			part.AncestryChanged.Connect((moved, parent) => log.push(`${moved} to ${parent}`)),
		];
		for (const parent of ["Workspace", "ReplicatedStorage", false] as const) {
			model.Parent = parent ? game.GetService(parent) : undefined;
			settle();
		}
		for (const conn of conns) conn.Disconnect();
		expectSame(log, ["added", "Model to Workspace", "Model to ReplicatedStorage", "removing", "Model to nil"]);
	});

	it("reports a changed attribute, and a tag on an Instance in the game", () => {
		const log: string[] = [];
		const [part, tags] = [new Instance("Part"), game.GetService("CollectionService")];
		part.GetAttributeChangedSignal("Health").Connect(() => log.push("attribute"));
		tags.GetInstanceAddedSignal("Spec").Once(() => log.push("tagged"));
		tags.GetInstanceRemovedSignal("Spec").Once(() => log.push("untagged"));
		part.AddTag("Spec");
		for (const _ of $range(1, 2)) part.SetAttribute("Health", 1);
		settle();
		part.Parent = game.GetService("Workspace");
		settle();
		part.Destroy();
		settle();
		expectSame(log, ["attribute", "tagged", "untagged"]);
	});

	it("tags the Instance that CollectionService is given, and not the service", () => {
		const [part, tags] = [new Instance("Part"), game.GetService("CollectionService")];
		tags.AddTag(part, "Spec");
		expectSame([part.HasTag("Spec"), tags.HasTag(part, "Spec"), tags.HasTag(part, "Other")], [true, true, false]);
		tags.RemoveTag(part, "Spec");
		expect(part.HasTag("Spec")).to.equal(false);
	});

	it("refuses Destroy inside the same Instance's change of parent, with a warning and no error", () => {
		const [folder, part] = [new Instance("Folder"), new Instance("Part")];
		folder.ChildAdded.Connect((child) => child.Destroy());
		const { warnings } = capture(() => (part.Parent = folder));
		expectSame([warnings.size(), isDestroyedInstance(part)], isDeferred() ? [0, true] : [1, false]);
	});

	it("answers to lowercase aliases, and keeps a Part's Size above zero", () => {
		const part = new Instance("Part");
		const loose = part as unknown as Record<string, unknown>;
		expectSame([typeOf(loose.children), loose.name], ["function", "Part"]);
		expect(() => (loose.children = {})).to.throw();
		expect(() => (loose.name = "Crate")).to.throw();
		part.Size = new Vector3(0, 1, 1);
		expect(part.Size.X).to.be.near(0.001, 1e-4);
	});

	it("names its types", () => {
		const part = new Instance("Part");
		const names = [typeOf(part), typeOf(part.Touched), typeOf(connection())];
		expectSame(names, ["Instance", "RBXScriptSignal", "RBXScriptConnection"]);
	});

	it("ends a destroyed script's threads and connections, and no other script's", () => {
		const [model, event, log] = [newModel(), new Instance("BindableEvent"), new Array<string>()];
		let conn!: RBXScriptConnection;
		event.Event.Connect(() => task.delay(0, () => log.push("another's handler")));
		runInScript(model, () => {
			conn = event.Event.Connect(() => task.delay(0, () => log.push("handler")));
			task.delay(0.1, () => log.push("delayed"));
			event.Fire();
			task.defer(() => log.push("deferred"));
			model.Destroy();
			log.push("went on");
			task.wait();
			log.push("resumed");
		});
		task.wait(0.2);
		expectSame([log, conn.Connected], [["went on", "another's handler"], false]);
	});
};
