/** What the rules know of one program. Each fact is worked out when it is first asked for, and then remembered. */
import ts from "typescript";
import { ClassModel } from "./class-model";
import { Cleanability } from "./cleanability";
import { type Declarations, readDeclarations } from "./declarations";
import { Hierarchy } from "./hierarchy";
import { indexWrites, type Write } from "./writes";

/** A write, and a class whose object it may be made on. */
type HeldWrite = Write & { readonly holder: ClassModel };

const projects = new WeakMap<ts.Program, Project>();

export class Project {
	public readonly checker: ts.TypeChecker;
	public readonly hierarchy: Hierarchy;
	public readonly cleanability: Cleanability;
	private readonly models = new Map<ts.Node, ClassModel | undefined>();
	private readonly writesByLevel = new Map<string, Map<Declarations, HeldWrite[]>>();
	private writes?: Map<string, Write[]>;

	private constructor(public readonly program: ts.Program) {
		this.checker = program.getTypeChecker();
		this.hierarchy = new Hierarchy(program);
		this.cleanability = new Cleanability(this.checker, this.hierarchy);
	}

	public static of(program: ts.Program): Project {
		if (!projects.has(program)) projects.set(program, new Project(program));
		return projects.get(program)!;
	}

	/** The model of a class that extends `Classify.Base` or a mixin. It is undefined for any other node. */
	public modelOf(node: ts.Node | undefined): ClassModel | undefined {
		if (!node || !ts.isClassLike(node)) return undefined;
		if (this.models.has(node)) return this.models.get(node);
		// Half-typed code may have a class that extends itself, and this stops the recursion.
		this.models.set(node, undefined);
		const { checker } = this;
		const type = this.hierarchy.typeOf(node);
		if (!type.isClassOrInterface() || !type.getProperty("_destroyWhenRemoved")) return undefined;
		const parents = checker.getBaseTypes(type).flatMap((base) => this.modelsOfType(base));
		const levels = [readDeclarations(checker, node), ...parents.flatMap((parent) => parent.levels)];
		this.models.set(node, new ClassModel(checker, node, type, levels));
		return this.models.get(node);
	}

	/** The class that a node is in, if that is one of Classify's. */
	public modelAround(node: ts.Node | undefined): ClassModel | undefined {
		return this.modelOf(ts.findAncestor(node, ts.isClassLike));
	}

	/** The classes of Classify's that a value of this type may be an object of. */
	public modelsOfType(type: ts.Type): ClassModel[] {
		const apparent = this.checker.getApparentType(type);
		if (apparent.isUnionOrIntersection()) return apparent.types.flatMap((part) => this.modelsOfType(part));
		const model = this.modelOf(apparent.symbol?.valueDeclaration);
		return model ? [model] : [];
	}

	/** Every write to a member of this name, on an object of the class or of a subclass. */
	public writesTo(model: ClassModel, name: string): HeldWrite[] {
		if (!this.writesByLevel.has(name)) this.writesByLevel.set(name, this.sortWrites(name));
		return this.writesByLevel.get(name)!.get(model.own) ?? [];
	}

	/**
	 * Groups the writes to one name by class. Many classes may have a field of that name, and this way each write's
	 * type is asked for only once.
	 */
	private sortWrites(name: string): Map<Declarations, HeldWrite[]> {
		const sorted = new Map<Declarations, HeldWrite[]>();
		for (const write of (this.writes ??= indexWrites(this.program)).get(name) ?? []) {
			const type = this.checker.getTypeAtLocation(write.target.expression).getNonNullableType();
			for (const holder of this.modelsOfType(type)) {
				for (const level of holder.levels) {
					if (!sorted.has(level)) sorted.set(level, []);
					sorted.get(level)!.push({ ...write, holder });
				}
			}
		}
		return sorted;
	}
}
