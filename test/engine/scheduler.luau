-- Roblox's `task` library on a virtual clock, which jumps a frame at a time.
local FRAME = 1 / 60

type Run = { hasEnded: boolean }

local FOR_EVER: Run = { hasEnded = false }

local function createScheduler(onError)
	local scheduler = { now = 0, run = nil :: Run? }
	local deferred = {}
	local sleeping = {} -- thread -> what to resume it with, and when
	local sleepCount = 0

	-- A thread belongs to the run of the script that started it. `scheduler.run` is that of the running code.
	local runs: { [thread]: Run } = setmetatable({}, { __mode = "k" }) :: any

	local function resume(thread, ...)
		local outer = scheduler.run
		scheduler.run = runs[thread]
		local ok, thrown = coroutine.resume(thread, ...)
		scheduler.run = outer
		if not ok then
			onError(debug.traceback(thread, tostring(thrown)))
		end
	end

	local function toThread(callback)
		assert(type(callback) == "function" or type(callback) == "thread", "expected a function or a thread")
		local thread = if type(callback) == "thread" then callback else coroutine.create(callback)
		runs[thread] = runs[thread] or scheduler.run
		return thread
	end

	local function hasEnded(thread: thread): boolean
		return runs[thread] ~= nil and runs[thread].hasEnded
	end

	-- A thread that has not started, and belongs to `run`.
	function scheduler.threadFor(run: Run?, callback: (...any) -> ...any): thread
		local thread = coroutine.create(callback)
		runs[thread] = run or FOR_EVER
		return thread
	end

	local function resumeIfAlive(thread, args)
		if coroutine.status(thread) ~= "dead" and not hasEnded(thread) then
			resume(thread, table.unpack(args, 1, args.n))
		end
	end

	local task = {}
	scheduler.task = task

	function task.spawn(callback, ...)
		local thread = toThread(callback)
		if thread ~= callback or not hasEnded(thread) then
			resume(thread, ...)
		end
		return thread
	end

	function task.defer(callback, ...)
		local thread = toThread(callback)
		table.insert(deferred, { thread = thread, args = table.pack(...) })
		return thread
	end

	function task.delay(seconds, callback, ...)
		local thread = toThread(callback)
		sleepCount += 1
		sleeping[thread] =
			{ thread = thread, due = scheduler.now + (seconds or 0), order = sleepCount, args = table.pack(...) }
		return thread
	end

	function task.wait(seconds)
		local start = scheduler.now
		task.delay(seconds, coroutine.running())
		coroutine.yield()
		return scheduler.now - start
	end

	function task.cancel(thread)
		local status = coroutine.status(thread)
		if status == "running" or status == "normal" then
			error("cannot cancel a thread that is " .. status, 2)
		end
		sleeping[thread] = nil
		coroutine.close(thread)
	end

	function scheduler.runDeferred()
		while #deferred > 0 do
			local batch = deferred
			deferred = {}
			for index, entry in batch do
				batch[index] = false
				resumeIfAlive(entry.thread, entry.args)
			end
		end
	end

	function scheduler.isIdle()
		return #deferred == 0 and next(sleeping) == nil
	end

	-- Wakes the threads that are due, in the order of their times, between two of the frame's events.
	function scheduler.step(fireEvent)
		scheduler.now += FRAME
		fireEvent("Stepped", scheduler.now, FRAME)
		scheduler.runDeferred()
		local due = {}
		for _, entry in sleeping do
			if entry.due <= scheduler.now + FRAME / 1000 then
				table.insert(due, entry)
			end
		end
		table.sort(due, function(a, b)
			return if a.due ~= b.due then a.due < b.due else a.order < b.order
		end)
		for index, entry in due do
			due[index] = false
			sleeping[entry.thread] = nil
			resumeIfAlive(entry.thread, entry.args)
			scheduler.runDeferred()
		end
		fireEvent("Heartbeat", FRAME)
		scheduler.runDeferred()
	end

	return scheduler
end

return createScheduler
