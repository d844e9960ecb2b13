-- Instances. The tree, the events and Destroy are kept here. Property values are kept in one of Lune's own
-- Instances, which checks their names and types against Roblox's reflection data.
local roblox = require("@lune/roblox")
local createClasses = require("./classes")
local reflection = require("./reflection")
local userdata = require("./userdata")

local recordOf = userdata.recordOf
local isA, isService, propertyType = reflection.isA, reflection.isService, reflection.propertyType

-- The reflection data has no events or methods, so these are the ones that specs and examples use.
local EVENTS = {
	AncestryChanged = "Instance",
	ChildAdded = "Instance",
	DescendantAdded = "Instance",
	DescendantRemoving = "Instance",
	Destroying = "Instance",
	Touched = "BasePart",
	Activated = "GuiButton",
	Event = "BindableEvent",
	Heartbeat = "RunService",
	Stepped = "RunService",
	MessageOut = "LogService",
}

local ANCESTRY_EVENTS = { AncestryChanged = true, ChildAdded = true, DescendantAdded = true, DescendantRemoving = true }

local LEAST_SIZE = 0.001

-- An Instance also answers to old names for its members, and to most with a lowercase first letter. None can be written.
local function unalias(key)
	if key == "children" then
		return "GetChildren"
	end
	return if type(key) == "string" then (string.gsub(key, "^%l", string.upper)) else key
end

local function isWithin(instance, ancestor)
	while instance and instance ~= ancestor do
		instance = recordOf(instance).parent
	end
	return instance ~= nil
end

local function rootOf(instance)
	while instance and recordOf(instance).parent do
		instance = recordOf(instance).parent
	end
	return instance
end

local function withDescendants(instance)
	local family = instance:GetDescendants()
	table.insert(family, 1, instance)
	return family
end

