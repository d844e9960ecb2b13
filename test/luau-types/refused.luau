--!strict
-- Both solvers must report each line that ends in "refused", and no other.
local Classify = require("./Classify")

local Enemy = {}

function Enemy.new(health: number)
	local died: Classify.Event<string> = Classify.Event.new()
	return Classify.setClass({ health = health, Died = died }, Enemy)
end

type Enemy = typeof(Enemy.new(0))

function Enemy.Hurt(self: Enemy, amount: number)
	self.health -= amount
end

local enemy = Enemy.new(100)
enemy.health = "full" -- refused
print(enemy.helth) -- refused
enemy:Hurt("a lot") -- refused
enemy:Heal() -- refused
enemy.Died:Fire(5) -- refused
enemy:_markTrash(5) -- refused
enemy:GetPropertyChangedSignal(5) -- refused
enemy:ObserveProperty("health") -- refused

local function toText(_: Enemy, value: number): string
	return tostring(value)
end

type Handlers = Classify.Handlers<Enemy, number>
local wrongDefault: Handlers = { default = "hot" } -- refused
local wrongCoerce: Handlers = { coerce = toText } -- refused
print(wrongDefault, wrongCoerce)

Classify(5) -- refused
Classify.checkOwnership("loud") -- refused
