-- What is timed. A Work does its job about `count` times, and returns how many times it did.
local classes: any, owners: any, engineOwners: any, subclasses: any, signals: any = ...
local hand, ours = classes.hand, classes.ours

type Work = (count: number) -> number
type Case = { name: string, subject: Work, baseline: Work }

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

local function case(name: string, work: (class: any) -> Work, subject: any, baseline: any): Case
	return { name = name, subject = work(subject), baseline = work(baseline) }
end

local function same(name: string, work: (class: any) -> Work, class: string): Case
	return case(name, work, ours[class], hand[class])
end

return {
	same("Construct", construct, "Plain"),
	same("Construct, class with properties", construct, "WithProperties"),
	case("Construct with `setClass`", construct, ours.Reclassed, hand.Child),
	case("Construct with `setClass`, class with a metatable", construct, ours.Chained, hand.Child),
	same("Construct with `_inherit`", construct, "Child"),
	same("Construct with `_inherit`, super with trash", construct, "ChildWithTrash"),
	case("Construct with `extends`", construct, subclasses.Extending, subclasses.Plain),
	case("Construct with `extends`, with properties", construct, subclasses.WithProperties, hand.WithProperties),
	case(
		"Construct with `extends`, a property and a borrowed parameter",
		construct,
		subclasses.WithBorrowed,
		hand.WithProperties
	),
	same("Method call", callMethods, "Plain"),
	same("Method call, class with properties", callMethods, "WithProperties"),
	case("Method call, `extends` with properties", callMethods, subclasses.WithProperties, hand.WithProperties),
	same("Inherited method call", callMethods, "Child"),
	same("Own method call, after `_inherit`", callMethods, "Overriding"),
	case("Own method call, after `setClass`", callMethods, ours.ReclassedOverriding, hand.Overriding),
	same("Property read, `internal`", read("Health"), "WithProperties"),
	same("Property read, `get`", read("Speed"), "WithProperties"),
	case("Property read, `extends`", read("Health"), subclasses.WithProperties, hand.WithProperties),
	same("Property write, `internal`", write("Health"), "WithProperties"),
	same("Property write, `set`", write("Speed"), "WithProperties"),
	same("Read of a `default`, with `internal`", read("Price"), "Station"),
	case("Read of a `default`, alone", read("Price"), ours.SelfStoringStation, hand.Station),
	same("Write through `coerce`, with `internal`", write("Heat"), "Station"),
	case("Write through `coerce`, alone", write("Heat"), ours.SelfStoringStation, hand.Station),
	{ name = "Watched write", subject = signals.write.ours, baseline = signals.write.theirs },
	{
		name = "`Fire` to three, against lemon-signal",
		subject = signals.fire.ours,
		baseline = signals.fire.theirs,
	},
	case("Own four items and Destroy, against Maid", constructAndDestroy, owners.Ours, owners.Maid),
	case(
		"Own four items and Destroy with a hook, against Maid",
		constructAndDestroy,
		owners.OursWithHook,
		owners.MaidWithHook
	),
	case("Own four items and Destroy, against Trove", constructAndDestroy, owners.Ours, owners.Trove),
	case("Own four items and Destroy, against Janitor", constructAndDestroy, owners.Ours, owners.Janitor),
	case("Own Instances and connections, against Maid", constructAndDestroy, engineOwners.Ours, engineOwners.Maid),
	case("Own four items, no Destroy, against Maid", construct, owners.Ours, owners.Maid),
	case("Own a table of 1,000, with a hook, against none", constructAndDestroy, owners.LargeWithHook, owners.Large),
	same("A frame of 1,000 objects, 5% replaced", frames, "WithProperties"),
	case("Construct with 1,000 methods, against 10", construct, ours.Large, ours.Plain),
	case("`_inherit` 1,000 methods, against 10", construct, ours.LargeChild, ours.Child),
}
