-- What Roblox's reflection data, which Lune carries, says of a class.
local roblox = require("@lune/roblox")

local database = roblox.getReflectionDatabase()
local reflection = {}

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

reflection.isA = memoize(function(className, ancestor)
	return findInClass(className, function(class)
		return class.Name == ancestor
	end)
end)

reflection.propertyType = memoize(function(className, key)
	return findInClass(className, function(class)
		local property = type(key) == "string" and class.Properties[key]
		return property and property.Datatype
	end)
end)

reflection.isService = memoize(function(className)
	local class = database:GetClass(className)
	return class and table.find(class.Tags, "Service") ~= nil
end)

return reflection
