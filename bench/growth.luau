-- The cases that set Classify against itself at a smaller size.
local Classify: any, classes: any, owners: any, jobs: any = ...
local ours = classes.ours

type Work = (count: number) -> number
type Case = { name: string, subject: Work, baseline: Work }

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

local function watchedFields(size: number)
	local object = Classify(ours.Plain)
	for index = 1, size do
		object:ObserveProperty(`field{index}`, type)
	end
	for index = 1, size do
		object[`field{index}`] = index
	end
end

local function swapSlots(size: number, fill: (object: any, index: number) -> ()): Work
	local object = Classify(ours.Plain)
	for index = 1, size do
		fill(object, index)
	end
	return function(count: number): number
		for _ = 1, count do
			object:_setTrash("tool", owners.Resource.new())
		end
		return count
	end
end

local function swapAmongFields(size: number): Work
	return swapSlots(size, function(object: any, index: number)
		object[`field{index}`] = index
	end)
end

local function swapAmongTrash(size: number): Work
	return swapSlots(size, function(object: any, index: number)
		object:_setTrash(index, owners.Resource.new())
		object:_markTrash(owners.Resource.new())
	end)
end

local function destroyOwning(class: any): Work
	return function(count: number): number
		for _ = 1, count do
			local object = Classify(class)
			object.resource = owners.Resource.new()
			object:Destroy()
		end
		return count
	end
end

local function destroyRegistered(size: number): Work
	local class = {}
	for index = 1, size do
		class[`object{index}`] = Classify(class)
	end
	return destroyOwning(class)
end

local function destroyWithMethods(size: number): Work
	return destroyOwning(setmetatable(classes.addMethods({}, size), { __index = {} }))
end

local function tenfold(name: string, work: (size: number) -> Work): Case
	return { name = name, subject = work(1000), baseline = work(100) }
end

-- Both sizes of a job do `total` things, so that their times are for one thing.
local function repeated(job: (size: number) -> (), size: number, total: number): Work
	return function(count: number): number
		for _ = 1, count * total // size do
			job(size)
		end
		return count * total
	end
end

local function growth(name: string, job: (size: number) -> ()): Case
	local subject, baseline = repeated(job, 100_000, 100_000), repeated(job, 1000, 100_000)
	return { name = `Each of 100,000 {name}, against 1,000`, subject = subject, baseline = baseline }
end

local cases: { Case } = {
	tenfold("A slot swap, 1,000 slots and marks against 100", swapAmongTrash),
	tenfold("A slot swap, 1,000 fields against 100", swapAmongFields),
	tenfold("Destroy, 1,000 objects on the class against 100", destroyRegistered),
	tenfold("Destroy, 1,000 methods and a metatable, against 100", destroyWithMethods),
	growth("watched fields", watchedFields),
	growth("items of trash", trash),
	growth("live objects", liveObjects),
	growth("listeners", listeners),
}

for _, job in jobs do
	table.insert(cases, {
		name = `Each of 3,000 {job.name}, against 300{if job.isLinear then " (linear)" else ""}`,
		subject = repeated(job.run, 3000, 3000),
		baseline = repeated(job.run, 300, 3000),
	})
end

return cases
