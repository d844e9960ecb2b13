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

local getters = {
	Speed = getSpeed,
	Health = function(self: any): number
		return self._health
	end,
}
local setters = {
	Speed = setSpeed,
	Health = function(self: any, health: number)
		self._health = health
	end,
}
local WithProperties = handWritten(addMethods({}))
function WithProperties.__index(self: any, key: string): any
	local getter = getters[key]
	if getter then
		return getter(self)
	end
	return WithProperties[key]
end
function WithProperties.__newindex(self: any, key: string, value: any)
	local setter = setters[key]
	if setter then
		setter(self, value)
	else
		rawset(self, key, value)
	end
end
hand.WithProperties = WithProperties
ours.WithProperties = classified(addMethods({
	__properties = { Health = { internal = "_health" }, Speed = { get = getSpeed, set = setSpeed } },
}))

local function handWrittenChild(parent: Class, child: Class): Class
	child.__index = child
	function child.new(): any
		return setmetatable(parent.new(), child)
	end
	return setmetatable(child, parent) :: any
end

local function classifiedChild(parent: Class, child: Class, overwrite: boolean?): Class
	function child.new(): any
		local self = Classify(child)
		self:_inherit(parent, overwrite)
		return self
	end
	return child
end

hand.Child = handWrittenChild(hand.Plain, {})
ours.Child = classifiedChild(ours.Plain, {})
ours.Overwritten = classifiedChild(ours.Plain, {}, true)
ours.LargeChild = classifiedChild(ours.Large, {})
hand.Overriding = handWrittenChild(hand.Plain, addMethods({}))
ours.Overriding = classifiedChild(ours.Plain, addMethods({}))

return { hand = hand, ours = ours, addMethods = addMethods }
