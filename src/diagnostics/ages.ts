/** While the ownership checks are on, this knows when each object was made and each Instance entered the game. */
import type { LevelInfo } from "../class/levels";
import { callingFunctions, userFrames } from "../core/errors";
import { joined, type Table, type Weak, weakly, weakMap } from "../core/tables";
import { scriptName } from "./names";
import { runCheck } from "./run-check";
import { CALLER_DEPTH, callingScripts } from "./scripts";

export interface Age {
	readonly frame: number;
	/** An object's number among objects. For an Instance, how many objects had been made when it arrived. */
	readonly order: number;
	/** For an Instance: whether it may have been there for the last of those objects too, and when it left the game. */
	readonly isUnsure?: boolean;
	leftAt?: number;
	/** For a script, its full name as it arrived. Its stack frames keep that name when it moves. */
	readonly place?: string;
}

export interface ObjectAge extends Age {
	/** The thread that made it, until it is seen to be complete, and the frame in which it was. */
	maker?: Weak<thread>;
	completeAt?: number;
	/** The scripts that were on the stack as it was made. */
	readonly scripts?: string[];
	/** The functions that were on the stack as it was made. */
	readonly callers?: Map<unknown, true>;
	/** Whether it is a roblox-ts object, and whether a framework made it, and so owns it. */
	isRobloxTs?: boolean;
	isManaged?: boolean;
	/** When its fields were last looked at, and for each value in them, the last look that had not found it. */
	scannedAt: number;
	since?: Map<unknown, number>;
	/** The objects that it has given to `_destroyWith`. */
	owners?: Map<Table, true>;
	/** The values that have been seen in the tables that it owns. */
	seenOwned?: Map<unknown, true>;
	/** As `scannedAt` and `since`, for the entries of the tables in its fields. */
	tablesScannedAt?: number;
	inTablesSince?: Map<unknown, number>;
}

export interface Recording {
	readonly connections: RBXScriptConnection[];
	readonly objects: Map<Table, ObjectAge>;
	/** Not weak: Roblox may drop a weak key while its Instance lives. One that leaves is kept only if it is held. */
	readonly instances: Map<Instance, Age>;
	readonly departed: Map<Instance, Age>;
	/** What `afterEvents` has not yet called, each with the frame in which it was asked for. */
	readonly waiting: Map<() => void, number>;
	/** Moves an Instance of our own, which is announced in step with the game's arrivals in any signal mode. */
	readonly moveMarker: () => void;
	readonly onHeartbeat: (objects: Map<Table, ObjectAge>) => void;
}

/** The age of what was there before the checks were switched on. */
const BEFORE_CHECKS: ObjectAge = { frame: -1, order: 0, completeAt: -1, scannedAt: -1 };

/** `frame` goes up twice in each real one. */
export const checks: { recording?: Recording; isAudit?: boolean; frame: number } = { frame: 0 };

// The marker moves once for each object. These count the objects: all of them, those that were made before this
// frame, and those whose move has been announced.
let [objectsMade, madeBeforeThisFrame, announcedSoFar] = [0, 0, 0];

/** The frame in which the checks last started again. What a constructor had made by then went unseen, and is not older. */
let restartedAt: number | undefined;

/** In Immediate mode, the thread that made the last object. */
let lastMaker: Weak<thread> | undefined;

/** Calls back once the engine's events have arrived, or in the next frame if the running script ends before that. */
export function afterEvents(callback: () => void): void {
	const waiting = checks.recording?.waiting ?? new Map<() => void, number>();
	function once(): void {
		if (waiting.delete(once)) runCheck(callback);
	}
	waiting.set(once, checks.frame);
	pcall(task.defer as Callback, once);
}

/** Whether the script that switched the checks on has ended, and taken their connections with it. */
export function haveChecksStopped(): boolean {
	return checks.recording !== undefined && !checks.recording.connections[0].Connected;
}

function onMarker(): void {
	announcedSoFar = math.min(announcedSoFar + 1, objectsMade);
}

function onFrame({ waiting }: Recording): void {
	checks.frame += 1;
	// In case the engine has dropped an event.
	announcedSoFar = math.max(announcedSoFar, madeBeforeThisFrame);
	madeBeforeThisFrame = objectsMade;
	for (const [callback, frame] of table.clone(waiting)) if (frame + 1 < checks.frame) callback();
}

