--!strict
--- What a signal's `Connect` returns.
export type Connection = {
	--- True until it is disconnected, or its object is destroyed.
	Connected: boolean,
	--- Stops the handler from being called.
	Disconnect: (self: any) -> (),
	--- The same as `Disconnect`, so that a Maid, a Trove or a Janitor can clean it.
	Destroy: (self: any) -> (),
}

-- What `_destroyWith` returns: a Connection, or for an Instance an RBXScriptConnection, which has no Destroy. The indexer
-- lets it pass as a Connection. Overloads would tell the two apart, but would refuse an owner of type any.
type OwnerConnection = { Connected: boolean, Disconnect: (self: any) -> (), [string]: any }

--- Fires with the new value and the old one when a property or field changes.
export type Signal<T> = {
	--- Calls `handler` with the new value and the old one after each change.
	Connect: (self: any, handler: (value: T, old: T) -> ()) -> Connection,
	--- Calls `handler` after the next change only.
	Once: (self: any, handler: (value: T, old: T) -> ()) -> Connection,
	--- Yields until the next change. The thread is cancelled if the object is destroyed first.
	Wait: (self: any) -> (T, T),
}

--- Fires once during Destroy, before anything is cleaned.
export type DestroyingSignal = {
	--- Calls `handler` when the object is destroyed.
	Connect: (self: any, handler: () -> ()) -> Connection,
	--- The same as `Connect`, since this signal fires only once.
	Once: (self: any, handler: () -> ()) -> Connection,
	--- Yields until the object is destroyed.
	Wait: (self: any) -> (),
}

--- An event that its holder fires. In a field, it is destroyed with the object.
export type Event<T...> = {
	--- Calls `handler` each time the event fires.
	Connect: (self: any, handler: (T...) -> ()) -> Connection,
	--- Calls `handler` the next time the event fires.
	Once: (self: any, handler: (T...) -> ()) -> Connection,
	--- Yields until the event fires, and returns its values. The thread is cancelled if the event is destroyed first.
	Wait: (self: any) -> T...,
	--- Calls each handler with these values. A fire from inside a handler waits for the present one to finish.
	Fire: (self: any, T...) -> (),
	--- Disconnects every handler, and cancels the threads in `Wait`.
	DisconnectAll: (self: any) -> (),
	--- `DisconnectAll`, for good: a later `Fire` or `Connect` does nothing.
	Destroy: (self: any) -> (),
}

type Method = (any) -> ...any

--- Something that an object can clean.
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

-- What the trash methods take. The solvers refuse some good objects and lists as Trash, so any table passes.
type TrashLike = Instance | RBXScriptConnection | thread | (() -> ...any) | {}

--- How one property, of type T, is read and written on an object of type Self. None may yield.
export type Handlers<Self, T = any> = {
	--- Gives the value for a read.
	get: ((self: Self) -> T)?,
	--- Is called for each write, after `internal` has stored the value. Its result is ignored.
	set: ((self: Self, value: T) -> ())?,
	--- The field that stores the value, or a path to it such as `"_stats.health"`.
	internal: string?,
	--- The member of `target` that the property stands for.
	bind: string?,
	--- Gives the Instance, table or object that has the member `bind`.
	target: ((self: Self) -> any)?,
	--- A field's name, or a function that gives a target. The property stands for the target's member of the same name.
	bindTarget: (string | (self: Self) -> any)?,
	--- A field's name, or a function that gives an Instance. The property stands for its attribute of the same name.
	bindAttribute: (string | (self: Self) -> Instance?)?,
	--- The properties, fields and paths that `get` reads. Writing one of them fires this property's signal too.
	--- A change inside a plain table is not seen, so call `_notifyChanged` after that.
	dependsOn: { string }?,
	--- Is called before each read.
	onRead: ((self: Self) -> ())?,
	--- Is called before each write, and cancels it by throwing. Its result is ignored.
	onWrite: ((self: Self, value: T) -> ())?,
	--- What a read gives in place of nil. Nothing is stored, and a plain table is copied for each object.
	--- ```lua
	--- Price = { bindAttribute = "_model", default = 10 }
	--- ```
	default: T?,
	--- Returns the value to write, before any other handler runs. A bound value passes through it when it is read too.
	--- ```lua
	--- Heat = { coerce = function(_, heat) return math.clamp(heat, 0, 100) end }
	--- ```
	coerce: ((self: Self, value: T) -> T)?,
}

--- The type of a class's __properties. A string is short for { internal = string }.
export type Properties<Self> = { [string]: Handlers<Self> | string }

