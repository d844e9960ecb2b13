/**
 * What Destroy does with a value of each type, in a field that is not declared. This mirrors the run-time rules in
 * `src/ownership`.
 */
import ts from "typescript";
import { OTHER_METHODS, STATE_KEYS } from "../../src/ownership/member-names";
import { PLAYER_CONTAINERS, SHARED_CLASSES } from "../../src/ownership/shared-classes";
import { type Hierarchy, isFrom } from "./hierarchy";

/** The kinds of value that Destroy leaves, but would clean if their field were owned. */
export type Leftover = "collection" | "thread" | "promise" | "object";

/**
 * What Destroy does with a type. `spared` is for what belongs to the engine, and `unknown` is for a type such as `any`.
 */
type Treatment = "swept" | "spared" | "unknown" | "data" | Leftover;

/**
 * roblox-ts marks each of the engine's types with a member named like `_nominal_Part`, for its class and for each
 * ancestor.
 */
const BRAND = "_nominal_";

const COLLECTIONS = ["Array", "Set", "Map"];

/** How many times one generic table type is opened for a field. Such a type can produce new types without end. */
const MAX_OPENINGS = 100;

/** How deep a path into a type's records may go. */
const MAX_PATH_STEPS = 4;

/** A member of a record, and the path from the field that leads to it. */
export interface RecordPart {
	readonly path: string;
	readonly member: ts.Symbol;
	readonly type: ts.Type;
}

export class Cleanability {
	private readonly spared: Set<string>;
	private readonly known = new Map<ts.Type, Treatment>();
	private readonly hidden = new Map<ts.Type, ts.ClassLikeDeclaration | undefined>();

	constructor(
		private readonly checker: ts.TypeChecker,
		private readonly hierarchy: Hierarchy,
	) {
		const services = checker.resolveName("Services", undefined, ts.SymbolFlags.Type, false);
		const names = services ? checker.getDeclaredTypeOfSymbol(services).getProperties() : [];
		this.spared = new Set([
			...names.map(({ name }) => name),
			...SHARED_CLASSES,
			...PLAYER_CONTAINERS,
			"DataModel",
			"Terrain",
		]);
	}

	/** Whether the sweep cleans such a value, or might, since the type could be anything. */
	public sweeps(type: ts.Type): "surely" | "perhaps" | undefined {
		const treatments = this.treatmentsOf(type);
		if (treatments.includes("swept")) return "surely";
		return treatments.includes("unknown") || this.hiddenClass(type) ? "perhaps" : undefined;
	}

	/**
	 * A class with `Destroy` that the value may really belong to, although its type is only an interface or a parent
	 * class.
	 */
	public hiddenClass(type: ts.Type): ts.ClassLikeDeclaration | undefined {
		for (const part of this.partsOf(type)) {
			if (!this.hidden.has(part))
				this.hidden.set(part, this.mayHide(part) ? this.hierarchy.hiddenBy(part) : undefined);
			if (this.hidden.get(part)) return this.hidden.get(part);
		}
		return undefined;
	}

