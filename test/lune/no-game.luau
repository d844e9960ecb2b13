-- lune run no-game.luau: uses the module where there is no `game`, and no engine layer.
local Classify = require("../../out")

Classify.checkOwnership(true)
local object = Classify({})
object:_markTrash(function()
	print("cleaned")
end)
object:Destroy()
print(object.Destroyed)
