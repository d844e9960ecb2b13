--!strict
-- A health bar in strict Luau: a clamped value, a computed one, and their signals.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

type HealthBar = Classify.Object & {
	Health: number,
	Fraction: number,
	Damage: (self: HealthBar, amount: number) -> (),
	_health: number,
	_maxHealth: number,
	_bar: Part,
}

local WIDTH = 8

local properties: Classify.Properties<HealthBar> = {
	Health = {
		get = function(self: HealthBar): number
			return self._health
		end,
		set = function(self: HealthBar, health: number)
			self._health = math.clamp(health, 0, self._maxHealth)
			self:_notifyChanged("Fraction")
		end,
	},
	Fraction = {
		get = function(self: HealthBar): number
			return self._health / self._maxHealth
		end,
	},
}

local HealthBar = { __classname = "HealthBar", __properties = properties }

function HealthBar.new(maxHealth: number, position: Vector3): HealthBar
	local self: HealthBar = Classify(HealthBar)
	self._maxHealth = maxHealth
	self._health = maxHealth
	self._bar = Instance.new("Part") :: Part
	self._bar.Anchored = true
	self._bar.CFrame = CFrame.new(position)
	self._bar.Parent = workspace

	self:ObserveProperty("Fraction", function(fraction: number)
		self._bar.Size = Vector3.new(WIDTH * fraction, 1, 1)
		self._bar.Color = Color3.new(1 - fraction, fraction, 0)
	end)
	return self
end

function HealthBar.Damage(self: HealthBar, amount: number)
	self.Health -= amount
end

local bar = HealthBar.new(100, Vector3.new(8, 4, -15))
local healthChanged: Classify.Signal<number> = bar:GetPropertyChangedSignal("Health")

healthChanged:Connect(function(health: number, old: number)
	print(`Health {old} -> {health}, bar {bar._bar.Size.X} studs`)
	if health == 0 then
		bar:Destroy()
	end
end)

for _, amount in { 25, 50, 999 } do
	task.wait(6)
	bar:Damage(amount)
end
--> Health 100 -> 75, bar 6 studs
--> Health 75 -> 25, bar 2 studs
--> Health 25 -> 0, bar 0 studs

print(`Destroyed: {bar.Destroyed}`) --> Destroyed: true
