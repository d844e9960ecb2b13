/** Switches the ownership checks on and off. */
import { unchanged } from "../class/levels";
import { warnAtCaller } from "../core/errors";
import { messages } from "../core/messages";
import { toText } from "../core/tables";
import { checks, type Recording, startRecording } from "./ages";
import { checkFrame } from "./frame";

export function checkOwnership(mode: unknown): void {
	checks.isAudit = mode === "audit";
	if (mode !== false && mode !== undefined) {
		if (checks.recording) return;
		table.clear(unchanged);
		const [started, thrown] = pcall(startRecording, checkFrame);
		if (started) return;
		// Where there is no `game` at all, as in a unit test under Lune, a warning would be noise. The audit does warn,
		// because its silence would read as a clean result.
		if (game || checks.isAudit) warnAtCaller("Classify", "checkOwnership", messages.checksFailed, toText(thrown));
	}
	const recording = checks.recording as Recording | undefined;
	if (recording) for (const connection of recording.connections) connection.Disconnect();
	checks.recording = undefined;
}

/**
 * Switches the checks on in a Studio play-test. A plugin in edit mode is in Studio too, but the people who use it did
 * not write its classes.
 */
export function checkOwnershipInPlayTest(): void {
	const [hasGame, isPlayTest] = pcall(() => {
		const runService = game.GetService("RunService");
		return runService.IsStudio() && runService.IsRunning();
	});
	checkOwnership(hasGame && isPlayTest);
}
