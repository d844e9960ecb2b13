/**
 * Tells a change that is on its way to a watch's listeners from one that was stored unannounced. Both show as a value
 * other than the last that was heard, and Destroy delivers only the first kind.
 */
import { isSame, readKey, type Table } from "../core/tables";
import { readAttribute } from "../properties/bindings";
import type { Watch } from "./watch";

/** For a watch and each that it depends on, a value that differs once that has a change to report. */
export type Inputs = Map<Watch, { readonly news: unknown }>;

function newsOf(watch: Watch): unknown {
	if (watch.feed) return watch.feed.fired;
	if (!watch.link) return watch.updates;
	const binding = watch.property && watch.property.binding;
	const read = binding && binding.isAttribute ? readAttribute : readKey;
	const [, value] = pcall(read, watch.target as Table, binding ? binding.member : watch.name);
	return value;
}

function addInputs(inputs: Inputs, watch: Watch): Inputs {
	inputs.set(watch, { news: newsOf(watch) });
	if (watch.sources) for (const source of watch.sources) if (!inputs.has(source)) addInputs(inputs, source);
	return inputs;
}

/** Call this as the watch's value is read for its listeners. */
export function noteInputs(watch: Watch): void {
	if (watch.link || watch.sources) watch.inputs = addInputs(new Map(), watch);
}

function hasNews(watch: Watch, asked: Set<Watch>): boolean {
	if (asked.has(watch)) return false;
	asked.add(watch);
	for (const [input, { news }] of addInputs(new Map(), watch)) {
		const before = watch.inputs && watch.inputs.get(input);
		if (input.isMidWrite || (before ? !isSame(news, before.news) : input.link)) return true;
		// Another object's property may be waiting for an Instance's event in turn.
		if (input.feed && input.feed.watch && hasNews(input.feed.watch, asked)) return true;
	}
	return false;
}

export function hasChangeOnItsWay(watch: Watch): boolean {
	return (watch.link !== undefined || watch.sources !== undefined) && hasNews(watch, new Set());
}
