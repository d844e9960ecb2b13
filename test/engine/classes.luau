-- The methods of particular classes and services, as far as the specs, the samples and their libraries use them.
local roblox = require("@lune/roblox")
local serde = require("@lune/serde")
local reflection = require("./reflection")
local userdata = require("./userdata")

local recordOf = userdata.recordOf

local function constant(value)
	return function()
		return value
	end
end

local function setter(key, value)
	return function(instance)
		recordOf(instance).store[key] = value
	end
end

-- A service's method that calls the one of the same name on its first argument.
local function forwarded(name)
	return function(_, instance, ...)
		return instance[name](instance, ...)
	end
end

-- A value that has Destroy and is no Instance. `Destroyed` is the layer's own, so that a spec can tell.
local function destroyable(typeName, className)
	return function()
		local members = { ClassName = className, Destroyed = false }
		function members.Destroy()
			members.Destroyed = true
		end
		return userdata.create(typeName, members, {
			__index = function(_, key)
				return if members[key] ~= nil then members[key] else userdata.refuseMember(key, className or typeName)
			end,
		})
	end
end

-- `instances` gives `new`, `fire`, `signalOf` and `isSet`.
local function createClasses(instances)
	local classes = {}

	classes.DataModel = {
		GetService = function(game, className)
			if not reflection.isService(className) then
				error(`'{className}' is not a valid Service name`, 2)
			end
			for _, child in recordOf(game).children do
				if child.ClassName == className then
					return child
				end
			end
			return instances.new(className, game)
		end,
	}

	classes.BindableEvent = {
		Fire = function(event, ...)
			if instances.isSet("Sandboxed") then
				error("The current thread cannot fire this event, as it lacks a capability", 2)
			end
			instances.fire(event, "Event", ...)
		end,
	}

	-- The layer is a play-test's server, unless a spec says otherwise.
	classes.RunService = {
		IsRunning = function()
			return not instances.isSet("EditMode")
		end,
		IsServer = constant(true),
		IsClient = constant(false),
		IsStudio = constant(true),
	}

	classes.Players = {
		GetPlayerFromCharacter = function(players, character)
			for _, player in players:GetChildren() do
				if player.Character == character then
					return player
				end
			end
			return nil
		end,
	}

	classes.CollectionService = {
		CreateCollection = destroyable("Collection"),
		HasTag = forwarded("HasTag"),
		AddTag = forwarded("AddTag"),
		RemoveTag = forwarded("RemoveTag"),
		GetTags = function(_, instance)
			local tags = {}
			for tag in recordOf(instance).tags do
				table.insert(tags, tag)
			end
			return tags
		end,
		GetTagged = function(service, tag)
			local tagged = {}
			for _, instance in service.Parent:GetDescendants() do
				if recordOf(instance).tags[tag] then
					table.insert(tagged, instance)
				end
			end
			return tagged
		end,
		GetInstanceAddedSignal = function(service, tag)
			return instances.signalOf(service, `added {tag}`)
		end,
		GetInstanceRemovedSignal = function(service, tag)
			return instances.signalOf(service, `removed {tag}`)
		end,
	}

	-- Vide lists the classes as it loads, for its JSX, which no sample uses.
	classes.ReflectionService = { GetClasses = constant({}) }

	classes.HttpService = {
		JSONEncode = function(_, value)
			return serde.encode("json", value)
		end,
		JSONDecode = function(_, text)
			return serde.decode("json", text)
		end,
	}

	-- Neither plays anything here, and Destroy stops neither.
	classes.Tween = {
		Play = setter("PlaybackState", roblox.Enum.PlaybackState.Playing),
		Cancel = setter("PlaybackState", roblox.Enum.PlaybackState.Cancelled),
	}
	classes.AnimationTrack = { Play = setter("IsPlaying", true), Stop = setter("IsPlaying", false) }

	classes.AssetService = { CreateEditableImage = destroyable("Object", "EditableImage") }

	return classes
end

return createClasses
