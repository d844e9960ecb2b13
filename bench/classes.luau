-- One class with ten methods and four fields, written by hand and with Classify.
local Classify: any = ...

type Class = { [string]: any }

local function addMethods(class: Class, count: number?): Class
	for index = 1, count or 10 do
		class[`Method{index}`] = function(self: any, step: number)
			self.x += step
		end
	end
	return class
end

local function getSpeed(self: any): number
	return self.speed
end

local function setSpeed(self: any, speed: number)
	self.speed = speed
end

local function handWritten(class: Class): Class
	function class.new(): any
		local self = setmetatable({}, class)
		self.x = 0
		self.y = 0
		self.speed = 1
		self._health = 100
		return self
	end
	return class
end

local function classified(class: Class): Class
	function class.new(): any
		local self = Classify(class)
		self.x = 0
		self.y = 0
		self.speed = 1
		self._health = 100
		return self
	end
	return class
end

local hand: { [string]: Class } = {}
local ours: { [string]: Class } = {}

hand.Plain = handWritten(addMethods({}))
hand.Plain.__index = hand.Plain
ours.Plain = classified(addMethods({}))
ours.Large = classified(addMethods({}, 1000))

-- For a few properties, an `if` chain is the fastest way by hand.
local WithProperties = handWritten(addMethods({}))
function WithProperties.__index(self: any, key: string): any
	if key == "Health" then
		return self._health
	elseif key == "Speed" then
		return self.speed
	end
	return WithProperties[key]
end
function WithProperties.__newindex(self: any, key: string, value: any)
	if key == "Health" then
		self._health = value
	elseif key == "Speed" then
		self.speed = value
	else
		rawset(self, key, value)
	end
end
hand.WithProperties = WithProperties
ours.WithProperties = classified(addMethods({
	__properties = { Health = { internal = "_health" }, Speed = { get = getSpeed, set = setSpeed } },
}))

local function clampHeat(_: any, heat: number): number
	return math.clamp(heat, 0, 100)
end

local Station = handWritten(addMethods({}))
function Station.__index(self: any, key: string): any
	if key == "Price" then
		local price = rawget(self, "_price")
		return if price == nil then 10 else price
	end
	return Station[key]
end
function Station.__newindex(self: any, key: string, value: any)
	if key == "Heat" then
		self._health = clampHeat(self, value)
	else
		rawset(self, key, value)
	end
end
hand.Station = Station
ours.Station = classified(addMethods({
	__properties = {
		Price = { internal = "_price", default = 10 },
		Heat = { internal = "_health", coerce = clampHeat },
	},
}))
ours.SelfStoringStation = classified(addMethods({
	__properties = { Price = { default = 10 }, Heat = { coerce = clampHeat } },
}))

local function handWrittenChild(parent: Class, child: Class): Class
	child.__index = child
	function child.new(): any
		return setmetatable(parent.new(), child)
	end
	return setmetatable(child, parent) :: any
end

local function inheriting(parent: Class, child: Class): Class
	function child.new(): any
		local self = Classify(child)
		self:_inherit(parent)
		return self
	end
	return child
end

local function reclassed(parent: Class, child: Class): Class
	function child.new(): any
		return Classify.setClass(parent.new(), child)
	end
	return child
end

local function stopMusic() end

-- By hand, the least that it takes to keep one function for later is a list.
hand.WithTrash = addMethods({})
hand.WithTrash.__index = hand.WithTrash
function hand.WithTrash.new(): any
	local self = setmetatable({}, hand.WithTrash)
	self.x = 0
	self.y = 0
	self.speed = 1
	self._health = 100
	self.tasks = { stopMusic }
	return self
end

ours.WithTrash = addMethods({})
function ours.WithTrash.new(): any
	local self = Classify(ours.WithTrash)
	self.x = 0
	self.y = 0
	self.speed = 1
	self._health = 100
	self:_markTrash(stopMusic)
	return self
end

hand.Child = handWrittenChild(hand.Plain, {})
ours.Child = inheriting(ours.Plain, {})
hand.ChildWithTrash = handWrittenChild(hand.WithTrash, {})
ours.ChildWithTrash = inheriting(ours.WithTrash, {})
ours.LargeChild = inheriting(ours.Large, {})
hand.Overriding = handWrittenChild(hand.Plain, addMethods({}))
ours.Overriding = inheriting(ours.Plain, addMethods({}))
ours.Reclassed = reclassed(ours.Plain, {})
ours.ReclassedOverriding = reclassed(ours.Plain, addMethods({}))
ours.Chained = reclassed(ours.Plain, setmetatable({}, { __index = ours.Plain }) :: any)

return { hand = hand, ours = ours, addMethods = addMethods }