--- The built-in members of an object.
export type Object = {
	--- The name of the object's class.
	ClassName: string,
	--- Whether `Destroy` has finished. After that, any other read or write is an error, unless `UsableAfterDestroy` is set.
	Destroyed: boolean,
	--- Set it to false, and `Destroy` leaves the undeclared fields alone. Owned fields and trash are still cleaned.
	SelfCleaningEnabled: boolean,
	--- Set it to true, and `Destroy` cleans as usual but leaves the object its fields and methods.
	UsableAfterDestroy: boolean,

	--- Runs the destroy hooks, cleans the trash and the owned fields, and empties the object. A second call does nothing.
	--- ```lua
	--- enemy:Destroy()
	--- ```
	Destroy: (self: any, ...any) -> (),
	--- The signal that fires once during `Destroy`, after the hooks and before anything is cleaned.
	GetDestroyingSignal: (self: any) -> DestroyingSignal,
	--- The signal that fires when a property or a field changes.
	--- ```lua
	--- enemy:GetPropertyChangedSignal("Health"):Connect(print)
	--- ```
	GetPropertyChangedSignal: (self: any, name: string) -> Signal<any>,
	--- Calls back now with the value, and again after each change. `old` is nil the first time.
	--- ```lua
	--- enemy:ObserveProperty("Health", function(health) label.Text = health end)
	--- ```
	ObserveProperty: (self: any, name: string, callback: (value: any, old: any) -> ()) -> Connection,

	--- `_destroyWith`, and also when the Instance leaves the game without being destroyed.
	--- ```lua
	--- self:_destroyWhenRemoved(character)
	--- ```
	_destroyWhenRemoved: (self: any, instance: Instance) -> Connection,
	--- Destroys this object when an Instance or another object is destroyed. Disconnect the result to undo that.
	--- ```lua
	--- self:_destroyWith(model)
	--- ```
	_destroyWith: (self: any, owner: Instance | { Destroyed: boolean }) -> OwnerConnection,
	--- Calls `super.new(...)`, and merges the result into this object. Returns this object.
	_extend: (self: any, super: any, ...any) -> any,
	--- `_extend`, but `new` gets no arguments. With `overwriteChild`, the super's names win over this object's.
	_inherit: (self: any, super: any, overwriteChild: boolean?, ...any) -> any,
	--- Has `Destroy` clean an item, or each item of a table, and returns it. `method` names another way to clean it.
	--- ```lua
	--- self:_markTrash(part.Touched:Connect(onTouched))
	--- ```
	_markTrash: <T>(self: any, item: T & TrashLike, method: string?) -> T,
	--- Fires the signal of `name` if its value has changed. With `force` it fires regardless, for a table edited in place.
	_notifyChanged: (self: any, name: string, force: boolean?) -> (),
	--- Prints the object's fields, properties, supers, declared fields and amount of trash. It runs no getter.
	_printClassData: (self: any) -> (),
	--- Has `Destroy` leave these fields of this one object alone. For every object of a class, use `__borrowed`.
	_protect: (self: any, key: string | { string }, ...string) -> (),
	--- Reads and writes the keys that the object lacks on `target`, which it does not come to own.
	_redirectNullKeys: (self: any, target: any) -> (),
	--- Cleans what the slot `name` held, and keeps `item` there for `Destroy`. Returns the item.
	--- ```lua
	--- self:_setTrash("closer", task.delay(5, close))
	--- ```
	_setTrash: <T>(self: any, name: any, item: (T & TrashLike)?, method: string?) -> T,
	--- Empties the slot `name`, and returns its item uncleaned.
	_takeTrash: (self: any, name: any) -> any,
}

--- One line of the leak report.
export type LeakRow = {
	--- The class of the objects.
	className: string,
	--- The script and line that called the constructor.
	site: string,
	--- How many are in memory and not destroyed.
	alive: number,
	--- How many were garbage-collected without Destroy.
	abandoned: number,
}

-- This is a function type and a table type, because the old solver cannot infer through a generic __call.
-- The call gives `any` so that a constructor can say what it builds: `local self: Lamp = Classify(Lamp)`.

--- Call it to make an object of a class, with properties and a `Destroy` that cleans up what the object holds.
--- ```lua
--- local self = Classify(Lamp)
--- ```
type Library = ((class: {}, lite: boolean?) -> any) & {
	--- Makes `object` itself an object of the class, and returns it. What it was before becomes its super.
	--- ```lua
	--- local boss = Classify.setClass(Enemy.new(500), Boss)
	--- ```
	setClass: <O, C>(object: O, class: C) -> O & C & Object,
	--- A new, shallow table of the object's fields, watched ones included. It is for inspecting, not for saving.
	fields: (object: {}) -> { [any]: any },
	--- Makes an event for a class to fire.
	--- ```lua
	--- self.Died = Classify.Event.new()
	--- ```
	Event: { new: () -> Event<...any> },
	--- The class that a roblox-ts class extends. A Luau class calls `Classify(Class)` instead.
	Base: {},
	--- `Classify.Base` for a roblox-ts class that must extend something else.
	mixin: (parent: {}) -> {},
	--- A roblox-ts decorator. In Luau, list the field in `__borrowed`.
	borrowed: (class: {}, name: string) -> (),
	--- A roblox-ts decorator. In Luau, list the field or its paths in `__owned`.
	owned: (class: {}, name: string) -> (),
	--- Switches the warnings about likely mistakes. They start on in a Studio play-test, and off elsewhere.
	--- With `"audit"`, `Destroy` also prints what it did with each field that is not declared.
	checkOwnership: (mode: boolean | "audit") -> (),
	--- A roblox-ts decorator. In Luau, put the handlers in `__properties`.
	property: (handlers: Handlers<any> | string) -> (class: {}, name: string) -> (),
	--- Whether a value is a usable object of the class, or of one that inherits it. It never throws.
	--- ```lua
	--- if Classify.isA(hit, Enemy) then hit:Hurt(10) end
	--- ```
	isA: (value: unknown, class: {}) -> boolean,
	--- Starts a new record of the objects made from now on, or stops adding to it.
	trackLeaks: (enabled: boolean) -> (),
	--- The recorded objects that were not destroyed, by class and by the line that made them, largest first.
	getLeakReport: () -> { LeakRow },
	--- Prints the leak report as a table.
	printLeakReport: () -> (),
}

return nil
