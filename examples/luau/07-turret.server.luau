-- A turret that borrows its mount and owns a table of shots: first with a line missing, then cured.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

local function newPart(name: string, position: Vector3): Part
	local part = Instance.new("Part")
	part.Name = name
	part.Anchored = true
	part.Size = Vector3.new(2, 2, 2)
	part.CFrame = CFrame.new(position)
	part.Parent = workspace
	return part
end

local Turret = { __classname = "Turret", __owned = { "_shots" } }

function Turret.new(mount: Part)
	local self = Classify(Turret)
	self._mount = mount
	self._barrel = newPart("Barrel", mount.Position + Vector3.new(0, 2, 0))
	self._shots = {}
	return self
end

function Turret:Fire()
	local distance = 4 * (#self._shots + 1)
	table.insert(self._shots, newPart("Shot", self._barrel.Position + Vector3.new(0, 0, -distance)))
end

local function playRound()
	local mount = newPart("Mount", Vector3.new(18, 1, -15))
	task.wait(2)
	local turret = Turret.new(mount)
	for _ = 1, 3 do
		task.wait(1)
		turret:Fire()
	end
	turret:Destroy()
	print(`Left behind: mount {mount.Parent ~= nil}, shots {workspace:FindFirstChild("Shot") ~= nil}`)
end

playRound()
--> warn: Turret._mount: Destroy cleaned Workspace.Mount, which was in the game before this object.
--> If it is borrowed, add "_mount" to Turret.__borrowed. If not, add it to Turret.__owned.
--> Left behind: mount false, shots false

print('The cure: Turret.__borrowed = { "_mount" }') --> The cure: Turret.__borrowed = { "_mount" }
Turret.__borrowed = { "_mount" }

playRound() --> Left behind: mount true, shots false
