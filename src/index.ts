import { withMetatable } from "./core/tables";
import { getLeakReport, printLeakReport, trackLeaks } from "./diagnostics/leaks";
import { checkOwnership, checkOwnershipInPlayTest } from "./diagnostics/switch";
import { construct } from "./object/construct";
import { isA } from "./object/is-a";
import { fields, installMethods } from "./object/methods";
import { setClass } from "./object/set-class";
import { createEvent } from "./signals/signal";
import { createBase, mixin } from "./typescript/base";
import { borrowed, owned, property } from "./typescript/decorators";
import type * as Types from "./types";

installMethods();
checkOwnershipInPlayTest();

const members: Record<keyof Types.Library, unknown> = {
	setClass,
	isA,
	fields,
	Event: table.freeze({ new: createEvent }),
	Base: createBase(),
	mixin,
	property,
	borrowed,
	owned,
	checkOwnership,
	trackLeaks,
	getLeakReport,
	printLeakReport,
};

/** Gives a class custom properties, inheritance, and a `Destroy` that cleans up what its objects hold. */
const Classify = table.freeze(withMetatable(members, { __call: construct })) as unknown as Types.Library;

// eslint-disable-next-line roblox-ts/no-namespace-merging -- it holds only types, so nothing is emitted
declare namespace Classify {
	/** An object of a class that extends `Classify.Base`. */
	type Base = Types.Base;
	/** The built-in members of an object that `Classify(Class)` made. */
	type Object = Types.Members;
	/** What `Classify(Class)` makes: the class's members and properties, and the built-in members. */
	type Of<Class> = Types.Of<Class>;
	/** How one property, of type `T`, is read and written on an object of type `Self`. */
	type Handlers<Self, T> = Types.Handlers<Self, T>;
	/** The type of a class's `__properties`. */
	type Properties<Self> = Types.Properties<Self>;
	/** Fires with the new value and the old one when a property or field changes. */
	type Signal<T> = Types.Signal<T>;
	/** Fires once, while the object is being destroyed. */
	type DestroyingSignal = Types.DestroyingSignal;
	/** An event that a class fires itself. */
	type Event<Values extends unknown[] = []> = Types.OwnEvent<Values>;
	/** What a signal's `Connect` returns. */
	type Connection = Types.Connection;
	/** Something that an object can clean. */
	type Trash = Types.Trash;
	/** One line of the leak report. */
	type LeakRow = Types.LeakRow;
}

export = Classify;
