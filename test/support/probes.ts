/** Ways to see what happened, using only what Roblox offers. */

export interface Item {
	cleaned: number;
	Destroy(): void;
}

/** A table with Destroy that counts its calls, and adds `label` to `log`. */
export function item(log?: string[], label = "item", onClean?: () => void): Item {
	return {
		cleaned: 0,
		Destroy() {
			this.cleaned += 1;
			log?.push(label);
			onClean?.();
		},
	};
}

/** How many times each item has been cleaned. */
export function counts(items: Item[]): number[] {
	return items.map((it) => it.cleaned);
}

/** A destroyed Instance is the one whose Parent is locked. */
export function isDestroyedInstance(instance: Instance): boolean {
	if (instance.Parent !== undefined) return false;
	const [unlocked] = pcall(() => (instance.Parent = new Instance("Folder")));
	if (unlocked) instance.Parent = undefined;
	return !unlocked;
}

/** Roblox disconnects the connections of an Instance that nobody holds, so this one is held for good. */
const NEVER_FIRED = new Instance("BindableEvent");

export function connection(handler: () => void = () => {}): RBXScriptConnection {
	return NEVER_FIRED.Event.Connect(handler);
}

export function sleeper(): thread {
	return task.spawn(() => coroutine.yield());
}

export function isDeferred(): boolean {
	let ran = false;
	const event = new Instance("BindableEvent");
	event.Event.Connect(() => (ran = true));
	event.Fire();
	return !ran;
}

/** Runs `action` with the headless engine in one of its unusual states. */
export function withEngine<T>(state: "AncestryDeferred" | "EditMode" | "Sandboxed", action: () => T): T {
	game.SetAttribute(state, true);
	const [ok, result] = pcall(action);
	game.SetAttribute(state, undefined);
	if (!ok) error(result, 0);
	return result;
}

/** Lets deferred handlers run. */
export function settle(): void {
	task.wait();
}

/** What `action` printed and warned. */
export function capture(action: () => void): { prints: string[]; warnings: string[] } {
	const output = { prints: new Array<string>(), warnings: new Array<string>() };
	settle();
	const listener = game.GetService("LogService").MessageOut.Connect((text, kind) => {
		if (kind === Enum.MessageType.MessageWarning) output.warnings.push(text);
		if (kind === Enum.MessageType.MessageOutput) output.prints.push(text);
	});
	const [ok, thrown] = pcall(action);
	settle();
	settle();
	listener.Disconnect();
	if (!ok) error(thrown, 0);
	return output;
}

/** The values that a signal fires with, as "new<old". */
export function changesOf(signal: { Connect(handler: (value: unknown, old: unknown) => void): unknown }): string[] {
	const changes: string[] = [];
	signal.Connect((value, old) => changes.push(`${value}<${old}`));
	return changes;
}
