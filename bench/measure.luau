-- How time and memory are measured.
type Work = (count: number) -> number

local ROUNDS = 21
local SLICE_SECONDS = 0.02

local function secondsEach(work: Work, count: number): number
	local start = os.clock()
	local done = work(count)
	return (os.clock() - start) / done
end

-- Doubles the count until one slice takes long enough, which also warms the work up.
local function calibrate(work: Work): number
	local count = 1
	while true do
		local start = os.clock()
		work(count)
		if os.clock() - start >= SLICE_SECONDS then
			return count
		end
		count *= 2
	end
end

local function median(values: { number }): number
	table.sort(values)
	return values[(#values + 1) // 2]
end

local measure = {}

-- The two take turns, so that both meet the same machine. Returns the median ratio, and each median in ns.
function measure.time(subject: Work, baseline: Work): (number, number, number)
	local subjectCount, baselineCount = calibrate(subject), calibrate(baseline)
	local ratios, subjects, baselines = {}, {}, {}
	for round = 1, ROUNDS do
		subjects[round] = secondsEach(subject, subjectCount) * 1e9
		baselines[round] = secondsEach(baseline, baselineCount) * 1e9
		ratios[round] = subjects[round] / baselines[round]
	end
	return median(ratios), median(subjects), median(baselines)
end

-- The least that the heap holds while the collector goes round six times. Lune cannot force a collection.
local function settledKilobytes(): number
	local least = math.huge
	for _ = 1, 6 do
		local sentinel = setmetatable({ {} }, { __mode = "v" })
		while sentinel[1] ~= nil do
			local _ = table.create(100)
			least = math.min(least, gcinfo())
		end
	end
	return least
end

function measure.bytes(class: any): number
	local objects: { any } = table.create(100_000, false)
	local before = settledKilobytes()
	for index in objects do
		objects[index] = class.new()
	end
	return (settledKilobytes() - before) * 1024 / #objects
end

return measure
