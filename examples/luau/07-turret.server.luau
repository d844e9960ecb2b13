-- A turret that borrows its mount and owns a table of shots: first under the audit, then with what that asked for.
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

local Turret = { __classname = "Turret" }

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

local function playRound(x: number)
	local mount = newPart("Mount", Vector3.new(x, 1, -15))
	task.wait(2)
	local turret = Turret.new(mount)
	for _ = 1, 3 do
		task.wait(1)
		turret:Fire()
	end
	local shot = turret._shots[1]
	turret:Destroy()
	task.wait()
	print(`Left behind: mount {mount.Parent ~= nil}, shots {shot.Parent ~= nil}`)
end

Classify.checkOwnership("audit")
Turret.SelfCleaningEnabled = false -- so that nothing is lost meanwhile
playRound(18)
--> Turret: the sweep is off. What it would do with the fields that are not declared
-->   _barrel  Part Workspace.Barrel  would be cleaned
-->   _mount   Part Workspace.Mount   would be cleaned
-->   _shots   table of 3 Parts       left
--> Add to Turret.__borrowed what it must not clean, and to Turret.__owned what it must not leave.
--> warn: Turret._…: Destroy left Workspace.…, which nothing cleaned.…
--> Left behind: mount true, shots true
Classify.checkOwnership(true)

print("The cure: borrow _mount, and own _shots") --> The cure: borrow _mount, and own _shots
Turret.__borrowed = { "_mount" }
Turret.__owned = { "_shots" }
Turret.SelfCleaningEnabled = true

playRound(22) --> Left behind: mount true, shots false
