/** A class of Classify's, with what it and its parents declare. */
import ts from "typescript";
import { type Declarations, type Field, onlyAdds, type Ownership } from "./declarations";
import { isFrom } from "./hierarchy";
import { declarationOf, hasModifier, stringOf, textOf } from "./syntax";

/**
 * The call of one of Flamework's decorators on a class, such as `Component(...)`, if the class has one with these
 * names.
 */
export function flameworkDecorator(
	checker: ts.TypeChecker,
	node: ts.Node | undefined,
	...names: string[]
): ts.CallExpression | undefined {
	const decorators = node && ts.isClassLike(node) ? (ts.getDecorators(node) ?? []) : [];
	return decorators
		.map(({ expression }) => expression)
		.filter(ts.isCallExpression)
		.find(({ expression }) => {
			const declaration = declarationOf(checker, expression);
			return isFrom(declaration, "@flamework") && names.includes(textOf(ts.getNameOfDeclaration(declaration))!);
		});
}

export class ClassModel {
	/**
	 * For each property, the field or other property that stores it. That is undefined if the property is computed,
	 * bound or a path.
	 */
	private readonly stores = new Map<string, string | undefined>();

	/** Whether it is a Flamework service or controller, which is never destroyed. */
	public readonly isSingleton: boolean;

	/** `levels` has the class, and then each parent that is Classify's too. */
	constructor(
		checker: ts.TypeChecker,
		public readonly node: ts.ClassLikeDeclaration,
		public readonly type: ts.Type,
		public readonly levels: ReadonlyArray<Declarations>,
	) {
		this.isSingleton = flameworkDecorator(checker, node, "Service", "Controller") !== undefined;
		for (const [name, handlers] of levels.flatMap((level) => [...level.properties])) {
			if (onlyAdds(handlers) || this.stores.has(name)) continue;
			const internal = stringOf(checker, handlers.get("internal"));
			this.stores.set(name, internal?.includes(".") ? undefined : internal);
		}
	}

	public get own(): Declarations {
		return this.levels[0];
	}

	public get isSweepOn(): boolean {
		return !this.flips("SelfCleaningEnabled");
	}

	public get isUsableAfterDestroy(): boolean {
		return this.flips("UsableAfterDestroy");
	}

	private flips(name: string): boolean {
		return this.levels.find((level) => level.switches.has(name))?.switches.get(name) ?? false;
	}

	/**
	 * The field that stores a name's value: the name itself for a field, and undefined for a property that no field
	 * stores.
	 */
	public storeOf(name: string): string | undefined {
		const visited = new Set<string>();
		let key: string | undefined = name;
		while (key !== undefined && this.stores.has(key) && !visited.has(key)) {
			visited.add(key);
			key = this.stores.get(key);
		}
		return key;
	}

	/** A field's own name, and those of the properties that it stores. */
	public namesOf(store: string): string[] {
		return [...new Set([store, ...this.stores.keys()])].filter((name) => this.storeOf(name) === store);
	}

	public fieldNamed(name: string): Field | undefined {
		return this.levels.find((level) => level.fields.has(name))?.fields.get(name);
	}

	/** Whether the field's declaration only repeats a parent's, or is abstract, so that another class fills it. */
	public onlyRestates(field: Field): boolean {
		const isInherited = this.levels.slice(1).some((level) => level.fields.has(textOf(field.name)!));
		return isInherited || hasModifier(field, ts.ModifierFlags.Abstract);
	}

	/** What the nearest class declares of a field. It is undefined if none says anything. */
	public ownershipOf(store: string): Ownership | undefined {
		const names = this.namesOf(store);
		return this.levels
			.flatMap((level) => names.map((name) => level.declared.get(name)))
			.find((it) => it !== undefined);
	}

	/** How the hooks are sure to end a field, as `Ending` names the ways. */
	public endingsOf(store: string): string[] {
		return this.levels.flatMap(({ ended }) => this.namesOf(store).flatMap((name) => ended.get(name) ?? []));
	}

	/**
	 * The fields that this class body declares, by the name that stores them. If a property's store is not declared,
	 * the property stands in for it.
	 */
	public *ownFields(): Iterable<[store: string, field: Field]> {
		const seen = new Set<string>();
		for (const [name, field] of this.own.fields) {
			const store = this.storeOf(name);
			if (store === undefined || seen.has(store) || (store !== name && this.own.fields.has(store))) continue;
			seen.add(store);
			yield [store, field];
		}
	}
}
