/**
 * Works out whether a value "goes with the object": whether it is sure to be destroyed or disconnected when the object
 * is.
 */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import type { Path } from "./declarations";
import { type Ending, endingsIn } from "./endings";
import { asHandover, covers, type Mark } from "./marks";
import { isMade, isWhollyMade } from "./origins";
import { parentAtCreation, parentingsBy } from "./parenting";
import type { Project } from "./project";
import {
	accessedName,
	asMemberRead,
	asMethodCall,
	branchesOf,
	declarationOf,
	declarationOfMember,
	entriesOf,
	isAccess,
	isAssignment,
	isConstant,
	isThis,
	type MemberRead,
	ownFieldName,
	unwrap,
	variableOf,
	walkObjectCode,
} from "./syntax";
import { type Value, valuesOf } from "./values";
import { insertedBy } from "./writes";

const CHILD_FINDERS = /^(WaitForChild|FindFirstChild\w*)$/;
const SIGNAL_GETTERS = /^Get\w+Signal$/;

const lifetimes = new WeakMap<ClassModel, Lifetimes>();

export class Lifetimes {
	private readonly known = new Map<unknown, boolean>();
	/**
	 * For each variable or field, the places where its value is put: a parent Instance, a field, or a collection in a
	 * field.
	 */
	private containers?: Map<unknown, ts.Expression[]>;

	private constructor(
		private readonly project: Project,
		private readonly model: ClassModel,
	) {}

	public static of(project: Project, model: ClassModel): Lifetimes {
		if (!lifetimes.has(model)) lifetimes.set(model, new Lifetimes(project, model));
		return lifetimes.get(model)!;
	}

	/**
	 * Whether a value is the object itself, or is destroyed with it. A signal counts if the thing that it belongs to
	 * does.
	 */
	public goesWithObject(node: ts.Node): boolean {
		if (ts.isBindingElement(node)) {
			const read = asMemberRead(this.project.checker, node);
			return read !== undefined && this.memberGoes(read, node);
		}
		return ts.isExpression(node) && branchesOf(node).every((branch) => this.goes(unwrap(branch)));
	}

	/**
	 * Whether a value is plainly the object's own: the class makes it, or finds it inside an Instance that goes with
	 * the object.
	 */
	public isOwn(node: ts.Node): boolean {
		return isMade(this.project, node, (value) => {
			const model = this.project.modelAround(value);
			return model !== undefined && this.model.levels.includes(model.own) && this.isPart(value);
		});
	}

	private isPart(node: ts.Expression): boolean {
		const { checker, cleanability } = this.project;
		const [call, read] = [asMethodCall(node), asMemberRead(checker, node)];
		const holder = call ? CHILD_FINDERS.test(call.method) && call.receiver : read?.holder;
		if (!holder || !checker.getTypeAtLocation(holder).getNonNullableType().getProperty("FindFirstChild"))
			return false;
		if (read && read.name !== "PrimaryPart" && cleanability.isEngineMember(declarationOfMember(checker, read)))
			return false;
		return this.goesWithObject(holder);
	}

	/**
	 * Whether Destroy is told what to do with a field's value, by a declaration of the field or by a mark of the value.
	 */
	public isDeclaredOrMarked(store: string, value: Value): boolean {
		return this.model.ownershipOf(store) !== undefined || this.isHandedOver(store, value);
	}

	/** Whether a field's value is sure to be marked, or added to a Trove that the object owns. */
	public isHandedOver(store: string, { node, isInsertion }: Value): boolean {
		if (this.isMarked(node)) return true;
		const isOfField = ({ subject }: Mark): boolean =>
			typeof subject === "string" && this.model.storeOf(subject) === store;
		return !isInsertion && this.isCovered(node, isOfField);
	}

	/** Whether a destroy hook, or a marked function, cleans a field's value by hand. */
	public isEndedByHand(store: string, values: Value[]): boolean {
		if (this.model.endingsOf(store).some((by) => by !== "drop")) return true;
		const { checker } = this.project;
		const variables = values.flatMap(({ node }) => variableOf(checker, node) ?? []);
		const ends = ({ subject, by }: Ending): boolean =>
			by !== "drop" &&
			(ownFieldName(subject) === store || variables.some((it) => it === variableOf(checker, subject)));
		let isEnded = false;
		for (const { owner } of this.model.levels) {
			walkObjectCode(owner, (node) => {
				const { keeper, item } = asHandover(checker, node) ?? {};
				if (item && ts.isArrowFunction(item) && endingsIn(item).some(ends))
					isEnded ||= this.goesWithObject(keeper!);
			});
		}
		return isEnded;
	}

	private isCovered(site: ts.Node, isWanted: (mark: Mark) => boolean): boolean {
		const { checker } = this.project;
		return this.model.levels.some(({ marks }) =>
			marks.some((mark) => isWanted(mark) && covers(checker, mark, site) && this.goesWithObject(mark.keeper)),
		);
	}

	/**
	 * Whether an expression's value is sure to be marked, or added to a Trove that the object owns, on the same line or
	 * another.
	 */
	private isMarked(node: ts.Node): boolean {
		const { checker } = this.project;
		const value = ts.isExpression(node) ? unwrap(node) : node;
		const variable = ts.isIdentifier(value) ? declarationOf(checker, value) : value;
		const handover = asHandover(checker, isConstant(variable) ? unwrap(variable.initializer) : value);
		if (handover && this.once(handover.keeper, () => this.goesWithObject(handover.keeper))) return true;
		return this.isCovered(value, ({ subject }) => subject === variable);
	}

