-- lune run outputs.luau <place> <Immediate|Deferred>: runs each Script alone in a new copy of the place,
-- and prints what each one output, as JSON.
local process = require("@lune/process")
local serde = require("@lune/serde")
local createWorld = require("../engine/world")

local place, isDeferred = process.args[1], process.args[2] == "Deferred"
local outputs = {}

for index in createWorld(place, isDeferred, print).scripts() do
	local lines = {}
	local world = createWorld(place, isDeferred, function(kind, text)
		table.insert(lines, if kind == "print" then text else `{kind}: {text}`)
	end)
	local script = world.scripts()[index]
	local name = script.Name
	if script.Parent.Name == "Samples" then
		-- Where a reader would paste it, which shows in errors and in the leak report.
		script.Name = "Script"
		script.Parent = world.game:GetService("ServerScriptService")
	end
	if not world.run(script) then
		table.insert(lines, "error: the script never finished")
	end
	outputs[name] = table.concat(lines, "\n")
end
print(serde.encode("json", outputs))
