import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { failArgument, metaOf, receiver, stateOf } from "../core/state";
import { isIndexable } from "../core/tables";
import { refreshWatches } from "../signals/watcher";
import { leadsTo } from "../access/redirected";
import { chooseAccess } from "../access/dynamic";

export function redirectNullKeys(value: unknown, target: unknown): void {
	const method = "_redirectNullKeys";
	const object = receiver(value, method);
	if (target !== undefined && !isIndexable(target)) {
		failArgument(object, method, target, "an Instance or a table, or nil to stop redirecting");
	}
	if (leadsTo(target, object)) fail(metaOf(object).shape.name, method, messages.redirectLoop);
	const state = stateOf(object, method);
	state.redirect = target;
	chooseAccess(state);
	refreshWatches(state);
}
