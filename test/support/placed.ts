// Specs put a copy of this script where they need one, so it imports nothing.
export = {
	/** Calls back with this script on the stack. */
	run: <T>(action: (parent: Instance) => T): [T] => [action(script.Parent!)],
	/** A function that this script defines. */
	method: () => {},
};
