/** Folds the object that a super's constructor made into the child. */
import type { State } from "../core/model";
import { metaOf, stateOf } from "../core/state";
import type { Table } from "../core/tables";
import { chooseAccess } from "../access/dynamic";
import { adoptWatches, refreshWatches, stopWatching } from "../signals/watcher";
import { canBeAlias, makeAlias, retire } from "./alias";
import { mergeFields, type Source } from "./merge-fields";
import { mergeShapes } from "./merge-shapes";
import { mergeState } from "./merge-state";
import { learnShortcut } from "./shortcut";

export function absorb(child: Table, method: string, owner: Table, source: Source, overwrite: boolean): void {
	const { object, blueprint, meta } = source;
	const childMeta = metaOf(child);
	const merged = mergeShapes(childMeta.shape, blueprint, overwrite);
	if (meta !== undefined && !overwrite) learnShortcut(childMeta, owner, object, meta, merged);

	const state = stateOf(child, method);
	const shape = mergeFields(state, merged, source, overwrite);
	state.shape = shape;
	for (const [key, metamethod] of shape.metamethods) rawset(state, key, metamethod);
	if (meta !== undefined || canBeAlias(object)) retire(child, shape, object);
	if (meta !== undefined && meta.object !== false) {
		if (meta.aliases !== undefined) for (const alias of meta.aliases) makeAlias(child, shape, alias);
		mergeState(state, meta as State, overwrite);
	}
	chooseAccess(state);

	// Last, because they run the user's handlers.
	const superWatches = meta?.watcher !== undefined ? stopWatching(meta as State) : undefined;
	if (state.watcher !== undefined) refreshWatches(state);
	if (superWatches !== undefined) adoptWatches(state, superWatches);
}
