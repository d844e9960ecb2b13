-- lune run play.luau <place>: runs the place's Scripts one after another, and prints their output.
local process = require("@lune/process")
local createWorld = require("../engine/world")

local ok = true
local world = createWorld(process.args[1], true, function(kind, text)
	ok = ok and kind ~= "error"
	print(if kind == "print" then text else `{kind}: {text}`)
end)

for _, script in world.scripts() do
	print(`\n# {script.Name}`)
	ok = world.run(script) and ok
end
process.exit(if ok then 0 else 1)
