import Classify from "@rbxts/classify";
import type placed from "./placed";

/** An object on which a spec may read and write any key. */
export type Subject = Classify.Object & Record<string, unknown>;

export interface Members {
	__properties?: Record<string, Classify.Handlers<Subject, never> | Classify.Handlers<Subject, unknown> | string>;
	_onDestroy?: (object: Subject, ...args: unknown[]) => void;
	_onInherit?: (parent: Subject, child: Subject, ...args: unknown[]) => void;
	Destroy?: (object: Subject, ...args: unknown[]) => void;
	[key: string]: unknown;
}

export type Class = Members & { new: (...args: unknown[]) => Subject };
export type Define = (members?: Members, init?: (object: Subject, ...args: unknown[]) => void) => Class;

export function make(owner: object, lite = false): Subject {
	return Classify(owner, lite as false) as unknown as Subject;
}

export function setClass(object: object, owner: object): Subject {
	return Classify.setClass(object, owner) as Subject;
}

/** Another copy of the library, as a game has when two of its packages each bring one. */
export function loadCopy(): typeof Classify {
	const module = game.GetService("ReplicatedStorage").FindFirstChild("Classify") as ModuleScript;
	// eslint-disable-next-line @typescript-eslint/no-require-imports -- Roblox's own
	return require(module.Clone()) as typeof Classify;
}

/** Runs a copy of the script `placed` under this name and parent. */
export function placeScript(name: string, parent: Instance): typeof placed {
	const module = (script.Parent!.FindFirstChild("placed") as ModuleScript).Clone();
	[module.Name, module.Parent] = [name, parent];
	// eslint-disable-next-line @typescript-eslint/no-require-imports -- Roblox's own
	return require(module) as typeof placed;
}

/** A class table whose `new` calls `Classify(Class)`. */
export const defineTable: Define = (members = {}, init) => {
	const owner = members as Class;
	owner.new = (...args) => {
		const object = make(owner);
		init?.(object, ...args);
		return object;
	};
	return owner;
};

/** The same class, as one that extends `Classify.Base`. */
export const defineSubclass: Define = (members = {}, init) => {
	class Unnamed extends Classify.Base {
		constructor(...args: unknown[]) {
			super();
			init?.(this as unknown as Subject, ...args);
		}
	}
	for (const [key, value] of pairs(members)) rawset(Unnamed, key, value);
	return Unnamed as unknown as Class;
};

/** Both ways in, for specs that must hold for each. */
export const WAYS: Array<[string, Define]> = [
	["through Classify(Class)", defineTable],
	["through extends", defineSubclass],
];

/** Calls a method that the spec's types know nothing of. */
export function call(object: object, method: string, ...args: unknown[]): unknown {
	return (object as Record<string, (...args: unknown[]) => unknown>)[method](object, ...args);
}

/** The fields that `for key, value in object` visits. */
export function fieldsOf(object: object): Record<string, unknown> {
	const fields: Record<string, unknown> = {};
	for (const [key, value] of object as Map<string, unknown>) fields[key] = value;
	return fields;
}

/** Each way to make an object of a subclass in Luau. */
export const SUBCLASSINGS: Array<[string, (Super: Class, members: Members) => Subject]> = [
	["setClass", (Super, members) => setClass(Super.new(), members)],
	["_extend", (Super, members) => make(members)._extend(Super)],
	["a metatable", (Super, members) => make(setmetatable(members, { __index: Super as never }))],
	[
		"a metatable and setClass",
		(Super, members) => setClass(Super.new(), setmetatable(members, { __index: Super as never })),
	],
];
