-- A job for each way in which two features meet. A job does `size` things to objects that hold about `size` things,
-- so its time for each should be the same at any size. `isLinear` marks those that cannot be, and why is in the manual.
local Classify: any, Resource: any = ...

type Job = { name: string, isLinear: boolean?, run: (size: number) -> () }

local jobs: { Job } = {}

local function job(name: string, run: (size: number) -> (), isLinear: boolean?)
	table.insert(jobs, { name = name, run = run, isLinear = isLinear })
end

local Plain = {}
local Manager = { __owned = { "items" } }

local function timer(): thread
	return coroutine.create(print)
end

local function managerOf(size: number, create: (manager: any, index: number) -> any): any
	local manager = Classify(Manager)
	manager.items = table.create(size)
	for index = 1, size do
		manager.items[index] = create(manager, index)
	end
	return manager
end

local function swapAndDestroy(object: any, size: number, create: () -> any)
	for _ = 1, size do
		object:_setTrash("slot", create())
	end
	object:Destroy()
end

local function newObject(): any
	return Classify(Plain)
end

local function withFields(size: number): any
	local object = newObject()
	for index = 1, size do
		object[`field{index}`] = Resource.new()
	end
	return object
end

local function withMarks(size: number): any
	local object = newObject()
	for _ = 1, size do
		object:_markTrash(Resource.new())
	end
	return object
end

local function withSlots(size: number): any
	local object = newObject()
	for index = 1, size do
		object:_setTrash(index, Resource.new())
	end
	return object
end

local Station = { __owned = { "orders.*.plate", "orders.*.timer" } }

job("records that are cleaned through paths", function(size: number)
	local station, customer = Classify(Station), Resource.new()
	station.orders = table.create(size)
	for index = 1, size do
		station.orders[index] = { plate = Resource.new(), timer = timer(), customer = customer }
	end
	station:Destroy()
end)

-- Slots.

job("swaps of a timer, beside owned items that slots have stopped", function(size: number)
	local manager = managerOf(size, function(): any
		return { Stop = type, Destroy = type }
	end)
	for index = 1, size // 30 do
		manager:_setTrash("sound", manager.items[index], "Stop")
	end
	swapAndDestroy(manager, size, timer)
end, true)

job("slots that owned children empty on Destroy", function(size: number)
	managerOf(size, function(manager: any, index: number): any
		local child = newObject()
		manager:_setTrash(index, Resource.new())
		child:_markTrash(function()
			manager:_setTrash(index)
		end)
		return child
	end):Destroy()
end)

job("timers in a slot, beside an owned table", function(size: number)
	swapAndDestroy(managerOf(size, Resource.new), size, timer)
end)

job("timers in a slot, beside an owned table with a cleaned item", function(size: number)
	local manager = managerOf(size, Resource.new)
	manager:_setTrash("slot", manager.items[size])
	swapAndDestroy(manager, size, timer)
end)

job("timers in a slot, while a cleaned item moves up an owned queue", function(size: number)
	local manager = managerOf(size, Resource.new)
	manager:_setTrash("slot", manager.items[size])
	for _ = 2, size do
		table.remove(manager.items, 1)
		manager:_setTrash("slot", timer())
	end
	manager:Destroy()
end)

job("objects in a slot, beside fields", function(size: number)
	swapAndDestroy(withFields(size), size, newObject)
end)

job("Maids in a slot, beside marks", function(size: number)
	swapAndDestroy(withMarks(size), size, Resource.new)
end)

job("Maids in a slot, beside an owned table", function(size: number)
	swapAndDestroy(managerOf(size, Resource.new), size, Resource.new)
end, true)

job("names that hold one item", function(size: number)
	local object, item = newObject(), Resource.new()
	for index = 1, size do
		object:_setTrash(index, item)
	end
	for index = 1, size do
		object:_takeTrash(index)
	end
end)

job("timers that a listener resets", function(size: number)
	local object = withSlots(size)
	object:ObserveProperty("x", function()
		object:_setTrash("slot", timer())
	end)
	for index = 1, size do
		object.x = index
	end
	object:Destroy()
end)

-- Marks and owned tables.

job("marked items that an owned table has too", function(size: number)
	managerOf(size, function(manager: any): any
		return manager:_markTrash(newObject())
	end):Destroy()
end)

job("tables that were marked empty", function(size: number)
	local object = newObject()
	for _ = 1, size do
		table.insert(object:_markTrash({}), Resource.new())
	end
	object:Destroy()
end)

job("owned children that mark trash on Destroy", function(size: number)
	managerOf(size, function(manager: any): any
		local child = newObject()
		child:_markTrash(function()
			manager:_markTrash(Resource.new())
		end)
		return child
	end):Destroy()
end)

job("owned children that leave their table on Destroy", function(size: number)
	managerOf(size, function(manager: any, index: number): any
		local child = newObject()
		child:_markTrash(function()
			manager.items[index] = nil
		end)
		return child
	end):Destroy()
end)

