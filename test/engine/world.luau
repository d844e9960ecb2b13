-- One running place: its Instances, its scripts' globals, `require`, the output, and the frame loop.
local fs = require("@lune/fs")
local luau = require("@lune/luau")
local roblox = require("@lune/roblox")

local createInstances = require("./instance")
local createScheduler = require("./scheduler")
local createSignals = require("./signal")
local userdata = require("./userdata")

local DATATYPES = { "CFrame", "Color3", "Enum", "UDim", "UDim2", "Vector2", "Vector3" }
local MESSAGE_TYPES = { print = "MessageOutput", warn = "MessageWarning", error = "MessageError" }

-- What Roblox adds to `debug` for its profiler. Here they do nothing.
local PROFILING = {}
for _, name in { "profilebegin", "profileend", "setmemorycategory", "resetmemorycategory" } do
	PROFILING[name] = function() end
end

-- Virtual seconds after which a place counts as stuck.
local TIME_LIMIT = 24 * 60 * 60

-- What `require("./Sibling")` names.
local function findByPath(script, path)
	local found = script.Parent
	for _, step in string.split(path, "/") do
		if step == "@self" then
			found = script
		elseif step ~= "." then
			found = if step == ".." then found.Parent else found:FindFirstChild(step)
		end
	end
	return found
end

-- `onOutput(kind, text, isHeard)` gets each print, warning and thread error, and whether a script listens for them.
local function createWorld(placePath, isDeferred, onOutput)
	local log
	local scheduler = createScheduler(function(traceback)
		log("error", traceback)
	end)
	local signals = createSignals(scheduler, isDeferred)
	local instances = createInstances(signals, function(text)
		log("warn", text)
	end)
	local game = instances.adopt(roblox.deserializePlace(fs.readFile(placePath)))
	instances.game = game
	local workspace = game:GetService("Workspace")
	instances.new("Terrain", workspace)
	workspace.CurrentCamera = instances.new("Camera", workspace)
	game:SetAttribute("Headless", true)
	game:SetAttribute("ClassifyShowCheckFailures", true)

	function log(kind, ...)
		local words = table.pack(...)
		for index = 1, words.n do
			words[index] = tostring(words[index])
		end
		local text = table.concat(words, " ")
		local messageOut = game:GetService("LogService").MessageOut
		onOutput(kind, text, signals.hasListeners(messageOut))
		signals.fire(messageOut, text, roblox.Enum.MessageType[MESSAGE_TYPES[kind]])
	end

	local function clock()
		return scheduler.now
	end

	local globals = {
		_G = {},
		game = game,
		workspace = workspace,
		task = scheduler.task,
		typeof = userdata.typeof,
		Instance = { new = instances.new },
		os = setmetatable({ clock = clock }, { __index = os }),
		tick = clock,
		debug = setmetatable(table.clone(PROFILING), { __index = debug }),
		print = function(...)
			log("print", ...)
		end,
		warn = function(...)
			log("warn", ...)
		end,
	}
	for _, name in DATATYPES do
		globals[name] = roblox[name]
	end

	local requireModule

	local function load(script)
		local environment = table.clone(globals)
		environment.script = script
		function environment.require(module)
			return requireModule(if type(module) == "string" then findByPath(script, module) else module)
		end
		return luau.load(script.Source, { debugName = `={script:GetFullName()}`, environment = environment })
	end

	local loaded = {}
	function requireModule(module)
		assert(
			userdata.typeof(module) == "Instance" and module.ClassName == "ModuleScript",
			"require needs a ModuleScript"
		)
		loaded[module] = loaded[module] or { load(module)() }
		return loaded[module][1]
	end

	-- A Script starts once it has been put in the Workspace, and ends when it is destroyed.
	local runs: { [any]: { hasEnded: boolean } } = {}
	function instances.onScriptMoved(script: any)
		if not runs[script] and script:IsDescendantOf(workspace) then
			runs[script] = { hasEnded = false }
			scheduler.task.defer(scheduler.threadFor(runs[script], load(script)))
		end
	end
	function instances.onScriptDestroyed(script: any)
		if runs[script] then
			runs[script].hasEnded = true
			runs[script] = nil
		end
	end

	local runService = game:GetService("RunService")
	local function fireFrameEvent(name, ...)
		instances.fire(runService, name, ...)
	end

	local world = { game = game, require = requireModule }

	-- Runs a script until it has returned and no thread sleeps. Returns false if that never happens.
	function world.run(script)
		local thread = scheduler.task.spawn(load(script))
		scheduler.runDeferred()
		local deadline = scheduler.now + TIME_LIMIT
		while coroutine.status(thread) ~= "dead" or not scheduler.isIdle() do
			if scheduler.now > deadline then
				return false
			end
			scheduler.step(fireFrameEvent)
		end
		return true
	end

	-- The place's Scripts, by full name.
	function world.scripts()
		local scripts = {}
		for _, descendant in game:GetService("ServerScriptService"):GetDescendants() do
			if descendant.ClassName == "Script" then
				table.insert(scripts, descendant)
			end
		end
		table.sort(scripts, function(a, b)
			return a:GetFullName() < b:GetFullName()
		end)
		return scripts
	end

	return world
end

return createWorld
