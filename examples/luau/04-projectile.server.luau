-- A projectile that dies with its Part, or when its time is up, whichever comes first.
local Classify = require(game:GetService("ReplicatedStorage").Classify)
local RunService = game:GetService("RunService")

local LIFETIME = 10

local Projectile = { __classname = "Projectile" }

function Projectile.new(name: string, origin: Vector3, velocity: Vector3)
	local self = Classify(Projectile)
	self.Name = name
	self.Part = Instance.new("Part")
	self.Part.Anchored = true
	self.Part.Size = Vector3.new(1, 1, 1)
	self.Part.CFrame = CFrame.new(origin)
	self.Part.Parent = workspace
	self:_destroyWith(self.Part)

	self._flight = RunService.Heartbeat:Connect(function(deltaTime: number)
		self.Part.CFrame += velocity * deltaTime
	end)
	self:_markTrash(task.delay(LIFETIME, function()
		self:Destroy("its time was up")
	end))
	return self
end

function Projectile:_onDestroy(reason: string?)
	print(`{self} ended: {reason or "its Part was destroyed"}`)
end

task.wait(5)
local arrow = Projectile.new("Arrow", Vector3.new(-20, 8, -20), Vector3.new(6, 0, 0))
local rocket = Projectile.new("Rocket", Vector3.new(-20, 10, -20), Vector3.new(4, 0, 0))
local flights = { arrow._flight, rocket._flight }

task.wait(4)
arrow.Part:Destroy() --> Arrow ended: its Part was destroyed

task.wait(LIFETIME) --> Rocket ended: its time was up
print(`Still flying: {flights[1].Connected}, {flights[2].Connected}`) --> Still flying: false, false
