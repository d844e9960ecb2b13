--!strict
-- roblox-ts turns `...` into an array, which loses trailing nils and allocates on every call.
-- These carry the exact arguments instead, and allocate nothing when there are none.

type Arguments = { [number]: any, n: number }
type Function = (...any) -> ...any

local function packAfter1(body: (any, Arguments?) -> any): Function
	return function(a: any, ...: any): any
		return body(a, if select("#", ...) > 0 then table.pack(...) else nil)
	end
end

local function packAfter2(body: (any, any, Arguments?) -> any): Function
	return function(a: any, b: any, ...: any): any
		return body(a, b, if select("#", ...) > 0 then table.pack(...) else nil)
	end
end

local function packAfter3(body: (any, any, any, Arguments?) -> any): Function
	return function(a: any, b: any, c: any, ...: any): any
		return body(a, b, c, if select("#", ...) > 0 then table.pack(...) else nil)
	end
end

local function callWith(callback: Function, rest: Arguments?, ...: any): any
	if rest == nil then
		return (callback(...))
	end
	local all = table.pack(...)
	table.move(rest, 1, rest.n, all.n + 1, all)
	return (callback(table.unpack(all, 1, all.n + rest.n)))
end

local function bindMethod(method: Function, owner: any): Function
	return function(_: any, ...: any): ...any
		return method(owner, ...)
	end
end

return {
	packAfter1 = packAfter1,
	packAfter2 = packAfter2,
	packAfter3 = packAfter3,
	callWith = callWith,
	bindMethod = bindMethod,
}
