/** Reads a class table, once, into a ClassInfo, and tells when that has gone out of date. */
import { builtins, displayName, holdsBuiltins } from "../core/builtins";
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { isEmpty, isFunction, isString, isTable, metaField, type Table, tryRead } from "../core/tables";
import { createTableDefault } from "../properties/default-values";
import { failDeclaration, type Handlers, isNameList, isPath, readHandlers } from "../properties/handlers";
import { compileProperty, type Properties, storingField } from "../properties/property";
import { addDefault, copyDefault, type Default, isSameData } from "./defaults";
import { currentVersion, DESCRIPTIVE_KEYS, isCopied, levelInfoOf, METAMETHODS, readLevel, warnOnce } from "./levels";

/** The names in one `__owned` and one `__borrowed`, each with whether it is owned. */
export type Declarations = Map<unknown, boolean>;

/**
 * The steps of a name that has dots, such as "_orders.*.plate". Nil for a name with no dots, and for the name of a
 * property.
 */
export function stepsOfPath(properties: Properties, name: unknown): string[] | undefined {
	if (!isString(name) || name.find(".", 1, true)[0] === undefined) return undefined;
	return isPath(name) && !properties.has(name) ? name.split(".") : undefined;
}

/**
 * A value that was read from a class, and where. Luau gives no notice when a value is replaced, so these are compared
 * at each construction.
 */
export interface Source {
	readonly holder: Table;
	readonly key: unknown;
	readonly value: unknown;
	readonly next: Source | false;
}

export interface ClassInfo {
	readonly class: Table;
	/** The class, then each table that its `__index` chain leads to. */
	readonly levels: Table[];
	/** Whether the chain ends in an `__index` function, whose members cannot be listed. */
	readonly openEnded: boolean;
	/**
	 * For a class that extends `Classify.Base` or a mixin, how many of its levels do so. Any levels after those belong
	 * to the mixin's base class. It is nil for any other class.
	 */
	readonly robloxTsLevels?: number;
	/** The built-in `destroy`, where a mixin's base has a method of that name. */
	readonly lowercaseDestroy: unknown;
	/** Whether it is a super that does not use Classify. */
	readonly isPlain: boolean;
	name?: string;
	readonly properties: Properties;
	readonly metamethods: Map<string, unknown>;
	readonly defaults: Default[];
	/** One for each level that declares anything, the nearest first. */
	readonly declarations: Declarations[];

	/** The ClassInfo is up to date for as long as these three match the class. */
	sources: Source | false;
	metatable: unknown;
	version: number;
}

/** The keys whose tables describe a class. */
export const DECLARING_KEYS = ["__properties", "__borrowed", "__owned"];

/** Finds the levels of `owner`, starting at `first`. The built-in members are not one of them. */
export function findLevels(owner: Table, first: unknown, isPlain: boolean): ClassInfo {
	const levels: Table[] = [];
	const visited = new Set<Table>();
	let robloxTsLevels: number | undefined;
	let lowercaseDestroy: unknown;
	let level = first;
	while (isTable(level) && !visited.has(level)) {
		visited.add(level);
		if (!holdsBuiltins(level)) {
			levels.push(level);
		} else if (rawget(level, "constructor") !== undefined) {
			robloxTsLevels = levels.size();
			lowercaseDestroy = rawget(level, "destroy");
		}
		level = metaField(level, "__index");
	}
	const info: ClassInfo = {
		class: owner,
		levels,
		openEnded: isFunction(level),
		robloxTsLevels,
		lowercaseDestroy,
		isPlain,
		properties: new Map(),
		metamethods: new Map(),
		defaults: [],
		declarations: [],
		sources: false,
		metatable: undefined,
		version: 0,
	};
	info.name = nameOf(info);
	return info;
}

/** Whether the class was written in roblox-ts, and extends `Classify.Base` or a mixin. */
export function isRobloxTsClass(info: ClassInfo): boolean {
	return info.robloxTsLevels !== undefined;
}

/** Whether a level belongs to the class that was given to `Classify.mixin`, which knows nothing of Classify. */
export function isMixinBaseLevel(info: ClassInfo, level: Table): boolean {
	return isRobloxTsClass(info) && info.levels.indexOf(level) >= info.robloxTsLevels!;
}

/** Whether a level is a class that roblox-ts made, which has a metatable of its own that gives its name. */
export function isRobloxTsLevel(info: ClassInfo, level: Table): boolean {
	if (!isRobloxTsClass(info) || rawget(level, "constructor") === undefined) return false;
	return metaField(level, "__tostring") !== undefined;
}

function nameOf(info: ClassInfo): string | undefined {
	for (const level of info.levels) {
		for (const key of ["ClassName", "__classname"]) {
			const name = rawget(level, key);
			if (isString(name)) return name;
		}
		if (isRobloxTsLevel(info, level)) return tostring(level);
	}
	return undefined;
}

/** The member that the class has under `key` now. */
export function memberOf(info: ClassInfo, key: unknown): unknown {
	for (const level of info.levels) {
		const value = rawget(level, key);
		if (value !== undefined) return value;
	}
	return info.openEnded ? tryRead(info.class, key) : undefined;
}

/** All the members that can be listed, the nearest level's winning. */
export function membersOf(info: ClassInfo): Table {
	const members: Table = new Map();
	for (const level of info.levels) {
		for (const [key, value] of pairs(level)) {
			if (!members.has(key)) members.set(key, value);
		}
	}
	return members;
}

