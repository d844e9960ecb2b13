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

local Shop = { __classname = "Shop", __owned = { "_tags" } }

function Shop.new(isFixed: boolean)
	local self = Classify(Shop)
	self._tags = {}
	for price = 1, 3 do
		local tag = PriceTag.new(price)
		-- The leak: a tag that no object holds is never destroyed, and no Destroy can warn of it.
		if isFixed then
			table.insert(self._tags, tag)
		end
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
-->   PriceTag  30     0          ServerScriptService.Examples.06-leak-hunt:24

playRounds(true) --> Classify leak report: every tracked object was destroyed.
