-- lune run run.luau <native|interpreter> [filter]: runs the benchmark, and prints its rows as JSON.
local fs = require("@lune/fs")
local luau = require("@lune/luau")
local process = require("@lune/process")
local serde = require("@lune/serde")

local MAID = "node_modules/@rbxts/maid/Maid.lua"

local isNative: boolean = process.args[1] == "native"
local filter: string = string.lower(process.args[2] or "")

-- What a file needs of Roblox reaches it as locals: an `environment` would turn off fastcalls and native code.
local function load(path: string, locals: string?): (...any) -> any
	local source = (if locals then `local {locals} = ...;` else "") .. fs.readFile(path)
	-- As in a game: the classes may be native, and the libraries, which do not ask for it, are not.
	local codegenEnabled = isNative and string.find(path, "bench/", 1, true) ~= nil
	return luau.load(
		luau.compile(source, { optimizationLevel = 2 }),
		{ debugName = path, codegenEnabled = codegenEnabled }
	)
end

-- Lune's own scheduler would be most of what the signal cases measure. This really resumes a thread, and no more.
local task = {
	spawn = function(callback: any, ...: any)
		assert(coroutine.resume(if type(callback) == "thread" then callback else coroutine.create(callback), ...))
	end,
	cancel = coroutine.close,
}

local function loadWith(typeOf: (any) -> string): (any, any)
	return load("out/init.luau", "task, typeof")(task, typeOf), load(MAID, "typeof")(typeOf)
end

-- lemon-signal takes two methods from a BindableEvent as it loads, and the benchmark uses neither.
local bindable = { Event = { Connect = table.pack }, Destroy = table.pack }
local FakeInstance = {
	new = function(): any
		return bindable
	end,
}

local Classify = load("out/init.luau", "task")(task)
local Lemon = load("node_modules/@rbxts/lemon-signal/src/init.luau", "task, Instance")(task, FakeInstance).Signal
local Maid = load(MAID)()
local Trove = load("node_modules/@rbxts/trove/out/init.lua")().Trove
-- Janitor's two helper modules are for threads and promises, which the benchmark does not give it.
local Janitor = load("node_modules/@rbxts/janitor/src/init.luau", "script, require, game")({}, type, {}).Janitor

local measure = load("bench/measure.luau")()
local classes = load("bench/classes.luau")(Classify)
local owners = load("bench/owners.luau")(Classify, classes.addMethods, Maid, Trove, Janitor)
local engineOwners = load("bench/engine-owners.luau")(loadWith, classes.addMethods)
local signals = load("bench/signals.luau")(Classify, Lemon)
local subclasses = load("build/bench/subclasses.luau")()(Classify, classes.addMethods)

type Row = { name: string, ratio: number, subject: number, baseline: number, unit: string }
local rows: { Row } = {}

local function isWanted(name: string): boolean
	return string.find(string.lower(name), filter, 1, true) ~= nil
end

local cases = load("bench/cases.luau")(classes, owners, engineOwners, subclasses, signals)
local growth = load("bench/growth.luau")(Classify, classes, owners, load("bench/pairs.luau")(Classify, owners.Resource))

for _, case in table.move(growth, 1, #growth, #cases + 1, cases) do
	if isWanted(case.name) then
		local ratio, subject, baseline = measure.time(case.subject, case.baseline)
		table.insert(rows, {
			name = case.name,
			ratio = ratio,
			subject = subject,
			baseline = baseline,
			unit = "ns",
		})
	end
end

local function weigh(name: string, ours: any, theirs: any)
	if isWanted(name) then
		local baseline, subject = measure.bytes(theirs), measure.bytes(ours)
		table.insert(rows, {
			name = name,
			ratio = subject / baseline,
			subject = subject,
			baseline = baseline,
			unit = "B",
		})
	end
end

weigh("Memory of a live object", classes.ours.Plain, classes.hand.Plain)
weigh("Memory with four owned items, against Maid", owners.Ours, owners.Maid)
-- Last, because it leaves a large weak table behind, which skews the readings after it.
weigh("Memory with `_inherit`", classes.ours.Child, classes.hand.Child)

print(if #rows > 0 then serde.encode("json", rows) else "[]")
