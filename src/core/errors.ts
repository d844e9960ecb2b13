import { isFunction, toText, weakMap } from "./tables";

// The whole library is one script, so its name tells our stack frames from the user's. Stack levels are never counted
// in advance, because inlining changes how many there are.
const [OWN_SCRIPT] = debug.info(1, "s");

function isLibrary(source: string | undefined): boolean {
	return source === OWN_SCRIPT || source === "[C]";
}

/**
 * The full name of the script that defines a function. Nil for the library's own functions, and for any other value.
 */
export function userScriptOf(callback: unknown): string | undefined {
	const source = isFunction(callback) ? debug.info(callback, "s")[0] : undefined;
	return isLibrary(source) ? undefined : source;
}

export interface Frame {
	readonly callback: unknown;
	/** The script and line. */
	readonly place: string;
}

/** The nearest stack frames that are the user's code, `count` at most. */
export function userFrames(count: number): Frame[] {
	const frames: Frame[] = [];
	let level = 1;
	while (frames.size() < count) {
		const [source, line, callback] = debug.info(level, "slf");
		if (source === undefined) break;
		if (!isLibrary(source)) frames.push({ callback, place: `${source}:${line}` });
		level += 1;
	}
	return frames;
}

/** A phrase such as "call at Script:12", which gives the user's nearest line on the stack. Nil if there is none. */
export function atUserLine(noun: string): string | undefined {
	const frame = userFrames(1)[0];
	return frame && `${noun} at ${frame.place}`;
}

/** The full names of the user's scripts among the nearest `depth` stack frames. */
export function userScripts(depth: number): string[] {
	const sources: string[] = [];
	for (const level of $range(1, depth)) {
		const [source] = debug.info(level, "s");
		if (source === undefined) break;
		if (!isLibrary(source) && !sources.includes(source)) sources.push(source);
	}
	return sources;
}

/** The functions among the nearest `depth` stack frames, as weak keys. */
export function callingFunctions(depth: number): Map<unknown, true> {
	const found = weakMap<unknown, true>("k");
	for (const level of $range(1, depth)) {
		const [callback] = debug.info(level, "f");
		if (callback === undefined) break;
		found.set(callback, true);
	}
	return found;
}

export function compose(className: string, key: unknown, message: string): string {
	return key === undefined ? `${className}: ${message}` : `${className}.${toText(key)}: ${message}`;
}

/**
 * Throws an error that points at the user's line, however deep in the library it is raised. `varargs` fill in the
 * message's blanks.
 */
export function fail(className: string, key: unknown, message: string, ...varargs: string[]): never {
	let level = 1;
	while (isLibrary(debug.info(level, "s")[0])) level += 1;
	error(compose(className, key, string.format(message, ...varargs)), level);
}

/** Warns, with the user's line in front as an error would have it. */
export function warnAtCaller(className: string, key: unknown, message: string, ...varargs: string[]): void {
	const frame = userFrames(1)[0];
	const text = compose(className, key, string.format(message, ...varargs));
	warn(frame !== undefined ? `${frame.place}: ${text}` : text);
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