/** Reads a key of a level, and remembers the value, so that the class is read again if that is replaced. */
function readSource(info: ClassInfo, holder: Table, key: unknown): unknown {
	const value = rawget(holder, key);
	if (value !== undefined) info.sources = { holder, key, value, next: info.sources };
	return value;
}

/** Warns if a class has a value under a property's name, on the level that declares the property or on a nearer one. */
function warnIfHidden(info: ClassInfo, className: string, name: string): void {
	for (const level of info.levels) {
		const levelInfo = levelInfoOf(level);
		levelInfo.awaited.add(name);
		if (!levelInfo.decorated.has(name)) warnOfValue(level, className, name, rawget(level, name));
		const declared = rawget(level, "__properties") as Table | undefined;
		if (declared !== undefined && rawget(declared, name) !== undefined) return;
	}
}

/** Warns of a class-level value that has a property's name, where it is most likely meant as a starting value. */
export function warnOfValue(level: Table, className: string, name: unknown, value: unknown): void {
	if (value !== undefined && !isFunction(value) && !DESCRIPTIVE_KEYS.has(name))
		warnOnce(level, className, name, messages.valueAndProperty.format(tostring(name)));
}

/** Has each object get its own copy of a property's default, where that is a plain table. */
function prepareDefault(info: ClassInfo, level: Table, name: string, handlers: Handlers): void {
	if (!isCopied(handlers.default)) return;
	const entries: Default[] = [];
	addDefault(entries, info.class, level, name, handlers.default);
	const copy = (): Table => copyDefault(entries[0]);
	handlers.default = createTableDefault({ copy, matches: (value) => isSameData(copy(), value, new Map()) });
}

function readProperties(info: ClassInfo, className: string): void {
	const found = new Map<string, Handlers[]>();
	for (const level of info.levels) {
		const declared = readSource(info, level, "__properties");
		if (declared === undefined) continue;
		const ignored = readHandlers(className, declared, found);
		if (!ignored.isEmpty()) warnOnce(level, className, "__properties", ignored.join("\n"));
		for (const [name, layers] of found) prepareDefault(info, level, name, layers[layers.size() - 1]);
	}
	for (const [name, layers] of found) {
		const property = compileProperty(name, layers);
		if (!property) continue;
		info.properties.set(name, property);
		// A property that is stored under its own name starts from the class's value of that name, so such a value is
		// no mistake.
		if (property.field !== name) warnIfHidden(info, className, name);
	}
}

function readDeclarations(info: ClassInfo, className: string, level: Table): void {
	const decided = new Map<unknown, boolean>();
	const declarations: Declarations = new Map();
	for (const key of ["__borrowed", "__owned"]) {
		const names = readSource(info, level, key);
		if (names === undefined) continue;
		if (!isNameList(names)) failDeclaration(className, key, names, 'a list of field names, such as { "_target" }');
		const isOwned = key === "__owned";
		for (const name of names) {
			const steps = isOwned ? stepsOfPath(info.properties, name) : undefined;
			const field = storingField(info.properties, steps ? steps[0] : name);
			if (isOwned && (decided.get(field) === false || decided.get(name) === false))
				fail(className, name, messages.borrowedAndOwned);
			decided.set(field, isOwned);
			declarations.set(name, isOwned);
		}
	}
	if (!isEmpty(declarations)) info.declarations.push(declarations);
}

function readMembers(info: ClassInfo): void {
	for (const key of METAMETHODS) {
		const metamethod = memberOf(info, key);
		if (!isFunction(metamethod)) continue;
		info.metamethods.set(key, metamethod);
		for (const level of info.levels) readSource(info, level, key);
	}
	// The statics of a roblox-ts class are never copied.
	if (isRobloxTsClass(info)) return;
	for (const [key, value] of membersOf(info)) {
		if (DESCRIPTIVE_KEYS.has(key) || info.properties.get(key) || !isCopied(value)) continue;
		let holder: Table | undefined;
		for (const level of info.levels) if (readSource(info, level, key) !== undefined) holder ??= level;
		addDefault(info.defaults, info.class, holder!, key, value);
	}
}

/** Fills in what the levels hold. It throws if the class declares something wrongly. */
export function readClass(info: ClassInfo): void {
	const className = displayName(info.name);
	levelInfoOf(info.class);
	if (!info.isPlain) readProperties(info, className);
	for (const level of info.levels.isEmpty() ? [info.class] : info.levels) {
		readDeclarations(info, className, level);
		for (const key of ["__index", "__newindex"]) {
			const metamethod = rawget(level, key);
			if (isFunction(metamethod)) warnOnce(level, className, key, messages.ignoredMetamethod);
		}
	}
	if (!info.isPlain) readMembers(info);
}

/**
 * Remembers the class's metatable and keys, for `isCurrent` to compare. Call it once the class has its final metatable.
 */
export function noteClassVersion(info: ClassInfo): void {
	info.metatable = getmetatable(info.class);
	for (const level of info.levels) {
		info.version += readLevel(level);
		if (!levelInfoOf(level).keys) continue;
		// The objects of such a class read these keys from a copy, so the class must be read again if one is changed or
		// removed.
		readSource(info, level, "__classname");
		for (const [key] of builtins) readSource(info, level, key);
	}
}

export function sourcesHold(source: Source): boolean {
	return rawget(source.holder, source.key) === source.value && (!source.next || sourcesHold(source.next));
}

export function isCurrent(info: ClassInfo): boolean {
	let version = 0;
	for (const level of info.levels) version += currentVersion(level);
	return (
		version === info.version &&
		rawequal(getmetatable(info.class), info.metatable) &&
		(!info.sources || sourcesHold(info.sources))
	);
}
