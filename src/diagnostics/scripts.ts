/** Finds scripts by the full names that a stack has for them. */
import { userScripts } from "../core/errors";

/** How many stack frames are read, so that a deep recursion costs no more. */
export const CALLER_DEPTH = 30;

export function callingScripts(): string[] {
	return userScripts(CALLER_DEPTH);
}

/** The script at a path below `root`. A name on the way may have dots in it. */
export function findScript(root: Instance, path: string): Instance | undefined {
	let name: string | undefined;
	for (const step of path.split(".")) {
		name = name !== undefined ? `${name}.${step}` : step;
		const child = root.FindFirstChild(name);
		if (!child) continue;
		if (name === path) return child.IsA("LuaSourceContainer") ? child : undefined;
		const found = findScript(child, path.sub(name.size() + 2));
		if (found) return found;
	}
	return undefined;
}
