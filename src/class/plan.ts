/** The work that is done once for a class, and the cache that keeps it. */
import { builtins, GENERIC_NAME } from "../core/builtins";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Blueprint, ClassInfo, Meta, Shape } from "../core/model";
import { describe, isDestroyed, liveObject } from "../core/state";
import { isTable, metatableOf, type Table, type UserFunction, weakMap, withMetatable } from "../core/tables";
import { compileProperties } from "../properties/compile";
import { type Default, findDefaults } from "./defaults";
import { inspectClass, memberOf, nameOf } from "./info";
import { createBackstop, isBackstop, startReporting } from "./reporting";
import { createShape, overlayMembers, useMembers } from "./shape";

/** How to make an object of one class. */
export interface Plan {
	readonly shape: Shape;
	readonly meta: Meta;
	/** `meta` again, where the class has no `__properties` to check: it reports gaining them. */
	readonly plainMeta?: Meta;
	liteShape?: Shape;
	readonly defaults: Default[];
	/** The class's metatable and own `__properties` when the plan was made. */
	readonly classMeta: unknown;
	readonly declared: unknown;
	/** The other entries of the class that the plan was made from. It holds while they are unchanged. */
	readonly sources: Array<{ readonly level: Table; readonly key: unknown; readonly value: unknown }>;
	outdated: boolean;
	/** Whether the class has an index, and no sources or defaults, so that an object is only a table with `meta`. */
	readonly bare: boolean;
}

// prettier-ignore
const METAMETHODS = [
	"__call", "__concat", "__unm", "__add", "__sub", "__mul", "__div", "__idiv", "__mod", "__pow",
	"__eq", "__lt", "__le", "__len", "__iter",
];
const PLANNED_KEYS = ["__properties", "__classname", "ClassName", "Destroy", ...METAMETHODS];

/** A plan refers to its class, so values are weak too. Its objects and the class's metatable keep it alive. */
const plans = weakMap<unknown, Plan>("kv");

/** The bare plans that construction may use at once. It is empty while leaks are tracked, so that costs no test. */
export const readyPlans = weakMap<unknown, Plan>("kv");

/**
 * A method call is fastest when an object's `__index` is the class itself, and that also keeps replaced
 * methods visible. So a class with no metatable gets a backstop: a metatable that supplies the built-in
 * members. The class gains no key. Returns whether the class has one now.
 */
function addBackstop(owner: Table, className: string | undefined): boolean {
	const metatable = metatableOf(owner);
	const isFree = metatable !== undefined ? isBackstop(metatable) : getmetatable(owner) === undefined;
	if (!isFree || table.isfrozen(owner as object)) return false;
	const members = table.clone(builtins);
	members.set("ClassName", className);
	withMetatable(owner, createBackstop(members));
	return true;
}

/** A roblox-ts class has the built-in members behind it already, and lacks only its name. */
function addName(owner: Table, className: string | undefined): boolean {
	if (table.isfrozen(owner as object)) return false;
	rawset(owner, "ClassName", className);
	return true;
}

function findSources(info: ClassInfo, defaults: Default[]): Plan["sources"] {
	const sources: Plan["sources"] = [];
	const keys: unknown[] = [...METAMETHODS, ...defaults.map(({ key }) => key as defined)];
	for (const level of info.levels) {
		for (const key of keys) {
			const value = rawget(level, key);
			if (value !== undefined) sources.push({ level, key, value });
		}
		const declared = rawget(level, "__properties");
		if (!rawequal(level, info.class) && (declared !== undefined || info.index === undefined)) {
			sources.push({ level, key: "__properties", value: declared });
		}
	}
	return sources;
}

function readBlueprint(info: ClassInfo): Blueprint {
	const className = nameOf(info);
	const metamethods = new Map<string, UserFunction>();
	for (const key of METAMETHODS) {
		const metamethod = memberOf(info, key);
		if (typeIs(metamethod, "function")) metamethods.set(key, metamethod);
	}
	const properties = compileProperties(info, className ?? GENERIC_NAME);
	return { info, className, lineage: [info], inherited: new Map(), properties, metamethods };
}

function makePlan(owner: Table, previous?: Plan): Plan {
	const info = inspectClass(owner);
	const blueprint = readBlueprint(info);
	const reachesBuiltins = (info.extendsBase ? addName : addBackstop)(owner, blueprint.className);
	startReporting(info, PLANNED_KEYS, () => {
		plan.outdated = true;
		readyPlans.delete(owner);
	});
	// A class's own Destroy must not hide the built-in one, which runs it as a hook.
	const direct = reachesBuiltins && info.index !== undefined && memberOf(info, "Destroy") === undefined;

	const shape = createShape(blueprint, false, direct ? owner : undefined);
	const defaults = findDefaults(info, blueprint.properties, previous?.defaults ?? []);
	const sources = findSources(info, defaults);
	const declared = rawget(owner, "__properties");
	const plan: Plan = {
		shape,
		meta: shape.meta,
		plainMeta: declared === undefined ? shape.meta : undefined,
		defaults,
		classMeta: getmetatable(owner),
		declared,
		sources,
		outdated: false,
		bare: info.index !== undefined && sources.isEmpty() && defaults.isEmpty(),
	};
	shape.keeps = plan;
	if (reachesBuiltins && info.index !== undefined) rawset(getmetatable(owner), "classifyPlan", plan);
	plans.set(owner, plan);
	readyPlans.delete(owner);
	// Older objects can no longer reach the built-in members through the class.
	if (previous !== undefined && !direct) useMembers(previous.shape, overlayMembers(previous.shape));
	return plan;
}

function isCurrent(plan: Plan, owner: unknown): boolean {
	if (plan.outdated || !rawequal(getmetatable(owner as Table), plan.classMeta)) return false;
	for (const source of plan.sources) {
		if (rawget(source.level, source.key) !== source.value) return false;
	}
	return rawget(owner, "__properties") === plan.declared;
}

/** The up-to-date plan of a class. */
export function planOf(owner: unknown): Plan {
	const plan = plans.get(owner);
	if (plan !== undefined && isCurrent(plan, owner)) return plan;
	if (!isTable(owner) || liveObject(owner) !== undefined || isDestroyed(owner)) {
		fail("Classify", undefined, messages.notAClass.format(describe(owner)));
	}
	return makePlan(owner, plan);
}

export function liteShapeOf(plan: Plan): Shape {
	if (plan.liteShape === undefined) {
		plan.liteShape = createShape(plan.shape, true);
		plan.liteShape.keeps = plan;
	}
	return plan.liteShape;
}
