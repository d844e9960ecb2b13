/** The work that is done once for a class, and the cache that keeps it. */
import { builtins, GENERIC_NAME } from "../core/builtins";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Blueprint, ClassInfo, Meta, Shape } from "../core/model";
import { describe } from "../core/state";
import { isTable, metatableOf, type Table, type UserFunction, weakMap, withMetatable } from "../core/tables";
import { compileProperties } from "../properties/compile";
import { type Default, findDefaults, isCopied } from "./defaults";
import { inspectClass, memberOf, nameOf } from "./info";
import { createShape, overlayMembers, useMembers } from "./shape";

/** How to make an object of one class. */
export interface Plan {
	readonly shape: Shape;
	readonly meta: Meta;
	liteShape?: Shape;
	readonly defaults: Default[];
	/** The class's metatable when the plan was made, or false once the plan is out of date. */
	classMeta: unknown;
	/** Entries of the class that the plan was made from. It holds while they are unchanged. */
	readonly sources: Array<{ readonly level: Table; readonly key: unknown; readonly value: unknown }>;
	/** Whether there are no sources and no defaults, so that an object is only a table with `meta`. */
	readonly bare: boolean;
}

// prettier-ignore
const METAMETHODS = [
	"__call", "__concat", "__unm", "__add", "__sub", "__mul", "__div", "__idiv", "__mod", "__pow",
	"__eq", "__lt", "__le", "__len", "__iter",
];
const PLANNED_KEYS = ["__properties", "__classname", "ClassName", "Destroy", ...METAMETHODS];

/** A plan refers to its class, so values are weak too. Its objects and the class's backstop keep it alive. */
export const plans = weakMap<unknown, Plan>("kv");

/** The `__newindex` of a backstop. */
function onKeyAdded(owner: Table, key: unknown, value: unknown): void {
	rawset(owner, key, value);
	const plan = plans.get(owner);
	if (plan !== undefined && (plan.shape.info.assumedAbsent?.has(key) || isCopied(value))) plan.classMeta = false;
}

function canTakeBackstop(owner: Table): boolean {
	if (table.isfrozen(owner)) return false;
	const metatable = metatableOf(owner);
	return metatable !== undefined ? rawget(metatable, "__newindex") === onKeyAdded : getmetatable(owner) === undefined;
}

/**
 * A method call is fastest when an object's `__index` is the class itself, and that also keeps replaced
 * methods visible. So a class with no metatable gets a backstop: a metatable that supplies the built-in
 * members, and reports new keys so that construction need not look for them. The class gains no key.
 */
function addBackstop(info: ClassInfo, className: string | undefined): Table {
	const members = table.clone(builtins);
	members.set("ClassName", className);
	const backstop = new Map<unknown, unknown>([
		["__index", members],
		["__newindex", onKeyAdded],
	]);
	withMetatable(info.class, backstop);
	info.assumedAbsent = new Set(PLANNED_KEYS);
	return backstop;
}

function findSources(info: ClassInfo, defaults: Default[]): Plan["sources"] {
	const sources: Plan["sources"] = [];
	const keys: unknown[] = ["__properties", ...METAMETHODS, ...defaults.map(({ key }) => key as defined)];
	for (const level of info.levels) {
		const unreported = info.assumedAbsent === undefined && !table.isfrozen(level);
		for (const key of keys) {
			const value = rawget(level, key);
			if (value !== undefined || (unreported && key === "__properties")) sources.push({ level, key, value });
		}
		if (unreported && info.extendsBase) sources.push({ level, key: "Destroy", value: rawget(level, "Destroy") });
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

function makePlan(owner: Table, outdated?: Plan): Plan {
	const info = inspectClass(owner);
	const blueprint = readBlueprint(info);
	const backstop = canTakeBackstop(owner) ? addBackstop(info, blueprint.className) : undefined;
	const namesItself = info.extendsBase && !table.isfrozen(owner);
	if (namesItself) rawset(owner, "ClassName", blueprint.className);
	// A class's own Destroy must not hide the built-in one, which runs it as a hook.
	const direct = (backstop !== undefined || namesItself) && memberOf(info, "Destroy") === undefined;

	const shape = createShape(blueprint, false, direct ? owner : undefined);
	const defaults = findDefaults(info, blueprint.properties, outdated?.defaults ?? []);
	const sources = findSources(info, defaults);
	const bare = sources.isEmpty() && defaults.isEmpty();
	const plan: Plan = { shape, meta: shape.meta, defaults, classMeta: getmetatable(owner), sources, bare };
	shape.keeps = plan;
	backstop?.set("plan", plan);
	plans.set(owner, plan);
	// Older objects can no longer reach the built-in members through the class.
	if (outdated !== undefined && !direct) useMembers(outdated.shape, overlayMembers(outdated.shape));
	return plan;
}

/** The up-to-date plan of a class. */
export function planOf(owner: unknown): Plan {
	const plan = plans.get(owner);
	if (plan === undefined) {
		if (!isTable(owner)) fail("Classify", undefined, messages.notAClass.format(describe(owner)));
		return makePlan(owner);
	}
	if (getmetatable(owner as Table) !== plan.classMeta) return makePlan(owner as Table, plan);
	for (const source of plan.sources) {
		if (rawget(source.level, source.key) !== source.value) return makePlan(owner as Table, plan);
	}
	return plan;
}

export function liteShapeOf(plan: Plan): Shape {
	if (plan.liteShape === undefined) {
		plan.liteShape = createShape(plan.shape, true);
		plan.liteShape.keeps = plan;
	}
	return plan.liteShape;
}
