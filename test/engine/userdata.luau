-- Userdata that passes for a Roblox type. Lune's `typeof` ignores `__type`, so the layer has its own.
local userdata = {}

-- The record hangs from the value's own metatable: in a weak table, its handlers would keep the value alive.
function userdata.create(typeName, record, metamethods)
	local value = newproxy(true)
	local metatable = getmetatable(value)
	for key, metamethod in metamethods do
		metatable[key] = metamethod
	end
	metatable.typeName = typeName
	metatable.record = record
	return value
end

function userdata.recordOf(value)
	return getmetatable(value).record
end

function userdata.typeof(value)
	local metatable = type(value) == "userdata" and getmetatable(value)
	return type(metatable) == "table" and metatable.typeName or typeof(value)
end

function userdata.refuseMember(key, owner)
	error(`{key} is not a valid member of {owner}`, 3)
end

return userdata