function onArrival(instances: Map<Instance, Age>, instance: Instance | undefined): void {
	// A sandboxed script gets nil for an Instance that is outside its sandbox.
	if (!instance || instances.get(instance)) return;
	// In Immediate mode another handler may have met it, or any of its family, and made an object before this one runs.
	const maker = lastMaker && lastMaker.value;
	const isUnsure = lastMaker !== undefined && (maker === undefined || coroutine.status(maker) !== "normal");
	const age = { frame: checks.frame, order: announcedSoFar, isUnsure };
	for (const member of joined([instance], lastMaker ? instance.GetDescendants() : [])) {
		if (instances.get(member)) continue;
		instances.set(member, member.IsA("LuaSourceContainer") ? { ...age, place: member.GetFullName() } : age);
	}
}

function countCreation(recording: Recording): ObjectAge {
	objectsMade += 1;
	const maker = weakly(coroutine.running());
	const [moved] = pcall(recording.moveMarker);
	if (moved) lastMaker = announcedSoFar === objectsMade ? maker : undefined;
	else onMarker();
	const frame = checks.frame === restartedAt ? BEFORE_CHECKS.frame : checks.frame;
	return {
		frame,
		order: objectsMade,
		scannedAt: frame,
		maker,
		scripts: callingScripts(),
		callers: callingFunctions(CALLER_DEPTH),
	};
}

/** It throws where there is no game. `onHeartbeat` runs at the end of each frame. */
export function startRecording(onHeartbeat: Recording["onHeartbeat"]): void {
	const [marker, holder, runService] = [
		new Instance("Folder"),
		new Instance("Folder"),
		game.GetService("RunService"),
	];
	const recording: Recording = {
		connections: [],
		objects: weakMap("k"),
		instances: new Map(),
		departed: weakMap("k"),
		waiting: new Map(),
		onHeartbeat,
		moveMarker: () => {
			marker.Parent = !marker.Parent ? holder : undefined;
		},
	};
	const { connections, instances } = recording;
	checks.recording = recording;
	function on(signal: RBXScriptSignal, handler: (instance?: Instance) => void): void {
		const connection = signal.Connect(handler);
		connections.push(connection);
	}

	on(game.DescendantAdded, (instance) => onArrival(instances, instance));
	on(game.DescendantRemoving, (instance) => {
		if (!instance) return;
		// One that did not arrive while the checks were on was there before them.
		const age = instances.get(instance) ?? BEFORE_CHECKS;
		instances.delete(instance);
		recording.departed.set(instance, { frame: age.frame, order: age.order, leftAt: checks.frame });
	});
	on(marker.AncestryChanged, onMarker);
	// Waiting threads resume between these two, and only the second fires outside a running game.
	on(runService.Stepped, () => onFrame(recording));
	on(runService.Heartbeat, () => {
		onFrame(recording);
		onHeartbeat(recording.objects);
	});
	// One that is no object's shows the signal mode.
	announcedSoFar = objectsMade;
	countCreation(recording);
}

export function noteCreation(object: Table, levelInfo: LevelInfo): void {
	if (levelInfo.firstUser === undefined)
		for (const frame of userFrames(1)) levelInfo.firstUser = scriptName(frame.callback);
	if (haveChecksStopped() && pcall(startRecording, checks.recording!.onHeartbeat)[0]) restartedAt = checks.frame;
	const recording = checks.recording!;
	if (!recording.objects.get(object)) recording.objects.set(object, countCreation(recording));
}

/** A roblox-ts object that was not made by `new` was made by a framework, as Flamework makes its services. */
export function noteMaker(object: Table, owner: Table, depth: number): void {
	const age = objectAge(object);
	age.isRobloxTs = true;
	const create = rawget(owner, "new");
	for (const caller of userFrames(depth)) if (caller.callback === create) return;
	age.isManaged = true;
}

/** An object that was made while the checks were off counts as older than any that was not. */
export function objectAge(object: Table): ObjectAge {
	return (checks.recording && checks.recording.objects.get(object)) ?? BEFORE_CHECKS;
}

/** Nil for an Instance that has not been reported to arrive or to leave. Whatever Destroy cleans does leave. */
export function instanceAge(instance: Instance): Age | undefined {
	const recording = checks.recording;
	return recording && (recording.instances.get(instance) ?? recording.departed.get(instance));
}
