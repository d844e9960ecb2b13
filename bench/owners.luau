-- The benchmark's class again, owning two objects and two functions, with each way to clean them.
local Classify: any, addMethods: any, Maid: any, Trove: any, Janitor: any = ...

local Resource = {}
Resource.__index = Resource
function Resource.new(): any
	return setmetatable({}, Resource)
end
function Resource.Destroy() end

local function stopMusic() end
local function stopTimer() end

local function ours(class: any): any
	function class.new(): any
		local self = Classify(class)
		self.x = 0
		self.y = 0
		self.first = Resource.new()
		self.second = Resource.new()
		self:_markTrash(stopMusic)
		self:_markTrash(stopTimer)
		return self
	end
	return addMethods(class)
end

local function onDestroy(self: any)
	self.x = -1
end

local function owningTable(class: any): any
	class.__owned = { "items" }
	function class.new(): any
		local self = Classify(class)
		self.items = table.create(1000)
		for index = 1, 1000 do
			self.items[index] = Resource.new()
		end
		return self
	end
	return class
end

local function withPeer(peer: any, add: string, destroy: string): any
	local class = addMethods({})
	class.__index = class
	function class.new(): any
		local self = setmetatable({}, class)
		local bin = peer.new()
		self.x = 0
		self.y = 0
		self.first = Resource.new()
		self.second = Resource.new()
		self.bin = bin
		bin[add](bin, self.first)
		bin[add](bin, self.second)
		bin[add](bin, stopMusic)
		bin[add](bin, stopTimer)
		return self
	end
	function class.Destroy(self: any)
		self.bin[destroy](self.bin)
	end
	return class
end

-- By hand, the hook is a line of Destroy.
local MaidWithHook = withPeer(Maid, "GiveTask", "Destroy")
function MaidWithHook.Destroy(self: any)
	self.x = -1
	self.bin:Destroy()
end

return {
	Resource = Resource,
	Ours = ours({}),
	OursWithHook = ours({ _onDestroy = onDestroy }),
	Large = owningTable({}),
	LargeWithHook = owningTable({ _onDestroy = onDestroy }),
	MaidWithHook = MaidWithHook,
	Maid = withPeer(Maid, "GiveTask", "Destroy"),
	Trove = withPeer(Trove, "add", "destroy"),
	Janitor = withPeer(Janitor, "Add", "Destroy"),
}
