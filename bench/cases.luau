-- What is timed. A Work does its job about `count` times, and returns how many times it did.
local Classify: any, classes: any, owners: any, subclasses: any = ...
local hand, ours = classes.hand, classes.ours

type Work = (count: number) -> number
type Case = { name: string, target: number?, subject: Work, baseline: Work }

local function construct(class: any): Work
	return function(count: number): number
		for _ = 1, count do
			class.new()
		end
		return count
	end
end

local function constructAndDestroy(class: any): Work
	return function(count: number): number
		for _ = 1, count do
			class.new():Destroy()
		end
		return count
	end
end

-- All ten, because a method's speed depends on where its name falls in the tables.
local function callMethods(class: any): Work
	local object = class.new()
	return function(count: number): number
		for _ = 1, count do
			object:Method1(1)
			object:Method2(1)
			object:Method3(1)
			object:Method4(1)
			object:Method5(1)
			object:Method6(1)
			object:Method7(1)
			object:Method8(1)
			object:Method9(1)
			object:Method10(1)
		end
		return count * 10
	end
end

local function read(key: string): (class: any) -> Work
	return function(class: any): Work
		local object = class.new()
		return function(count: number): number
			for _ = 1, count do
				local _ = object[key] + object[key] + object[key] + object[key]
			end
			return count * 4
		end
	end
end

local function write(key: string): (class: any) -> Work
	return function(class: any): Work
		local object = class.new()
		return function(count: number): number
			for value = 1, count do
				object[key], object[key], object[key], object[key] = value, value, value, value
			end
			return count * 4
		end
	end
end

-- The hand-written class owns nothing, so its objects are only dropped.
local function frames(class: any): Work
	local objects = {}
	for index = 1, 1000 do
		objects[index] = class.new()
	end
	local destroys = class == ours.WithProperties
	return function(count: number): number
		for frame = 1, count do
			for _, object in objects do
				object:Method1(object.Speed)
				object:Method2(1)
				object.Health -= 1
			end
			for index = frame % 20 + 1, #objects, 20 do
				if destroys then
					objects[index]:Destroy()
				end
				objects[index] = class.new()
			end
		end
		return count
	end
end

local function trash(size: number)
	local object = ours.Plain.new()
	for index = 1, size do
		object:_markTrash(function(): number
			return index
		end)
	end
	object:Destroy()
end

local function liveObjects(size: number)
	local objects = table.create(size)
	for index = 1, size do
		objects[index] = owners.Ours.new()
	end
	for _, object in objects do
		object:Destroy()
	end
end

local function listeners(size: number)
	local object = Classify(ours.Plain)
	local signal = object:GetPropertyChangedSignal("x")
	local connections = table.create(size)
	for index = 1, size do
		connections[index] = signal:Connect(math.abs)
	end
	object.x = 1
	for _, connection in connections do
		connection:Disconnect()
	end
end

local function growth(name: string, job: (size: number) -> ()): Case
	local function at(size: number): Work
		return function(count: number): number
			for _ = 1, count * 100_000 // size do
				job(size)
			end
			return count * 100_000
		end
	end
	return { name = `Each of 100,000 {name}, against 1,000`, target = 2, subject = at(100_000), baseline = at(1000) }
end

local function case(name: string, target: number?, work: (class: any) -> Work, subject: any, baseline: any): Case
	return { name = name, target = target, subject = work(subject), baseline = work(baseline) }
end

local function same(name: string, target: number?, work: (class: any) -> Work, class: string): Case
	return case(name, target, work, ours[class], hand[class])
end

return {
	same("Construct", 1.6, construct, "Plain"),
	same("Construct, class with properties", 1.4, construct, "WithProperties"),
	same("Construct with `_inherit`", 3.5, construct, "Child"),
	case("Construct with `_inherit`, full merge", nil, construct, ours.Overwritten, hand.Child),
	case("Construct with `extends Classify.Base`", 1.6, construct, subclasses.Extending, subclasses.Plain),
	same("Method call", 1.1, callMethods, "Plain"),
	same("Method call, class with properties", 1, callMethods, "WithProperties"),
	same("Inherited method call", 1, callMethods, "Child"),
	same("Own method call, after `_inherit`", nil, callMethods, "Overriding"),
	same("Property read, `internal`", 1.4, read("Health"), "WithProperties"),
	same("Property read, `get`", 1.4, read("Speed"), "WithProperties"),
	same("Property write, `internal`", 1.6, write("Health"), "WithProperties"),
	same("Property write, `set`", 1.6, write("Speed"), "WithProperties"),
	case("Own four items and Destroy, against Maid", 1, constructAndDestroy, owners.Ours, owners.Maid),
	case("Own four items and Destroy, against Trove", 1, constructAndDestroy, owners.Ours, owners.Trove),
	case("Own four items and Destroy, against Janitor", 1, constructAndDestroy, owners.Ours, owners.Janitor),
	case("Own four items, no Destroy, against Maid", nil, construct, owners.Ours, owners.Maid),
	same("A frame of 1,000 objects, 5% replaced", nil, frames, "WithProperties"),
	case("Construct with 1,000 methods, against 10", nil, construct, ours.Large, ours.Plain),
	case("`_inherit` 1,000 methods, against 10", nil, construct, ours.LargeChild, ours.Child),
	growth("items of trash", trash),
	growth("live objects", liveObjects),
	growth("listeners", listeners),
}
