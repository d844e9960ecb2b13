-- lune run specs.luau <place> <Immediate|Deferred> [filter]: runs the specs, and ends with their counts as JSON.
local process = require("@lune/process")
local serde = require("@lune/serde")
local createWorld = require("../engine/world")

local place, mode, filter = process.args[1], process.args[2], process.args[3]

-- A spec that makes a thread throw on purpose puts this in the message.
local ON_PURPOSE = "(on purpose)"

-- The warning of a check that threw fails the run, even while a spec is capturing warnings.
local CHECK_FAILED = "one of its checks failed"

local strays = 0
local world = createWorld(place, mode == "Deferred", function(kind, text, isHeard)
	local isExpected = if kind == "error" then string.find(text, ON_PURPOSE, 1, true) ~= nil else isHeard
	if isExpected and not string.find(text, CHECK_FAILED, 1, true) then
		return
	elseif kind == "print" then
		print(text)
	else
		strays += 1
		print(`FAILED with an unhandled {if kind == "warn" then "warning" else "thread error"}: {text}`)
	end
end)

for _, name in { "FUZZ_RUNS", "FUZZ_SEED" } do
	local value = process.env[name]
	world.game:SetAttribute(name, value and assert(tonumber(value), `{name} must be a number`))
end
local runner = world.game:GetService("ServerScriptService").RunSpecs
runner:SetAttribute("Filter", filter)

local failed = 1
if world.run(runner) and runner:GetAttribute("Failed") then
	failed = runner:GetAttribute("Failed")
else
	print("FAILED: the specs never finished.")
end
print(serde.encode("json", { passed = runner:GetAttribute("Passed") or 0, failed = failed + strays }))
