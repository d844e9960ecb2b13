-- A class that owns two Instances and two connections, which are cheap stand-ins.
-- Classify and Maid both get the `typeof` that knows them.
local loadWith: (typeOf: (any) -> string) -> (any, any), addMethods: any = ...

local Part = { __index = { ClassName = "Part", Destroy = function() end } }
-- Maid warns of a table with no `Destroy`. Nothing calls this one.
local Connection = { __index = { Connected = true, Disconnect = function() end, Destroy = error } }
local TYPES: { [any]: string } = { [Part] = "Instance", [Connection] = "RBXScriptConnection" }

local Classify, Maid = loadWith(function(value: any): string
	return TYPES[getmetatable(value)] or typeof(value)
end)

local Ours = addMethods({})
function Ours.new(): any
	local self = Classify(Ours)
	self.body = setmetatable({}, Part)
	self.light = setmetatable({}, Part)
	self.touched = setmetatable({}, Connection)
	self.stepped = setmetatable({}, Connection)
	return self
end

local WithMaid = addMethods({})
WithMaid.__index = WithMaid
function WithMaid.new(): any
	local self = setmetatable({}, WithMaid)
	local maid = Maid.new()
	self.maid = maid
	self.body = setmetatable({}, Part)
	self.light = setmetatable({}, Part)
	maid:GiveTask(self.body)
	maid:GiveTask(self.light)
	maid:GiveTask(setmetatable({}, Connection))
	maid:GiveTask(setmetatable({}, Connection))
	return self
end
function WithMaid.Destroy(self: any)
	self.maid:Destroy()
end

return { Ours = Ours, Maid = WithMaid }
