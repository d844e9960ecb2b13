-- Properties, inheritance and cleanup: a street lamp that is also a prop.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

local Prop = { __classname = "Prop" }

Prop.__properties = {
	Color = { bindTarget = "_part" },
}

function Prop.new(position: Vector3)
	local self = Classify(Prop)
	self._part = Instance.new("Part")
	self._part.Anchored = true
	self._part.CFrame = CFrame.new(position)
	self._part.Parent = workspace
	return self
end

local Lamp = { __classname = "Lamp" }

Lamp.__properties = {
	On = {
		internal = "_on",
		set = function(self, on: boolean)
			self._part.Material = if on then Enum.Material.Neon else Enum.Material.Glass
		end,
	},
}

function Lamp.new(position: Vector3)
	local self = Classify.setClass(Prop.new(position), Lamp)
	self.On = false
	self._touched = self._part.Touched:Connect(function()
		self.On = true
	end)
	return self
end

local lamp = Lamp.new(Vector3.new(-12, 3, -15))
local part, touched = lamp._part, lamp._touched

lamp.Color = Color3.new(1, 1, 0)
lamp.On = true
print(`{lamp} is a Prop: {Classify.isA(lamp, Prop)}`) --> Lamp is a Prop: true
print(`Its part is {part.Material.Name}, coloured {part.Color:ToHex():upper()}`) --> Its part is Neon, coloured FFFF00
print(`Before: parent {part.Parent}, connected {touched.Connected}`) --> Before: parent Workspace, connected true

task.wait(20)
lamp:Destroy()
print(`After: parent {part.Parent}, connected {touched.Connected}`) --> After: parent nil, connected false
