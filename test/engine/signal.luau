-- RBXScriptSignal and RBXScriptConnection, in Immediate or Deferred mode.
local userdata = require("./userdata")

local function refuseWrite(value, key)
	userdata.refuseMember(key, userdata.typeof(value))
end

local function disconnect(connection)
	local slot = userdata.recordOf(connection)
	slot.connected = false
	slot.handler = nil -- which drops the calls that are queued
end

local function isConnected(slot: any): boolean
	return slot.connected and not (slot.run and slot.run.hasEnded)
end

local CONNECTION = {
	__index = function(connection, key)
		if key == "Connected" then
			return isConnected(userdata.recordOf(connection))
		end
		return if key == "Disconnect" then disconnect else userdata.refuseMember(key, "RBXScriptConnection")
	end,
	__newindex = refuseWrite,
}

local function createSignals(scheduler, isDeferred)
	local task = scheduler.task
	local signals = {}
	local methods = {}

	local function connectedSlots(record)
		local slots = {}
		for _, slot in record.slots do
			if isConnected(slot) then
				table.insert(slots, slot)
			end
		end
		record.slots = slots
		record.limit = #slots * 2
		return table.clone(slots)
	end

	function methods.Connect(signal, handler)
		assert(type(handler) == "function", "Attempt to connect failed: Passed value is not a function")
		local record = userdata.recordOf(signal)
		if #record.slots > record.limit then
			connectedSlots(record)
		end
		local slot = { connected = true, handler = handler, run = scheduler.run }
		table.insert(record.slots, slot)
		return userdata.create("RBXScriptConnection", slot, CONNECTION)
	end

	function methods.Once(signal, handler)
		local connection
		connection = methods.Connect(signal, function(...)
			connection:Disconnect()
			handler(...)
		end)
		return connection
	end

	function methods.Wait(signal)
		local thread = coroutine.running()
		methods.Once(signal, function(...)
			if coroutine.status(thread) == "suspended" then
				task.spawn(thread, ...)
			end
		end)
		return coroutine.yield()
	end

	local SIGNAL = {
		__index = function(_, key)
			return methods[key] or userdata.refuseMember(key, "RBXScriptSignal")
		end,
		__newindex = refuseWrite,
	}

	local function deliver(slot, ...)
		if slot.handler then
			slot.handler(...)
		end
	end

	function signals.create()
		return userdata.create("RBXScriptSignal", { slots = {}, limit = 0 }, SIGNAL)
	end

	local function firing(start)
		return function(signal, ...)
			for _, slot in connectedSlots(userdata.recordOf(signal)) do
				start(scheduler.threadFor(slot.run, deliver), slot, ...)
			end
		end
	end

	signals.defer = firing(task.defer)
	signals.fire = if isDeferred then signals.defer else firing(task.spawn)

	function signals.hasListeners(signal)
		return #connectedSlots(userdata.recordOf(signal)) > 0
	end

	-- What destroying an Instance does to its signals. Unlike Disconnect, it lets queued calls run.
	function signals.sever(signal)
		local record = userdata.recordOf(signal)
		for _, slot in record.slots do
			slot.connected = false
			task.defer(scheduler.threadFor(nil, function()
				slot.handler = nil
			end))
		end
		record.slots = {}
	end

	return signals
end

return createSignals