local function createInstances(signals, warn)
	local instances = {}
	local classes = createClasses(instances)
	local Instance = {}

	local function signalOf(record, name)
		record.signals[name] = record.signals[name] or signals.create()
		return record.signals[name]
	end

	-- A spec puts the engine in an unusual state by setting an attribute on the game.
	function instances.isSet(name)
		return instances.game ~= nil and recordOf(instances.game).attributes[name] == true
	end

	local function fire(record, name, ...)
		local signal = record.signals[name]
		if signal == nil then
			return
		elseif ANCESTRY_EVENTS[name] and instances.isSet("Sandboxed") then
			signals.fire(signal) -- each argument is an Instance outside the sandbox, and so nil
		elseif ANCESTRY_EVENTS[name] and instances.isSet("AncestryDeferred") then
			signals.defer(signal, ...)
		else
			signals.fire(signal, ...)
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

	-- CollectionService reports only the Instances that are in the game.
	local function fireTag(instance, change, tag)
		local root = rootOf(instance)
		if root.ClassName == "DataModel" then
			fire(recordOf(root:GetService("CollectionService")), `{change} {tag}`, instance)
		end
	end

	-- Tells each ancestor of `parent` that is not also one of `other` that the family has come or is going.
	local function announce(family, parent, other, event, tagChange)
		while parent and not isWithin(other, parent) do
			for _, member in family do
				fire(recordOf(parent), event, member)
				if parent.ClassName == "DataModel" then
					for tag in recordOf(member).tags do
						fireTag(member, tagChange, tag)
					end
				end
			end
			parent = recordOf(parent).parent
		end
	end

	local function move(instance, parent)
		local record = recordOf(instance)
		local old = record.parent
		if old == parent then
			return
		elseif record.moving then
			warn(`Something unexpectedly tried to set the parent of {record.name} while it was being set`)
			return
		end
		record.moving = true
		local family = withDescendants(instance)
		announce(family, old, parent, "DescendantRemoving", "removed")
		setParent(instance, parent)
		if parent then
			fire(recordOf(parent), "ChildAdded", instance)
		end
		announce(family, parent, old, "DescendantAdded", "added")
		for _, member in family do
			fire(recordOf(member), "AncestryChanged", instance, parent)
			if recordOf(member).className == "Script" then
				instances.onScriptMoved(member)
			end
		end
		record.moving = false
	end

	local function readProperty(record, key)
		if key == "Parent" then
			return record.parent
		elseif key == "Name" then
			return record.name
		elseif propertyType(record.className, key) == "Ref" then
			return record.references[key]
		elseif key == "Position" and isA(record.className, "BasePart") then
			return record.store.CFrame.Position -- a place file's Position is not loaded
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
		local method = (classes[record.className] or Instance)[key] or Instance[key]
		if method then
			return method
		elseif propertyType(record.className, key) then
			return readProperty(record, key)
		end
		local child, name = Instance.FindFirstChild(instance, key), unalias(key)
		if not child and name ~= key and (Instance[name] or propertyType(record.className, name)) then
			return instance[name]
		end
		return child or userdata.refuseMember(key, record.className)
	end

	local function newIndex(instance, key, value)
		local record = recordOf(instance)
		local valueType = unalias(key) == key and propertyType(record.className, key)
		if not valueType then
			userdata.refuseMember(key, record.className)
		elseif valueType == "Ref" and value ~= nil and userdata.typeof(value) ~= "Instance" then
			error(`Unable to assign property {key}. Instance expected, got {userdata.typeof(value)}`, 2)
		elseif key == "Parent" and record.locked then
			error(`The Parent property of {record.name} is locked`, 2)
		end
		local _, old = pcall(readProperty, record, key) -- Lune lacks the default of some properties
		if key == "Parent" then
			move(instance, value)
		elseif key == "Position" and isA(record.className, "BasePart") then
			record.store.CFrame = roblox.CFrame.new(value)
		elseif key == "Size" and isA(record.className, "BasePart") then
			record.store.Size = value:Max(roblox.Vector3.one * LEAST_SIZE)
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
		record.tags = {}
		local instance = userdata.create("Instance", record, INSTANCE)
		setParent(instance, parent)
		for _, child in store:GetChildren() do
			instances.adopt(child, instance)
		end
		return instance
	end

	function instances.new(className, parent)
		local instance = instances.adopt(roblox.Instance.new(className))
		move(instance, parent)
		return instance
	end

	function instances.signalOf(instance, name)
		return signalOf(recordOf(instance), name)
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
		if record.parent then
			return -- it is in the middle of another move
		end
		record.locked = true
		if record.className == "Script" then
			instances.onScriptDestroyed(instance)
		end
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

	-- It copies the properties that are not references, and no children.
	function Instance.Clone(instance)
		local store = recordOf(instance).store:Clone()
		store:ClearAllChildren()
		return instances.adopt(store)
	end

	function Instance.IsDescendantOf(instance, ancestor)
		return isWithin(recordOf(instance).parent, ancestor)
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
		local record = recordOf(instance)
		if type(value) == "table" or type(value) == "function" or userdata.typeof(value) == "Instance" then
			error(`{userdata.typeof(value)} is not a supported attribute type`, 2)
		elseif record.attributes[name] ~= value then
			record.attributes[name] = value
			fire(record, `attribute {name}`)
		end
	end

	function Instance.GetAttributes(instance)
		return table.clone(recordOf(instance).attributes)
	end

	function Instance.GetAttributeChangedSignal(instance, name)
		return signalOf(recordOf(instance), `attribute {name}`)
	end

	function Instance.HasTag(instance, tag)
		return recordOf(instance).tags[tag] == true
	end

	function Instance.AddTag(instance, tag)
		if not instance:HasTag(tag) then
			recordOf(instance).tags[tag] = true
			fireTag(instance, "added", tag)
		end
	end

	function Instance.RemoveTag(instance, tag)
		if instance:HasTag(tag) then
			recordOf(instance).tags[tag] = nil
			fireTag(instance, "removed", tag)
		end
	end

	return instances
end

return createInstances
