/** All the classes of a program, Classify's or not, and how they are related. */
import ts from "typescript";
import { textOf, walk } from "./syntax";

// An editor makes a new program at each keystroke, and keeps the files that have not changed.
const classesByFile = new WeakMap<ts.SourceFile, ts.ClassLikeDeclaration[]>();

function classesIn(file: ts.SourceFile): ts.ClassLikeDeclaration[] {
	if (!classesByFile.has(file)) {
		const classes: ts.ClassLikeDeclaration[] = [];
		walk(file, (node) => ts.isClassLike(node) && classes.push(node));
		classesByFile.set(file, classes);
	}
	return classesByFile.get(file)!;
}

export function isFrom(node: ts.Node | undefined, name: string): boolean {
	return node !== undefined && node.getSourceFile().fileName.includes(`/${name}/`);
}

export class Hierarchy {
	private readonly checker: ts.TypeChecker;
	private all?: ts.ClassLikeDeclaration[];

	constructor(private readonly program: ts.Program) {
		this.checker = program.getTypeChecker();
	}

	/** The type of a class's objects. */
	public typeOf(node: ts.ClassLikeDeclaration): ts.Type {
		return this.checker.getDeclaredTypeOfSymbol(this.checker.getTypeAtLocation(node).symbol);
	}

	/** The class of a type, and each that it extends, through mixins too. */
	public lineageOf(type: ts.Type): Set<ts.Node | undefined> {
		const types = new Set([type]);
		for (const next of types) {
			const declared = next.symbol ? this.checker.getDeclaredTypeOfSymbol(next.symbol) : next;
			const parents = next.isIntersection() ? next.types : (declared.getBaseTypes() ?? []);
			for (const parent of parents) types.add(parent);
		}
		return new Set([...types].map(({ symbol }) => symbol?.valueDeclaration));
	}

	public isComponent(type: ts.Type): boolean {
		return [...this.lineageOf(type)].some((node) => isFrom(node, "@flamework/components"));
	}

	/** Whether any subclass overrides a method. */
	public isOverridden(method: ts.MethodDeclaration): boolean {
		return this.classes.some(
			(node) =>
				node !== method.parent &&
				node.members.some(({ name }) => textOf(name) === textOf(method.name)) &&
				this.lineageOf(this.typeOf(node)).has(method.parent),
		);
	}

	/**
	 * A class with `Destroy` that a value of this type may really belong to: a subclass of it, or a class that fits it
	 * if it is an interface.
	 */
	public hiddenBy(type: ts.Type): ts.ClassLikeDeclaration | undefined {
		const parent = type.symbol?.flags & ts.SymbolFlags.Class && type.symbol.valueDeclaration;
		return this.classes.find((node) => {
			const own = this.typeOf(node);
			if (!own.getProperty("Destroy")) return false;
			return parent ? this.lineageOf(own).has(parent) : this.checker.isTypeAssignableTo(own, type);
		});
	}

	private get classes(): ts.ClassLikeDeclaration[] {
		return (this.all ??= this.program
			.getSourceFiles()
			.flatMap((file) => (file.isDeclarationFile ? [] : classesIn(file))));
	}
}
