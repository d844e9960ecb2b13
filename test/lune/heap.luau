-- lune run heap.luau <place> [Immediate|Deferred] [case]: measures one heap case, or lists them all, as JSON.
local process = require("@lune/process")
local serde = require("@lune/serde")
local createWorld = require("../engine/world")

local place, mode, name = process.args[1], process.args[2], process.args[3]
local world = createWorld(place, mode == "Deferred", function(kind, text)
	error(`{kind}: {text}`)
end)
local storage = world.game:GetService("ReplicatedStorage")
local runtime = world.require(storage.rbxts_include.RuntimeLib)
world.require(storage.Classify).checkOwnership(false)
local cases = runtime.import(storage, storage.Tests.heap, "cases").cases

local result = {}
if name then
	local least, most, setUp = table.unpack(cases[name])
	result =
		{ least = least, most = most, growth = runtime.import(storage, storage.Tests.heap, "measure").growthOf(setUp) }
else
	for known in cases do
		table.insert(result, known)
	end
	table.sort(result)
end
print(serde.encode("json", result))
