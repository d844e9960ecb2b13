--!strict
-- Both solvers must accept all of this. The test puts the built module beside it.
local Classify = require("./Classify")

-- An object's type is inferred from its fields and its class.
local Enemy = {}

function Enemy.new(health: number)
	local died: Classify.Event<string> = Classify.Event.new()
	return Classify.setClass({ health = health, Died = died }, Enemy)
end

type Enemy = typeof(Enemy.new(0))

function Enemy.Hurt(self: Enemy, amount: number, by: string)
	self.health -= amount
	self.Died:Fire(by)
end

local Boss = {}

function Boss.new()
	return Classify.setClass(Enemy.new(500), Boss)
end

type Boss = typeof(Boss.new())

function Boss.Enrage(self: Boss)
	self.health *= 2
end

local boss = Boss.new()
boss:Enrage()
boss:Hurt(1, "Ada")
boss.Died:Connect(function(by: string)
	print(by)
end)

-- A class with properties declares its type.
type Oven = Classify.Object & { Heat: number }

local heat: Classify.Handlers<Oven, number> = {
	default = 0,
	coerce = function(_: Oven, value: number): number
		return math.clamp(value, 0, 100)
	end,
}
local properties: Classify.Properties<Oven> = { Heat = heat, Size = "_size", Price = { default = 10 } }
local Oven = { __properties = properties, __owned = { "_orders.*.plate" } }
local oven: Oven = Classify(Oven)
oven.Heat += 1

-- The built-in methods keep the types of what they are given.
local timer: thread = oven:_setTrash("timer", coroutine.create(print))
local connection: Classify.Connection = oven:_markTrash(oven:ObserveProperty("Heat", print))
oven:_markTrash({ connection })
oven:_markTrash(function() end)
print(coroutine.status(timer))
oven:_setTrash("timer", nil)
oven:_destroyWith(boss):Disconnect()
oven:_protect("_model", "_other")
oven:Destroy()

Classify.checkOwnership("audit")
local isEnemy: boolean = Classify.isA(boss, Enemy)
print(isEnemy, Classify.getLeakReport()[1].alive + 1)
