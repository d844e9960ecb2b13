/** While the ownership checks are on, this knows when each object was made and each Instance entered the game. */
import { unchanged } from "../class/levels";
import { userFrames } from "../core/errors";
import { type Table, weakMap } from "../core/tables";

export interface Age {
	readonly frame: number;
	/** Its place among objects. */
	readonly order: number;
	/** Its place among arrivals in the game. An object learns it only when the events before it have run. */
	arrival?: number;
	/** Whether a framework made it, and so owns it. */
	isManaged?: boolean;
}

interface Recording {
	readonly connections: RBXScriptConnection[];
	readonly objects: Map<Table, Age>;
	/** Not weak: Roblox may drop a weak key while its Instance lives. Each goes as it leaves the game. */
	readonly instances: Map<Instance, Age>;
	/** Its handler runs in step with the engine's events, whether they are Immediate or Deferred. */
	readonly marker: BindableEvent;
	readonly marked: Array<() => void>;
}

/** The age of what was there before the checks were switched on. */
const ANCIENT: Age = { frame: -1, order: 0, arrival: 0 };

export const checks: { recording?: Recording } = {};

let frame = 0;
let count = 0;

function nextNumber(): number {
	count += 1;
	return count;
}

function onFrame(): void {
	frame += 1;
}

function startRecording(): void {
	const marker = new Instance("BindableEvent");
	const recording: Recording = { connections: [], objects: weakMap("k"), instances: new Map(), marker, marked: [] };
	const { connections, instances, marked } = recording;
	checks.recording = recording;
	function on(signal: RBXScriptSignal, handler: (instance: Instance) => void): void {
		const connection = signal.Connect(handler as () => void);
		connections.push(connection);
	}

	for (const instance of game.GetDescendants()) instances.set(instance, ANCIENT);
	on(game.DescendantAdded, (instance) => {
		const order = nextNumber();
		instances.set(instance, { frame, order, arrival: order });
	});
	on(game.DescendantRemoving, (instance) => {
		instances.delete(instance);
	});
	on(marker.Event, () => marked.remove(0)!());
	// Waiting threads resume between these two, and only the second fires outside a running game.
	const runService = game.GetService("RunService");
	on(runService.Stepped, onFrame);
	on(runService.Heartbeat, onFrame);
}

function stopRecording(): void {
	if (checks.recording !== undefined) for (const connection of checks.recording.connections) connection.Disconnect();
	checks.recording = undefined;
}

export function checkOwnership(enabled: unknown): void {
	if (enabled === false || enabled === undefined) {
		stopRecording();
	} else if (checks.recording === undefined) {
		table.clear(unchanged);
		// Where there is no game, the checks stay off.
		const [started] = pcall(startRecording);
		if (!started) stopRecording();
	}
}

export function checkOwnershipInStudio(): void {
	const [hasGame, isStudio] = pcall(() => game.GetService("RunService").IsStudio());
	checkOwnership(hasGame && isStudio);
}

/** Calls back once the engine's events so far have run: at once in Immediate mode, later in the frame in Deferred. */
export function afterEvents(callback: () => void): void {
	const recording = checks.recording;
	if (recording === undefined) return;
	recording.marked.push(callback);
	recording.marker.Fire();
}

export function noteBirth(object: Table): void {
	const objects = checks.recording!.objects;
	if (objects.has(object)) return;
	const age: Age = { frame, order: nextNumber() };
	objects.set(object, age);
	afterEvents(() => {
		age.arrival = nextNumber();
	});
}

/** A roblox-ts object that was not made by `new` was made by a framework, as Flamework makes its services. */
export function noteMaker(object: Table, owner: Table, depth: number): void {
	const create = rawget(owner, "new");
	for (const caller of userFrames(depth)) if (caller.callback === create) return;
	checks.recording!.objects.get(object)!.isManaged = true;
}

/** An object that was made while the checks were off counts as older than any that was not. */
export function objectAge(object: Table): Age {
	return (checks.recording && checks.recording.objects.get(object)) ?? ANCIENT;
}

export function isKnown(age: Age): boolean {
	return age !== ANCIENT;
}

/** Nil for an Instance that is not in the game, or whose arrival has not been reported yet. */
export function instanceAge(instance: Instance): Age | undefined {
	return checks.recording && checks.recording.instances.get(instance);
}
