-- Instances. The tree, the events and Destroy are kept here. Property values are kept in one of Lune's own
-- Instances, which checks their names and types against Roblox's reflection data.
local roblox = require("@lune/roblox")
local userdata = require("./userdata")

local recordOf = userdata.recordOf
local database = roblox.getReflectionDatabase()

-- The reflection data has no events or methods, so these are the ones that specs and examples use.
local EVENTS = {
	Destroying = "Instance",
	Touched = "BasePart",
	Activated = "GuiButton",
	Event = "BindableEvent",
	Heartbeat = "RunService",
	MessageOut = "LogService",
}

local function findInClass(className, find)
	local class = database:GetClass(className)
	while class do
		local found = find(class)
		if found then
			return found
		end
		class = class.Superclass and database:GetClass(class.Superclass)
	end
	return nil
end

local function memoize(compute)
	local cache = {}
	return function(className, key)
		local id = `{className}.{key}`
		if cache[id] == nil then
			cache[id] = compute(className, key) or false
		end
		return cache[id]
	end
end

local isA = memoize(function(className, ancestor)
	return findInClass(className, function(class)
		return class.Name == ancestor
	end)
end)

local propertyType = memoize(function(className, key)
	return findInClass(className, function(class)
		local property = type(key) == "string" and class.Properties[key]
		return property and property.Datatype
	end)
end)

local isService = memoize(function(className)
	local class = database:GetClass(className)
	return class and table.find(class.Tags, "Service") ~= nil
end)

local function createInstances(signals)
	local instances = {}
	local methods = { Instance = {}, DataModel = {}, BindableEvent = {}, RunService = {} }
	local Instance = methods.Instance

	local function signalOf(record, name)
		record.signals[name] = record.signals[name] or signals.create()
		return record.signals[name]
	end

	local function fire(record, name, ...)
		if record.signals[name] then
			signals.fire(record.signals[name], ...)
		end
	end

	local function setParent(instance, parent)
		local record = recordOf(instance)
		if record.parent then
			local siblings = recordOf(record.parent).children
			table.remove(siblings, table.find(siblings, instance))
		end
		record.parent = parent
		if parent then
			table.insert(recordOf(parent).children, instance)
		end
	end

	local function readProperty(record, key)
		if key == "Parent" then
			return record.parent
		elseif key == "Name" then
			return record.name
		elseif propertyType(record.className, key) == "Ref" then
			return record.references[key]
		end
		return record.store[key]
	end

	local function index(instance, key)
		local record = recordOf(instance)
		if key == "ClassName" then
			return record.className
		elseif EVENTS[key] and isA(record.className, EVENTS[key]) then
			return signalOf(record, key)
		end
		local method = Instance[key] or (methods[record.className] or Instance)[key]
		if method then
			return method
		elseif propertyType(record.className, key) then
			return readProperty(record, key)
		end
		return Instance.FindFirstChild(instance, key) or userdata.refuseMember(key, record.className)
	end

	local function newIndex(instance, key, value)
		local record = recordOf(instance)
		local valueType = propertyType(record.className, key)
		if not valueType then
			userdata.refuseMember(key, record.className)
		elseif valueType == "Ref" and value ~= nil and userdata.typeof(value) ~= "Instance" then
			error(`Unable to assign property {key}. Instance expected, got {userdata.typeof(value)}`, 2)
		elseif key == "Parent" and record.locked then
			error(`The Parent property of {record.name} is locked`, 2)
		end
		local _, old = pcall(readProperty, record, key) -- Lune lacks the default of some properties
		if key == "Parent" then
			setParent(instance, value)
		elseif valueType == "Ref" then
			record.references[key] = value
		else
			record.store[key] = value
			record.name = record.store.Name
		end
		if readProperty(record, key) ~= old then
			fire(record, `changed {key}`)
		end
	end

	local INSTANCE = {
		__index = index,
		__newindex = newIndex,
		__tostring = function(instance)
			return recordOf(instance).name
		end,
	}

	-- Wraps one of Lune's Instances, with its descendants.
	function instances.adopt(store, parent)
		local record = { store = store, className = store.ClassName, name = store.Name }
		record.children, record.signals, record.references, record.attributes = {}, {}, {}, {}
		local instance = userdata.create("Instance", record, INSTANCE)
		setParent(instance, parent)
		for _, child in store:GetChildren() do
			instances.adopt(child, instance)
		end
		return instance
	end

	function instances.new(className, parent)
		return instances.adopt(roblox.Instance.new(className), parent)
	end

	function instances.fire(instance, name, ...)
		fire(recordOf(instance), name, ...)
	end

	function Instance.Destroy(instance)
		local record = recordOf(instance)
		if record.className == "DataModel" or record.className == "Terrain" or isService(record.className) then
			error(`The Parent property of {record.name} is locked`, 2)
		elseif record.announcing then
			error(`Something unexpectedly tried to set the parent of {record.name} while it was being destroyed`, 2)
		elseif record.locked then
			return
		end
		record.announcing = true
		fire(record, "Destroying")
		record.announcing = false
		instance.Parent = nil
		record.locked = true
		for _, signal in record.signals do
			signals.sever(signal)
		end
		for _, child in table.clone(record.children) do
			if not recordOf(child).announcing then
				Instance.Destroy(child)
			end
		end
	end

	function Instance.GetPropertyChangedSignal(instance, key)
		local record = recordOf(instance)
		if not propertyType(record.className, key) then
			error(`{key} is not a valid property name.`, 2)
		end
		return signalOf(record, `changed {key}`)
	end

	function Instance.IsA(instance, className)
		return isA(recordOf(instance).className, className)
	end

	function Instance.GetChildren(instance)
		return table.clone(recordOf(instance).children)
	end

	function Instance.GetDescendants(instance)
		local descendants = {}
		for _, child in recordOf(instance).children do
			table.insert(descendants, child)
			local below = child:GetDescendants()
			table.move(below, 1, #below, #descendants + 1, descendants)
		end
		return descendants
	end

	function Instance.FindFirstChild(instance, name)
		for _, child in recordOf(instance).children do
			if recordOf(child).name == name then
				return child
			end
		end
		return nil
	end

	function Instance.WaitForChild(instance, name)
		return instance:FindFirstChild(name) or error(`Infinite yield possible on {instance:GetFullName()}.{name}`, 2)
	end

	function Instance.GetFullName(instance)
		local parent = instance.Parent
		return if parent and parent.ClassName ~= "DataModel"
			then `{parent:GetFullName()}.{instance.Name}`
			else instance.Name
	end

	function Instance.GetAttribute(instance, name)
		return recordOf(instance).attributes[name]
	end

	function Instance.SetAttribute(instance, name, value)
		recordOf(instance).attributes[name] = value
	end

	function methods.DataModel.GetService(game, className)
		if not isService(className) then
			error(`'{className}' is not a valid Service name`, 2)
		end
		for _, child in recordOf(game).children do
			if child.ClassName == className then
				return child
			end
		end
		return instances.new(className, game)
	end

	function methods.BindableEvent.Fire(event, ...)
		fire(recordOf(event), "Event", ...)
	end

	-- The layer is a running server. The roblox-ts runtime asks.
	function methods.RunService.IsRunning()
		return true
	end

	function methods.RunService.IsClient()
		return false
	end

	return instances
end

return createInstances
