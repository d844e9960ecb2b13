-- Classes as Luau users write them, and what only Luau can express: exact varargs and operators.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

local function handWritten(log)
	local Timer = {}
	Timer.__index = Timer
	function Timer.new()
		local self = setmetatable({ ticks = 0 }, Timer)
		self.onTick = function()
			self.ticks += 1
		end
		return self
	end
	function Timer:Read()
		return self.ticks
	end
	function Timer:Destroy()
		table.insert(log, "timer")
		setmetatable(self, nil)
	end
	function Timer.__tostring()
		return "a timer"
	end
	function Timer.__len()
		return 5
	end
	return Timer
end

return function()
	it("runs a class with properties and cleanup", function()
		local Lamp = { __classname = "Lamp" }
		Lamp.__properties = {
			Color = { bindTarget = "_bulb" },
			On = {
				internal = "_on",
				set = function(self, on)
					self._bulb.Transparency = if on then 0 else 0.5
				end,
			},
		}
		function Lamp.new(parent)
			local self = Classify(Lamp)
			self._bulb = Instance.new("Part", parent)
			self.On = false
			return self
		end

		local room = Instance.new("Folder")
		local lamp = Lamp.new(room)
		lamp.Color = Color3.new(1, 0, 0)
		expect(room.Part.Color).to.equal(Color3.new(1, 0, 0))
		expect(room.Part.Transparency).to.equal(0.5)
		lamp:Destroy()
		expect(#room:GetChildren()).to.equal(0)
	end)

	it("points a bad declaration at the line that calls Classify", function()
		local line
		local _, thrown = pcall(function()
			line = debug.info(1, "l") + 1
			Classify({ __classname = "Lamp", __properties = { On = { get = true } } })
		end)
		expect(string.match(thrown, "plain%-luau%.spec:(%d+): Lamp%.On%.get")).to.equal(tostring(line))
	end)

	it("keeps trailing nils for hooks, constructors and _onInherit", function()
		local counts = {}
		local Super = {}
		function Super.new(...)
			table.insert(counts, select("#", ...))
			return Classify(Super)
		end
		function Super:_onInherit(_, ...)
			table.insert(counts, select("#", ...))
		end
		function Super:_onDestroy(...)
			table.insert(counts, select("#", ...))
		end
		Classify({}):_extend(Super, nil, 1, nil):Destroy(1, nil, nil, nil)
		Classify({}):_inherit(Super, nil, nil, nil):Destroy()
		expect(table.concat(counts, " ")).to.equal("3 0 4 0 2 0")
	end)

	it("passes an event's exact arguments, at once and when the fire has to wait", function()
		local event, counts = Classify.Event.new(), {}
		event:Once(function()
			event:Fire(nil, nil)
		end)
		event:Connect(function(...)
			table.insert(counts, select("#", ...))
		end)
		task.spawn(function()
			table.insert(counts, select("#", event:Wait()))
		end)
		event:Fire(1, nil, nil)
		event:Fire()
		expect(table.concat(counts, " ")).to.equal("3 3 2 0")
	end)

	it("reads an internal path through a vector, which is what Roblox's Vector3 is", function()
		local object = Classify({ __properties = { Height = "_body.size.Y" } })
		for _, size in { vector.create(1, 2, 3), Vector3.new(1, 2, 3) } do
			object._body = { size = size }
			expect(object.Height).to.equal(2)
		end
		-- A step that goes on from the vector, as `Unit` would.
		local deeper = Classify.setClass({ _size = vector.create(1, 2, 3) }, { __properties = { Z = "_size.Y.Z" } })
		expect(function()
			return deeper.Z
		end).to.throw('"_size.Y" is a number')
	end)

	it("has the class's metamethods, before and after it needs state or inherits", function()
		local Money = {}
		function Money.new(amount)
			local self = Classify(Money)
			self.amount = amount or 1
			return self
		end
		function Money.__add(a, b)
			return Money.new(a.amount + b.amount)
		end
		function Money.__eq(a, b)
			return a.amount == b.amount
		end
		function Money.__lt(a, b)
			return a.amount < b.amount
		end
		function Money:__len()
			return self.amount
		end
		function Money:__call(factor)
			return self.amount * factor
		end
		function Money.__iter()
			return ipairs({ "coin" })
		end

		local watched = Money.new()
		watched:GetPropertyChangedSignal("amount")
		for _, one in { Money.new(), watched, (Classify({}):_inherit(Money)) } do
			expect(one + one == Money.new(2)).to.equal(true)
			expect(one == Money.new(1) and one < Money.new(2)).to.equal(true)
			expect(#one + one(3)).to.equal(4)
			local visited = {}
			for _, value in one do
				table.insert(visited, value)
			end
			expect(table.concat(visited)).to.equal("coin")
		end
	end)

	it("sees a metamethod that is added or replaced", function()
		local Class = {}
		Classify(Class)
		for _, length in { 1, 2 } do
			Class.__len = function()
				return length
			end
			expect(#Classify(Class)).to.equal(length)
		end
	end)

	it("tells apart objects that __eq calls equal", function()
		local Token = {}
		function Token.__eq()
			return true
		end
		local owner, a, b = Classify(Token), Classify(Token), Classify(Token)
		owner:_setTrash("slot", a)
		owner:_setTrash("slot", b)
		expect(a.Destroyed).to.equal(true)
		owner:Destroy()
		expect(b.Destroyed).to.equal(true)
	end)

	it("runs only the nearest hook of a metatable chain, as any other method", function()
		local log = {}
		local Parent = {}
		function Parent:_onDestroy()
			table.insert(log, "parent")
		end
		local Child = setmetatable({}, { __index = Parent })
		Classify(Child):Destroy()
		function Child:_onDestroy()
			table.insert(log, "child")
			Parent._onDestroy(self)
		end
		Classify(Child):Destroy()
		expect(table.concat(log, " ")).to.equal("parent child parent")
	end)

	describe("a super that does not use Classify", function()
		it("shares its methods and state, runs its Destroy once, and keeps its metamethods to itself", function()
			local log = {}
			local Timer = handWritten(log)
			local child = Classify({ __classname = "Round" }):_inherit(Timer)
			child:_markTrash(function()
				table.insert(log, "trash")
			end)
			child.onTick()
			expect(child:Read()).to.equal(1)
			expect(tostring(child)).to.equal("Round")
			expect(#child).to.equal(0)
			expect(Classify.isA(child, Timer)).to.equal(true)
			child:Destroy()
			expect(table.concat(log, " ")).to.equal("timer trash")
			expect(child.Destroyed).to.equal(true)
		end)

		it("may keep its methods on the object", function()
			local destroyed = 0
			local Closure = {}
			function Closure.new()
				local self = { size = 1 }
				function self.Grow()
					self.size += 1
				end
				function self.Destroy()
					destroyed += self.size
				end
				return self
			end
			local child = Classify({}):_inherit(Closure, true)
			child:Grow()
			child:Destroy()
			expect(destroyed).to.equal(2)
			expect(child.Destroyed).to.equal(true)
		end)

		it("may be frozen, protect its metatable, or index with a function", function()
			local Timer = handWritten({})
			local function index(_, key)
				return Timer[key]
			end
			for _, object in
				{
					table.freeze(Timer.new()),
					setmetatable({ ticks = 0 }, { __index = Timer, __metatable = "locked" }),
					setmetatable({ ticks = 0 }, { __index = index }),
				}
			do
				function Timer.new()
					return object
				end
				expect(Classify({}):_inherit(Timer):Read()).to.equal(0)
			end
		end)
	end)
end
