-- Firing a signal, and writing a watched property, with Classify and with lemon-signal.
local Classify: any, Lemon: any = ...

type Work = (count: number) -> number

local function fireToThree(signal: any): Work
	local total = 0
	for _ = 1, 3 do
		signal:Connect(function(amount: number)
			total += amount
		end)
	end
	return function(count: number): number
		for amount = 1, count do
			signal:Fire(amount)
		end
		return count
	end
end

local function writeHealth(object: any, changed: any): Work
	local shown = 0
	changed:Connect(function(health: number)
		shown = health
	end)
	return function(count: number): number
		for _ = 1, count do
			object.Health = shown + 1
		end
		return count
	end
end

local HandWritten = {}
function HandWritten.__newindex(self: any, key: string, value: any)
	if key == "Health" then
		local old = self._health
		if value ~= old then
			self._health = value
			self.HealthChanged:Fire(value, old)
		end
	else
		rawset(self, key, value)
	end
end

local hand = setmetatable({ _health = 0, HealthChanged = Lemon.new() }, HandWritten)
local ours = Classify({ __properties = { Health = "_health" } })
ours.Health = 0

return {
	fire = { ours = fireToThree(Classify.Event.new()), theirs = fireToThree(Lemon.new()) },
	write = {
		ours = writeHealth(ours, ours:GetPropertyChangedSignal("Health")),
		theirs = writeHealth(hand, hand.HealthChanged),
	},
}