	private goes(node: ts.Expression): boolean {
		const { checker } = this.project;
		if (isThis(node) || this.isMarked(node)) return true;
		const parent = parentAtCreation(checker, node);
		if (parent) return this.once(node, () => this.goesWithObject(parent));
		if (ts.isCallExpression(node) && this.once(node, () => this.isParentedByCallee(node))) return true;

		const call = asMethodCall(node);
		if (call) {
			const isPart = CHILD_FINDERS.test(call.method) || SIGNAL_GETTERS.test(call.method);
			return isPart && this.goesWithObject(call.receiver);
		}

		const read = asMemberRead(checker, node);
		if (read && this.memberGoes(read, node)) return true;
		if (isAccess(node)) return false;
		const declaration = declarationOf(checker, node);
		return this.once(
			declaration,
			() =>
				this.isInOwnedContainer(declaration) ||
				this.isOwnedParameter(declaration) ||
				(isConstant(declaration) && this.goesWithObject(declaration.initializer)),
		);
	}

	private memberGoes(read: MemberRead, node: ts.Node): boolean {
		const { checker, cleanability } = this.project;
		const { name } = read;
		const declaration = declarationOfMember(checker, read);
		if (isThis(read.holder))
			return this.once(name, () => this.ownsField(this.model, name) || this.isInOwnedContainer(declaration));
		if (!this.goesWithObject(read.holder)) return false;

		const holder = checker.getTypeAtLocation(read.holder).getNonNullableType();
		const [owned] = this.project.modelsOfType(holder);
		if (owned) return this.once(declaration, () => this.ownsField(owned, name));
		// An Instance's signals and children are destroyed with it. Its other properties may refer to anything, and so
		// may the members of another library's object.
		const isSignal = checker.getTypeAtLocation(node).getNonNullableType().getProperty("Connect") !== undefined;
		return (
			isSignal ||
			(holder.getProperty("FindFirstChild") !== undefined && !cleanability.isEngineMember(declaration))
		);
	}

	/** Works an answer out once, and remembers it. A question that turns out to depend on itself is answered no. */
	private once(key: unknown, ask: () => boolean): boolean {
		if (!this.known.has(key)) {
			this.known.set(key, false);
			this.known.set(key, key !== undefined && ask());
		}
		return this.known.get(key)!;
	}

	private isParentedByCallee(call: ts.CallExpression): boolean {
		return parentingsBy(this.project, call).some(
			({ child, parent }) => child === call && this.goesWithObject(parent),
		);
	}

	/** Whether a variable is a constructor's parameter that is also a field, and the object owns that field. */
	private isOwnedParameter(declaration: ts.Node | undefined): boolean {
		if (!declaration || !ts.isParameterPropertyDeclaration(declaration, declaration.parent)) return false;
		return this.ownsField(this.model, declaration.name.text);
	}

	private ownsField(model: ClassModel, name: string): boolean {
		const store = model.storeOf(name);
		if (store === undefined) return false;
		const isOwned = model.ownershipOf(store);
		if (Array.isArray(isOwned)) return isOwned.some(({ text }) => text === "*");
		if (isOwned || model.endingsOf(store).some((by) => /^(destroy|clean|cleanup|docleaning)$/i.test(by)))
			return true;
		const owner = this.project.modelAround(model.fieldNamed(name));
		const values = (owner ? valuesOf(this.project, owner, store) : []).filter(
			({ type, isInsertion }) => !isInsertion && !(type.flags & ts.TypeFlags.Undefined),
		);
		const isSwept = model.isSweepOn && isOwned === undefined;
		const goes = (value: Value): boolean =>
			(isSwept && this.project.cleanability.sweeps(value.type) && isMade(this.project, value.node)) ||
			(isOwned === undefined && Lifetimes.of(this.project, model).isDeclaredOrMarked(store, value)) ||
			(model === this.model && this.goesWithObject(value.node));
		return values.length > 0 && values.every(goes);
	}

	private isInOwnedContainer(declaration: ts.Node | undefined): boolean {
		this.containers ??= this.findContainers();
		return this.containers.get(declaration)?.some((container) => this.goesWithObject(container)) ?? false;
	}

	private findContainers(): Map<unknown, ts.Expression[]> {
		const containers = new Map<unknown, ts.Expression[]>();
		const add = (item: ts.Expression, container: ts.Expression): void => {
			const key = declarationOf(this.project.checker, item);
			if (key) containers.set(key, [...(containers.get(key) ?? []), container]);
		};
		const addWithParts = (item: ts.Expression, container: ts.Expression): void => {
			add(item, container);
			const store = this.model.storeOf(ownFieldName(unwrap(container)) ?? "");
			const ownership = store === undefined ? undefined : this.model.ownershipOf(store);
			for (const [key, part] of ownership ? entriesOf(this.project.checker, item) : []) {
				const isNamed =
					ownership === true || (ownership as Path[]).some(({ text }) => text.split(".").at(-1) === key);
				// A record's part goes with the object, as `this` does, if the class made it and the declaration covers
				// it.
				if (isNamed && isAccess(container) && isWhollyMade(this.project, part)) add(part, container.expression);
			}
		};
		walkObjectCode(this.model.node, (node) => {
			const call = asMethodCall(node);
			if (ts.isCallExpression(node))
				for (const { child, parent } of parentingsBy(this.project, node)) add(child, parent);
			if (call) {
				// The items of a collection go with the object only if the collection does, which is where its field is
				// declared owned.
				for (const item of insertedBy(call)) addWithParts(item, call.receiver);
			} else if (isAssignment(node) && isAccess(node.left)) {
				if (accessedName(node.left) === "Parent") add(node.left.expression, node.right);
				else if (isThis(node.left.expression)) addWithParts(node.right, node.left);
			}
		});
		return containers;
	}
}
