--!strict
-- A link between a signal and a handler.
export type Connection = {
	Connected: boolean,
	Disconnect: (self: any) -> (),
	Destroy: (self: any) -> (),
}

-- A Connection, or for an Instance an RBXScriptConnection, which has no Destroy. The indexer lets it pass as the first:
-- overloads would tell them apart, but refuse an owner of type any.
type OwnerConnection = { Connected: boolean, Disconnect: (self: any) -> (), [string]: any }

-- Fires with the new value and the old one when a property or field changes.
export type Signal<T> = {
	Connect: (self: any, handler: (value: T, old: T) -> ()) -> Connection,
	Once: (self: any, handler: (value: T, old: T) -> ()) -> Connection,
	Wait: (self: any) -> (T, T),
}

-- Fires once, while the object is being destroyed and is still whole.
export type DestroyingSignal = {
	Connect: (self: any, handler: () -> ()) -> Connection,
	Once: (self: any, handler: () -> ()) -> Connection,
	Wait: (self: any) -> (),
}

-- An event that its holder fires. In a field, it is destroyed with the object.
export type Event<T...> = {
	Connect: (self: any, handler: (T...) -> ()) -> Connection,
	Once: (self: any, handler: (T...) -> ()) -> Connection,
	Wait: (self: any) -> T...,
	Fire: (self: any, T...) -> (),
	DisconnectAll: (self: any) -> (),
	Destroy: (self: any) -> (),
}

type Method = (any) -> ...any

-- Something that an object can clean.
export type Trash =
	Instance
	| RBXScriptConnection
	| thread
	| Object
	| Connection
	| (() -> ...any)
	| { Destroy: Method }
	| { destroy: Method }
	| { Disconnect: Method }
	| { disconnect: Method }
	| { cancel: Method, getStatus: Method }

-- What the methods take. The solvers refuse some good objects and lists as Trash, so any table passes.
type TrashLike = Instance | RBXScriptConnection | thread | (() -> ...any) | {}

-- How one property, of type T, is read and written on an object of type Self. None may yield.
export type Handlers<Self, T = any> = {
	get: ((self: Self) -> T)?,
	set: ((self: Self, value: T) -> ())?,
	internal: string?,
	bind: string?,
	target: ((self: Self) -> any)?,
	bindTarget: (string | (self: Self) -> any)?,
	bindAttribute: (string | (self: Self) -> Instance?)?,
	dependsOn: { string }?,
	onRead: ((self: Self) -> ())?,
	onWrite: ((self: Self, value: T) -> ())?,
	default: T?,
	coerce: ((self: Self, value: T) -> T)?,
}

-- The type of a class's __properties. A string is short for { internal = string }.
export type Properties<Self> = { [string]: Handlers<Self> | string }

-- The built-in members of an object.
export type Object = {
	ClassName: string,
	Destroyed: boolean,
	SelfCleaningEnabled: boolean,
	UsableAfterDestroy: boolean,

	Destroy: (self: any, ...any) -> (),
	GetDestroyingSignal: (self: any) -> DestroyingSignal,
	GetPropertyChangedSignal: (self: any, name: string) -> Signal<any>,
	ObserveProperty: (self: any, name: string, callback: (value: any, old: any) -> ()) -> Connection,

	_destroyWhenRemoved: (self: any, instance: Instance) -> Connection,
	_destroyWith: (self: any, owner: Instance | { Destroyed: boolean }) -> OwnerConnection,
	_extend: (self: any, super: any, ...any) -> any,
	_inherit: (self: any, super: any, overwriteChild: boolean?, ...any) -> any,
	_markTrash: <T>(self: any, item: T & TrashLike, method: string?) -> T,
	_notifyChanged: (self: any, name: string, force: boolean?) -> (),
	_printClassData: (self: any) -> (),
	_protect: (self: any, key: string | { string }, ...string) -> (),
	_redirectNullKeys: (self: any, target: any) -> (),
	_setTrash: <T>(self: any, name: any, item: (T & TrashLike)?, method: string?) -> T,
	_takeTrash: (self: any, name: any) -> any,
}

-- One line of the leak report.
export type LeakRow = {
	className: string,
	site: string,
	alive: number,
	abandoned: number,
}

-- A function type and a table type, because the old solver cannot infer through a generic __call.
-- The call gives `any` so that a constructor can say what it builds: `local self: Lamp = Classify(Lamp)`.
type Library = ((class: {}, lite: boolean?) -> any) & {
	setClass: <O, C>(object: O, class: C) -> O & C & Object,
	fields: (object: {}) -> { [any]: any },
	Event: { new: () -> Event<...any> },
	Base: {},
	mixin: (parent: {}) -> {},
	borrowed: (class: {}, name: string) -> (),
	owned: (class: {}, name: string) -> (),
	checkOwnership: (mode: boolean | "audit") -> (),
	property: (handlers: Handlers<any> | string) -> (class: {}, name: string) -> (),
	isA: (value: unknown, class: {}) -> boolean,
	trackLeaks: (enabled: boolean) -> (),
	getLeakReport: () -> { LeakRow },
	printLeakReport: () -> (),
}

return nil