job("marks that finish, beside an owned table", function(size: number)
	local manager = managerOf(size, Resource.new)
	for _ = 1, size do
		manager:_markTrash(newObject()):Destroy()
	end
	manager:Destroy()
end)

job("objects that each mark the next", function(size: number)
	local first = newObject()
	local last = first
	for _ = 1, size do
		last = last:_markTrash(newObject())
	end
	first:Destroy()
end)

job("children in the fields of an object that is 50 owners deep", function(size: number)
	local first = newObject()
	for index = 1, size do
		first[`child{index}`] = withMarks(1)
	end
	for _ = 1, 50 do
		local owner = newObject()
		owner.owned, first = first, owner
	end
	first:Destroy()
end)

-- Listeners.

job("owned children that listen to their owner", function(size: number)
	local manager = managerOf(size, function(owner: any): any
		local child = newObject()
		child.connection = owner:ObserveProperty("x", type)
		return child
	end)
	manager.x = 1
	manager:Destroy()
end)

job("marked listeners on watched fields", function(size: number)
	local object = withFields(size)
	for index = 1, size do
		object:_markTrash(object:ObserveProperty(`field{index}`, type))
	end
	object:Destroy()
end)

job("watched properties that depend on one field", function(size: number)
	local properties = {}
	for index = 1, size do
		properties[`Property{index}`] = { get = rawlen, dependsOn = { "x" } }
	end
	local object = Classify({ __properties = properties })
	for name in properties do
		object:ObserveProperty(name, type)
	end
	for index = 1, 10 do
		object.x = index
	end
	object:Destroy()
end)

job("writes under a getter that depends on as many fields", function(size: number)
	local names = table.create(size)
	for index = 1, size do
		names[index] = `field{index}`
	end
	local object = Classify({ __properties = { Total = { get = rawlen, dependsOn = names } } })
	object:ObserveProperty("Total", type)
	for index, name in names do
		object[name] = index
	end
	object:Destroy()
end)

local Bound = { __borrowed = { "target" }, __properties = { x = { bindTarget = "target" } } }

job("watched objects that are bound to one", function(size: number)
	local manager = managerOf(size, function(owner: any): any
		local child = Classify(Bound)
		child.target = owner
		child:ObserveProperty("x", type)
		return child
	end)
	manager.x = 1
	manager:Destroy()
end)

-- Links.

job("owned children that are linked to their owner", function(size: number)
	managerOf(size, function(manager: any): any
		local child = newObject()
		child:_destroyWith(manager)
		return child
	end):Destroy()
end)

job("linked objects that go one at a time", function(size: number)
	local owner, objects = withSlots(size), table.create(size)
	for index = 1, size do
		objects[index] = owner:_markTrash(newObject())
		objects[index]:_destroyWith(owner)
	end
	for _, object in objects do
		object:Destroy()
	end
end)

job("links in a slot, beside an owned table", function(size: number)
	local manager, owner = managerOf(size, Resource.new), newObject()
	swapAndDestroy(manager, size, function(): any
		return manager:_destroyWith(owner)
	end)
end)

-- Supers.

local function inheriting(create: (size: number) -> any): (size: number) -> ()
	local Super, Child = { new = create }, {}
	return function(size: number)
		local child = Classify(Child)
		for index = 1, size do
			child:_setTrash(index, Resource.new())
		end
		child:_extend(Super, size):Destroy()
	end
end

job("slots that a super and its child both have", inheriting(withSlots))
job("marks of a super", inheriting(withMarks))
job("fields of a super", inheriting(withFields))

job(
	"listeners of a super",
	inheriting(function(size: number): any
		local object = withFields(size)
		for index = 1, size do
			object:ObserveProperty(`field{index}`, type)
		end
		return object
	end)
)

local Reclassed = {}

job("owned children that have used `setClass`", function(size: number)
	managerOf(size, function(): any
		return Classify.setClass(withMarks(1), Reclassed)
	end):Destroy()
end)

-- Registries.

local function fill(class: any, registry: any, size: number): { any }
	local objects = table.create(size)
	for index = 1, size do
		local object = Classify(class)
		object.resource = Resource.new()
		objects[index], registry[Resource.new()] = object, object
	end
	return objects
end

local function destroyAll(objects: { any })
	for _, object in objects do
		object:Destroy()
	end
end

job("objects in a registry beside a class with a parent", function(size: number)
	destroyAll(fill(setmetatable({}, { __index = {} }), {}, size))
end)

job("objects made in a class that is its own registry", function(size: number)
	local class = {}
	fill(class, class, size)
end)

job("objects destroyed in a class that is its own registry", function(size: number)
	local class = {}
	destroyAll(fill(class, class, size))
end, true)

job("objects made under a parent that is its own registry", function(size: number)
	local parent = {}
	fill(setmetatable({}, { __index = parent }), parent, size)
end, true)

return jobs
