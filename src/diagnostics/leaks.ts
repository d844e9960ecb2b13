/** Counts objects by the line that made them, without keeping any alive. */
import { unchanged } from "../class/levels";
import type { Shape } from "../class/shape";
import { userFrames } from "../core/errors";
import { type Table, weakMap } from "../core/tables";
import type { LeakRow } from "../types";
import { alignColumns } from "./columns";

interface Site {
	readonly className: string;
	readonly site: string;
	/**
	 * How many objects were made here and not destroyed. Luau gives no notice of a collection, so any of them that are
	 * missing from `sitesOf` count as abandoned.
	 */
	undestroyed: number;
}

/** `tracking` is whether new objects are being recorded, and `recorded` is whether any ever were. */
export const leaks = { tracking: false, recorded: false };

let sites = new Map<string, Site>();
let sitesOf = weakMap<Table, Site>("k");

/** How many calls may lie between `Classify` and the class's `new`, besides one for each level of the class. */
const SEARCH_DEPTH = 8;

function isClassFunction(shape: Shape, callback: unknown): boolean {
	for (const level of shape.info.levels) {
		for (const [, member] of pairs(level)) if (member === callback) return true;
	}
	return false;
}

/**
 * The line that called the class's constructor, be that `new` or another of its functions. Failing that, the line that
 * called `Classify`.
 */
function findSite(shape: Shape): string {
	const frames = userFrames(shape.info.levels.size() + SEARCH_DEPTH);
	if (frames.isEmpty()) return "unknown";
	const create = rawget(shape.info.class, "new");
	for (const place of $range(1, frames.size())) {
		const frame = frames[place - 1];
		// A constructor that was given straight to `task.spawn` has no caller.
		if (frame.callback === create) return (frames[place] ?? frame).place;
	}
	const caller = isClassFunction(shape, frames[0].callback) ? frames[1] : undefined;
	return (caller ?? frames[0]).place;
}

/** Stops counting an object, because it was destroyed or `_inherit` merged it into another. */
export function untrack(object: Table): void {
	const site = sitesOf.get(object);
	if (!site) return;
	sitesOf.delete(object);
	site.undestroyed -= 1;
}

export function track(object: Table, shape: Shape): void {
	untrack(object); // After `setClass`, it counts as an object of its new class.
	const place = findSite(shape);
	const key = `${shape.name}\n${place}`;
	const site = sites.get(key) ?? { className: shape.name, site: place, undestroyed: 0 };
	sites.set(key, site);
	site.undestroyed += 1;
	sitesOf.set(object, site);
}

export function trackLeaks(enabled: unknown): void {
	const isOn = enabled !== false && enabled !== undefined;
	if (isOn && !leaks.tracking) {
		sites = new Map();
		sitesOf = weakMap("k");
		leaks.recorded = true;
		table.clear(unchanged);
	}
	leaks.tracking = isOn;
}

export function getLeakReport(): LeakRow[] {
	const aliveAt = new Map<Site, number>();
	for (const [, site] of sites) aliveAt.set(site, 0);
	for (const [, site] of sitesOf) aliveAt.set(site, aliveAt.get(site)! + 1);
	const rows: LeakRow[] = [];
	for (const [, entry] of sites) {
		if (entry.undestroyed === 0) continue;
		const alive = aliveAt.get(entry)!;
		rows.push({ className: entry.className, site: entry.site, alive, abandoned: entry.undestroyed - alive });
	}
	table.sort(rows, (a, b) => {
		const lead = a.alive + a.abandoned - (b.alive + b.abandoned);
		return lead !== 0 ? lead > 0 : a.className + a.site < b.className + b.site;
	});
	return rows;
}

export function printLeakReport(): void {
	const rows = [["Class", "Alive", "Abandoned", "Made at"]];
	for (const row of getLeakReport()) rows.push([row.className, `${row.alive}`, `${row.abandoned}`, row.site]);
	if (!leaks.recorded) print("Classify leak report: tracking is off. Call Classify.trackLeaks(true) first.");
	else if (rows.size() === 1) print("Classify leak report: every tracked object was destroyed.");
	else print(`Classify leak report:${alignColumns(rows)}`);
}
