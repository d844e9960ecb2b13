-- A shop that leaks on purpose, and the report that finds the line.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

local restocked = Instance.new("BindableEvent")

local PriceTag = { __classname = "PriceTag" }

function PriceTag.new(price: number)
	local self = Classify(PriceTag)
	self.Price = price
	-- Until Destroy, this connection keeps the tag in memory.
	self._restocked = restocked.Event:Connect(function()
		self.Price = price
	end)
	return self
end

local Shop = { __classname = "Shop" }

function Shop.new(isFixed: boolean)
	local self = Classify(Shop)
	-- The leak: an object owns what is in its fields, but not what is in a table in a field.
	self._tags = {}
	for price = 1, 3 do
		table.insert(self._tags, PriceTag.new(price))
	end
	if isFixed then
		self:_markTrash(self._tags)
	end
	return self
end

local function playRounds(isFixed: boolean)
	Classify.trackLeaks(true)
	for _ = 1, 10 do
		Shop.new(isFixed):Destroy()
	end
	Classify.trackLeaks(false)
	Classify.printLeakReport()
end

playRounds(false)
--> Classify leak report:
-->   Class     Alive  Abandoned  Made at
-->   PriceTag  30     0          ServerScriptService.Examples.06-leak-hunt:25

playRounds(true) --> Classify leak report: every tracked object was destroyed.
