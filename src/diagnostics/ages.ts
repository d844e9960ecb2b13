/** While the ownership checks are on, this knows when each object was made and each Instance entered the game. */
import type { LevelInfo } from "../class/levels";
import { callingFunctions, userFrames } from "../core/errors";
import { joined, type Table, type Weak, weakly, weakMap } from "../core/tables";
import { scriptName } from "./names";
import { runCheck } from "./run-check";
import { CALLER_DEPTH, callingScripts } from "./scripts";

export interface Age {
	readonly frame: number;
	/**
	 * Orders the things of one frame. For an object, its number among all objects. For an Instance, how many objects
	 * had been made when it entered the game.
	 */
	readonly order: number;
	/**
	 * For an Instance: whether it may have entered the game before the last of those objects after all, and the frame
	 * in which it left.
	 */
	readonly isUnsure?: boolean;
	leftAt?: number;
	/** For an Instance, its number among all those that have entered the game. */
	readonly arrival?: number;
	/**
	 * For a script, its full name when it entered the game. Stack traces keep that name even after the script moves.
	 */
	readonly place?: string;
}

export interface ObjectAge extends Age {
	/**
	 * The thread that made the object, until its constructor is seen to have finished, and the frame in which that was
	 * seen.
	 */
	maker?: Weak<thread>;
	completeAt?: number;
	/** The scripts that were on the stack as it was made. */
	readonly scripts?: string[];
	/** The functions that were on the stack as it was made. */
	readonly callers?: Map<unknown, true>;
	/** Whether it is a roblox-ts object, and whether a framework such as Flamework made it, and so is its owner. */
	isRobloxTs?: boolean;
	isManaged?: boolean;
	/**
	 * The frame of the last scan of its fields. `since` has, for each value in them, the frame of the last scan that
	 * did not find that value.
	 */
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
	/**
	 * The Instances in the game. This is not weak, because Roblox may drop a weak key while its Instance lives. An
	 * Instance that leaves moves to `departed`, which is weak.
	 */
	readonly instances: Map<Instance, Age>;
	readonly departed: Map<Instance, Age>;
	/** What `afterEvents` has not yet called, each with the frame in which it was asked for. */
	readonly waiting: Map<() => void, number>;
	/**
	 * Moves an Instance of our own. Its event arrives in order with the game's `DescendantAdded` events in every signal
	 * mode, which shows whether an Instance or an object came first.
	 */
	readonly moveMarker: () => void;
	readonly onHeartbeat: (objects: Map<Table, ObjectAge>) => void;
}

/** The age of what was there before the checks were switched on. */
const BEFORE_CHECKS: ObjectAge = { frame: -1, order: 0, completeAt: -1, scannedAt: -1 };

/**
 * `recording` is set while the checks are on. `frame` goes up twice in each real frame: at `Stepped` and at
 * `Heartbeat`.
 */
export const checks: { recording?: Recording; isAudit?: boolean; frame: number } = { frame: 0 };

// The marker is moved once for each object that is made. These count all the objects, those that were made before this
// frame, and those whose marker event has arrived.
let [objectsMade, madeBeforeThisFrame, announcedSoFar] = [0, 0, 0];

/**
 * The frame in which the checks last started again. Instances that a constructor made just before that went unseen, so
 * the objects of that frame are given no age, rather than be taken for younger than those Instances.
 */
let restartedAt: number | undefined;

let arrivals = 0;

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
	// The count catches up here, in case the engine has dropped one of the marker's events.
	announcedSoFar = math.max(announcedSoFar, madeBeforeThisFrame);
	madeBeforeThisFrame = objectsMade;
	for (const [callback, frame] of table.clone(waiting)) if (frame + 1 < checks.frame) callback();
}

function onArrival(instances: Map<Instance, Age>, instance: Instance | undefined): void {
	// A sandboxed script gets nil for an Instance that is outside its sandbox.
	if (!instance || instances.get(instance)) return;
	// In Immediate mode, another script's handler may have seen this Instance, or one of its relatives, and made an
	// object for it before our handler runs. The Instance would then wrongly look younger than that object.
	const maker = lastMaker && lastMaker.value;
	const isUnsure = lastMaker !== undefined && (maker === undefined || coroutine.status(maker) !== "normal");
	arrivals += 1;
	const age = { frame: checks.frame, order: announcedSoFar, isUnsure, arrival: arrivals };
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

/** Starts the checks. It throws where there is no `game`. `onHeartbeat` runs at the end of each frame. */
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
		// An Instance that did not arrive while the checks were on was in the game before them.
		const age = instances.get(instance) ?? BEFORE_CHECKS;
		instances.delete(instance);
		recording.departed.set(instance, {
			frame: age.frame,
			order: age.order,
			arrival: age.arrival,
			leftAt: checks.frame,
		});
	});
	on(marker.AncestryChanged, onMarker);
	// Waiting threads resume between `Stepped` and `Heartbeat`, so the frame is counted at both. Only `Heartbeat` fires
	// in edit mode.
	on(runService.Stepped, () => onFrame(recording));
	on(runService.Heartbeat, () => {
		onFrame(recording);
		onHeartbeat(recording.objects);
	});
	// The marker is moved once now, with no object. Whether its event arrives at once tells if signals are Immediate or
	// Deferred.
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

/**
 * Nil for an Instance that has not been seen to enter or leave the game. An Instance that Destroy cleans leaves it, and
 * so has an age afterwards.
 */
export function instanceAge(instance: Instance): Age | undefined {
	const recording = checks.recording;
	return recording && (recording.instances.get(instance) ?? recording.departed.get(instance));
}