	private mayHide(type: ts.Type): boolean {
		if (
			!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) ||
			type.getConstructSignatures().length > 0
		)
			return false;
		const members = type.getProperties();
		if (members.some(({ name }) => name.startsWith(BRAND))) return false;
		return (
			(type.symbol?.flags & ts.SymbolFlags.Class) !== 0 ||
			members.some(({ flags }) => flags & ts.SymbolFlags.Method)
		);
	}

	public leftoverOf(type: ts.Type): Leftover | undefined {
		const treatments = this.treatmentsOf(type);
		return (["collection", "thread", "promise", "object"] as const).find((treatment) =>
			treatments.includes(treatment),
		);
	}

	/** Whether Destroy could do anything with such a value, if it were told to. */
	public isCleanable(type: ts.Type): boolean {
		return this.sweeps(type) !== undefined || this.leftoverOf(type) !== undefined;
	}

	public isConnection(type: ts.Type): boolean {
		return this.partsOf(type).some(
			(part) =>
				(this.hasMethod(part, "Disconnect") || this.hasMethod(part, "disconnect")) &&
				!part.getProperty(`${BRAND}Instance`),
		);
	}

	/** Whether a type is a plain table with named members, as a config is, rather than a list, a set or a map. */
	public isRecord(type: ts.Type): boolean {
		const isOne = (part: ts.Type): boolean =>
			this.ownTreatment(part) === undefined &&
			!COLLECTIONS.some((name) => part.getProperty(BRAND + name)) &&
			this.checker.getIndexInfosOfType(part).length === 0;
		return this.partsOf(type.getNonNullableType()).every(isOne);
	}

	/**
	 * The members of the records in a table of this type that could be cleaned, each with its path, such as "*.plate".
	 */
	public recordPartsOf(type: ts.Type, prefix = "", around: ts.Type[] = []): RecordPart[] {
		return this.partsOf(type.getNonNullableType()).flatMap((part): RecordPart[] => {
			if (this.ownTreatment(part) !== undefined || around.includes(part) || around.length === MAX_PATH_STEPS)
				return [];
			const inside = (inner: ts.Type, step: string): RecordPart[] =>
				this.recordPartsOf(inner, `${prefix}${step}.`, [...around, part]);
			if (!this.isRecord(part) || this.checker.isTupleType(part))
				return this.contentsOf(part).flatMap((inner) => inside(inner, "*"));
			return part.getProperties().flatMap((member) => {
				const held = this.checker.getTypeOfSymbol(member);
				const isFunction = held.getNonNullableType().getCallSignatures().length > 0;
				const deeper = inside(held, member.name);
				const isPart = deeper.length === 0 && (isFunction || this.isCleanable(held));
				return isPart ? [{ path: prefix + member.name, member, type: held }] : deeper;
			});
		});
	}

	/**
	 * The first step of a path that a table of this type does not have. A type such as `unknown` is taken to have every
	 * step.
	 */
	public missingStep(type: ts.Type, steps: string[]): string | undefined {
		let types = [type];
		for (const step of steps) {
			const parts = types.flatMap((it) => this.partsOf(it));
			if (parts.some((part) => this.ownTreatment(part) === "unknown")) return undefined;
			types = parts
				.filter((part) => this.ownTreatment(part) === undefined)
				.flatMap((part) => {
					const isList = part.getNumberIndexType() !== undefined;
					if (step === "*" || (isList ? /^\d+$/.test(step) : !this.isRecord(part)))
						return this.contentsOf(part);
					const member = isList ? undefined : part.getProperty(step);
					return member ? [this.checker.getTypeOfSymbol(member)] : [];
				});
			if (types.length === 0) return step;
		}
		return undefined;
	}

	/** Whether a member is declared by the engine, rather than being a child Instance that the game's own types add. */
	public isEngineMember(declaration: ts.Declaration | undefined): boolean {
		return isFrom(declaration, "@rbxts/types");
	}

	private partsOf(type: ts.Type): ts.Type[] {
		const bound = this.checker.getBaseConstraintOfType(type) ?? type;
		return bound.isUnion() ? bound.types : [bound];
	}

	private hasMethod(type: ts.Type, name: string): boolean {
		const member = type.getProperty(name);
		if (!member) return false;
		return this.checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures().length > 0;
	}

	private treatmentsOf(type: ts.Type): Treatment[] {
		return this.partsOf(type).map((part) => this.treatmentOf(part));
	}

	private treatmentOf(type: ts.Type): Treatment {
		let treatment = this.known.get(type);
		if (!treatment) {
			treatment = this.ownTreatment(type) ?? (this.holdsCleanable(type) ? "collection" : "data");
			this.known.set(type, treatment);
		}
		return treatment;
	}

	/** What Destroy does with the value itself. It is undefined for a plain table, where the contents decide. */
	private ownTreatment(type: ts.Type): Treatment | undefined {
		const { Any, Unknown, TypeParameter, NonPrimitive, Object, Intersection } = ts.TypeFlags;
		if (type.flags & (Any | Unknown | TypeParameter | NonPrimitive) || type.aliasSymbol?.name === "defined")
			return "unknown";
		if (!(type.flags & (Object | Intersection))) return "data";
		if (type.getConstructSignatures().length > 0) return "data";

		const names = type.getProperties().map(({ name }) => name);
		const brands = names.filter((name) => name.startsWith(BRAND)).map((name) => name.slice(BRAND.length));
		if (brands.some((brand) => this.spared.has(brand))) return "spared";
		if (brands.includes("thread")) return "thread";
		if (this.hasMethod(type, "Destroy")) return "swept";
		if (this.hasMethod(type, "Disconnect") && names.some((name) => STATE_KEYS.includes(name))) return "swept";
		if (OTHER_METHODS.some((name) => this.hasMethod(type, name))) return "object";
		if (this.hasMethod(type, "cancel") && this.hasMethod(type, "getStatus")) return "promise";
		if (brands.some((brand) => COLLECTIONS.includes(brand))) return undefined;
		// Destroy does not look inside an object of a class, a datatype or a function.
		const isObject = (type.symbol?.flags & ts.SymbolFlags.Class) !== 0 || brands.length > 0;
		const hasMethods = type.getProperties().some((member) => member.flags & ts.SymbolFlags.Method);
		return isObject || hasMethods || type.getCallSignatures().length > 0 ? "data" : undefined;
	}

	/** The types that Destroy would find in an owned table of this type: its values, or its keys if it is a set. */
	private contentsOf(type: ts.Type): ts.Type[] {
		const { checker } = this;
		if (COLLECTIONS.some((name) => type.getProperty(BRAND + name))) {
			const element = type.getNumberIndexType();
			if (element) return [element];
			// The item's type is that of the first parameter of `forEach`'s callback. A mapped type may have lost that
			// method.
			const firstParameter = (of: ts.Symbol | undefined): ts.Symbol | undefined =>
				of && checker.getTypeOfSymbol(of).getCallSignatures()[0]?.parameters[0];
			const item = firstParameter(firstParameter(type.getProperty("forEach")));
			return item ? [checker.getTypeOfSymbol(item)] : [];
		}
		const members = type.getProperties().map((member) => checker.getTypeOfSymbol(member));
		return [...members, ...checker.getIndexInfosOfType(type).map((info) => info.type)];
	}

	private holdsCleanable(root: ts.Type): boolean {
		const tables = new Set([root]);
		const opened = new Map<unknown, number>();
		for (const table of tables) {
			const count = opened.get(table.symbol) ?? 0;
			if (count === MAX_OPENINGS) continue;
			opened.set(table.symbol, count + 1);
			for (const part of this.contentsOf(table).flatMap((content) => this.partsOf(content))) {
				// Flamework destroys its components, so a table of them needs no cleaning.
				const treatment = this.hierarchy.isComponent(part) ? "spared" : this.ownTreatment(part);
				if (treatment === undefined) tables.add(part);
				else if (treatment !== "data" && treatment !== "spared" && treatment !== "unknown") return true;
			}
		}
		return false;
	}
}
