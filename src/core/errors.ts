import { toText } from "./tables";

// The whole library is one script, so its name tells our stack frames from the user's.
const [OWN_SCRIPT] = debug.info(1, "s");

/** The first stack level from `start` on that is the user's code, counted as the caller counts levels. */
export function userLevel(start: number): number {
	let level = start;
	while (true) {
		const [source] = debug.info(level + 1, "s");
		if (source !== OWN_SCRIPT && source !== "[C]") return level;
		level += 1;
	}
}

function compose(className: string, key: unknown, message: string): string {
	return key === undefined ? `${className}: ${message}` : `${className}.${toText(key)}: ${message}`;
}

/** Throws an error that points at the user's line, however deep in the library it is raised. */
export function fail(className: string, key: unknown, message: string): never {
	error(compose(className, key, message), userLevel(1));
}

/** Warns, with the user's line in front as an error would have it. */
export function caution(className: string, key: unknown, message: string): void {
	const [source, line] = debug.info(userLevel(1), "sl");
	const place = source === undefined ? "" : `${source}:${line}: `;
	warn(place + compose(className, key, message));
}

/** A caught error, and where it was thrown. */
export interface Failure {
	readonly thrown: unknown;
	readonly traceback: string;
}

/** The error handler for `xpcall`. */
export function toFailure(thrown: unknown): Failure {
	return { thrown, traceback: debug.traceback(toText(thrown), 2) };
}
