-- A cooking station with a price that a builder may set, a heat that stays in range, and orders that it partly owns.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

local Station = {
	__classname = "Station",
	__borrowed = { "_model" },
	-- The station makes each order's plate and timer. The customer is not its own, and is left.
	__owned = { "_orders.*.plate", "_orders.*.timer" },
	__properties = {
		Price = { bindAttribute = "_model", default = 10 },
		Heat = {
			default = 0,
			coerce = function(_, heat: number): number
				return math.clamp(heat, 0, 100)
			end,
		},
	},
}

function Station.new(model: Model)
	local self = Classify(Station)
	self._model = model
	self._orders = {}
	return self
end

function Station:TakeOrder(customer: Instance)
	local plate = Instance.new("Part")
	plate.Name = "Plate"
	plate.Anchored = true
	plate.CFrame = CFrame.new(-18, 1, -15)
	plate.Parent = self._model
	local timer = task.delay(30, print, `{customer.Name} has given up`)
	table.insert(self._orders, { customer = customer, plate = plate, timer = timer })
end

local function newModel(name: string): Model
	local model = Instance.new("Model")
	model.Name = name
	model.Parent = workspace
	return model
end

local grill, customer = newModel("Grill"), newModel("Ada")
local station = Station.new(grill)
print(`Price {station.Price}, heat {station.Heat}`) --> Price 10, heat 0

grill:SetAttribute("Price", 25) -- as a builder would, in the Properties window
station.Heat = 250
print(`Price {station.Price}, heat {station.Heat}`) --> Price 25, heat 100

station:TakeOrder(customer)
task.wait(2)
station:Destroy()
print(`Plates {#grill:GetChildren()}, customer in {customer.Parent}`) --> Plates 0, customer in Workspace
