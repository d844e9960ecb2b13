--!strict
-- A health bar in strict Luau: a value in an attribute, one computed from it, and an event.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

local WIDTH = 8

local HealthBar = { __classname = "HealthBar" }

type HealthBar = Classify.Object & {
	Health: number,
	Fraction: number,
	Died: Classify.Event<()>,
	Damage: (self: HealthBar, amount: number) -> (),
	maxHealth: number,
	_bar: Part,
}

HealthBar.__properties = {
	Health = { bindAttribute = "_bar" }, -- so it replicates, and shows in the Properties window
	Fraction = {
		get = function(self: HealthBar): number
			return self.Health / self.maxHealth
		end,
		dependsOn = { "Health", "maxHealth" },
	},
}

function HealthBar.new(maxHealth: number, position: Vector3): HealthBar
	local self: HealthBar = Classify(HealthBar)
	self._bar = Instance.new("Part") :: Part
	self._bar.Anchored = true
	self._bar.CFrame = CFrame.new(position)
	self._bar.Parent = workspace
	self.maxHealth = maxHealth
	self.Health = maxHealth
	self.Died = Classify.Event.new()

	self:ObserveProperty("Fraction", function(fraction: number)
		self._bar.Size = Vector3.new(WIDTH * fraction, 1, 1)
		self._bar.Color = Color3.new(1 - fraction, fraction, 0)
		print(`The bar is {fraction * 100}% full`)
		if fraction == 0 then
			self.Died:Fire()
		end
	end)
	return self
end

function HealthBar.Damage(self: HealthBar, amount: number)
	self.Health = math.max(self.Health - amount, 0)
end

local bar = HealthBar.new(100, Vector3.new(8, 4, -15)) --> The bar is 100% full
bar.Died:Connect(function()
	print("Died")
	bar:Destroy()
end)

task.wait(5)
bar:Damage(25) --> The bar is 75% full

task.wait(5)
bar.maxHealth = 150 --> The bar is 50% full

task.wait(5)
bar._bar:SetAttribute("Health", 37.5) -- as another script might
--> The bar is 25% full

task.wait(5)
bar:Damage(999)
--> The bar is 0% full
--> Died

print(`Destroyed: {bar.Destroyed}`) --> Destroyed: true
