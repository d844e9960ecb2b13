-- Runs the specs, in Studio and under Lune alike. The attribute "Filter" on this script narrows them by name.
local ReplicatedStorage = game:GetService("ReplicatedStorage")
local TestEZ = require(ReplicatedStorage.rbxts_include.node_modules["@rbxts"].testez.src)

-- Most specs hand objects old Instances on purpose. Those about the checks switch them on.
require(ReplicatedStorage.Classify).checkOwnership(false)

local function toPattern(text)
	return (
		string.gsub(text, ".", function(character)
			if string.match(character, "%a") then
				return `[{string.lower(character)}{string.upper(character)}]`
			end
			return if string.match(character, "%p") then `%{character}` else character
		end)
	)
end

local function report(results)
	local failed = 0
	results:visitAllNodes(function(node)
		local isFailedTest = node.planNode.type == TestEZ.TestEnum.NodeType.It and #node.errors > 0
		if isFailedTest or node.planNode.loadError then
			failed += 1
			print(`FAILED {node.planNode:getFullName()}\n{table.concat(node.errors, "\n")}`)
		end
	end)
	print(`{results.successCount} specs passed and {failed} failed.`)
	script:SetAttribute("Failed", failed)
	script:SetAttribute("Passed", results.successCount)
end

local filter = script:GetAttribute("Filter")
TestEZ.TestBootstrap:run({ ReplicatedStorage.Tests.specs }, { report = report }, {
	testNamePattern = filter and toPattern(filter),
})
