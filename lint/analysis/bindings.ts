/** The engine's callbacks that are bound under a name, and have no connection to disconnect. */
import ts from "typescript";
import { accessesNamed } from "./accesses";
import type { ClassModel } from "./class-model";
import type { Project } from "./project";
import { type Access, type MethodCall, stringOf } from "./syntax";

/** For each method that binds, the method that unbinds. */
const UNBINDERS = new Map([
	["BindToRenderStep", "UnbindFromRenderStep"],
	["BindAction", "UnbindAction"],
	["BindActionAtPriority", "UnbindAction"],
]);

/** The method that would undo a call, if the call binds a callback and nothing in the program unbinds it. */
export function missingUnbinder(project: Project, model: ClassModel, { method, args }: MethodCall): string | undefined {
	const unbinder = UNBINDERS.get(method);
	if (unbinder === undefined) return undefined;
	const { checker, program } = project;
	const name = stringOf(checker, args[0]);
	const unbinds = (access: Access): boolean => {
		const other = ts.isCallExpression(access.parent) ? stringOf(checker, access.parent.arguments[0]) : undefined;
		if (name !== undefined && other !== undefined) return name === other;
		// A name that is worked out as the game runs is taken to match, if it is in a parent or a subclass.
		const around = project.modelAround(access);
		return around !== undefined && (model.levels.includes(around.own) || around.levels.includes(model.own));
	};
	const names = unbinder === "UnbindAction" ? [unbinder, "UnbindAllActions"] : [unbinder];
	return names.flatMap((it) => accessesNamed(program, it)).some(unbinds) ? undefined : unbinder;
}
