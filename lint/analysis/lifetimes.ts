/** Whether something is sure to end when an object does. */
import ts from "typescript";
import type { ClassModel } from "./class-model";
import type { Project } from "./project";
import {
	accessedName,
	asMethodCall,
	branchesOf,
	declarationOf,
	isAccess,
	isAssignment,
	isConstant,
	isThis,
	unwrap,
	walkObjectCode,
} from "./syntax";
import { isMade, isMarked, valuesOf } from "./values";

const CHILD_FINDERS = /^(WaitForChild|FindFirstChild\w*)$/;
const SIGNAL_GETTERS = /^Get\w+Signal$/;

export class Lifetimes {
	private readonly known = new Map<unknown, boolean>();
	/** For each variable or field, the places that it is put: a parent, a field, or a collection in one. */
	private homes?: Map<unknown, ts.Expression[]>;

	constructor(
		private readonly project: Project,
		private readonly model: ClassModel,
	) {}

	/** Whether the value, or the thing that the signal belongs to, is the object or is destroyed with it. */
	public goesWithObject(node: ts.Node): boolean {
		if (!ts.isExpression(node)) return false;
		return branchesOf(node).every((branch) => this.goes(unwrap(branch)));
	}

	private goes(node: ts.Expression): boolean {
		const { checker, fates } = this.project;
		if (isThis(node) || isMarked(this.project, this.model, node)) return true;
		if (ts.isNewExpression(node)) return this.isParentedAtBirth(node);

		const call = asMethodCall(node);
		if (call) {
			const isPart = CHILD_FINDERS.test(call.method) || SIGNAL_GETTERS.test(call.method);
			return isPart && this.goesWithObject(call.receiver);
		}

		const declaration = declarationOf(checker, node);
		if (!isAccess(node)) {
			const isLocal = isConstant(declaration);
			return this.once(
				declaration,
				() => this.hasHome(node) || (isLocal && this.goesWithObject(declaration.initializer)),
			);
		}
		const name = accessedName(node);
		if (name === undefined) return false;
		if (isThis(node.expression))
			return this.once(name, () => this.ownsField(this.model, name) || this.hasHome(node));
		if (!this.goesWithObject(node.expression)) return false;

		const holder = checker.getTypeAtLocation(node.expression).getNonNullableType();
		const [owned] = this.project.modelsOfType(holder);
		if (owned) return this.once(declaration, () => this.ownsField(owned, name));
		// An Instance has signals and children. Its properties, as another library's members, may refer to anything.
		const isSignal = checker.getTypeAtLocation(node).getNonNullableType().getProperty("Connect") !== undefined;
		return isSignal || (holder.getProperty("FindFirstChild") !== undefined && !fates.isEngineMember(declaration));
	}

	/** Asks once. A question that leads back to itself gets no. */
	private once(key: unknown, ask: () => boolean): boolean {
		if (!this.known.has(key)) {
			this.known.set(key, false);
			this.known.set(key, key !== undefined && ask());
		}
		return this.known.get(key)!;
	}

	private isParentedAtBirth({ expression, arguments: args }: ts.NewExpression): boolean {
		return expression.getText() === "Instance" && args?.[1] !== undefined && this.goesWithObject(args[1]);
	}

	private ownsField(model: ClassModel, name: string): boolean {
		const store = model.storeOf(name);
		if (store === undefined) return false;
		const isOwned = model.ownershipOf(store);
		if (isOwned) return true;
		const owner = this.project.modelAround(model.fieldNamed(name));
		const values = (owner ? valuesOf(this.project, owner, store) : []).filter(
			({ type, isInsertion }) => !isInsertion && !(type.flags & ts.TypeFlags.Undefined),
		);
		const isSwept = model.isSweepOn && isOwned === undefined;
		return (
			values.length > 0 &&
			values.every(
				({ node, type }) =>
					(isSwept && this.project.fates.sweeps(type) && isMade(this.project, node)) ||
					(model === this.model && this.goesWithObject(node)),
			)
		);
	}

	private keyOf(node: ts.Expression): unknown {
		return declarationOf(this.project.checker, node);
	}

	private hasHome(node: ts.Expression): boolean {
		this.homes ??= this.findHomes();
		return this.homes.get(this.keyOf(node))?.some((home) => this.goesWithObject(home)) ?? false;
	}

	private findHomes(): Map<unknown, ts.Expression[]> {
		const homes = new Map<unknown, ts.Expression[]>();
		const add = (item: ts.Expression, home: ts.Expression): void => {
			const key = this.keyOf(item);
			if (key) homes.set(key, [...(homes.get(key) ?? []), home]);
		};
		walkObjectCode(this.model.node, (node) => {
			const call = asMethodCall(node);
			if (call && ["push", "add", "set"].includes(call.method) && call.args.length > 0) {
				// What is in a collection goes only if that is declared owned, and `goes` finds nothing else to be so.
				add(call.args.at(-1)!, call.receiver);
			} else if (isAssignment(node) && isAccess(node.left)) {
				if (accessedName(node.left) === "Parent") add(node.left.expression, node.right);
				else if (isThis(node.left.expression)) add(node.right, node.left);
			}
		});
		return homes;
	}
}
