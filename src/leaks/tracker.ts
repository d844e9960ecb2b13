/** Counts objects by the line that made them, without keeping any alive. */
import { readyPlans } from "../class/plan";
import { userFrames } from "../core/errors";
import type { Shape } from "../core/model";
import { type Table, weakMap } from "../core/tables";
import type { LeakRow } from "../types";
import { alignColumns } from "../core/columns";

interface Site {
	readonly className: string;
	readonly site: string;
	/** Objects made here and not destroyed. Luau has no finalizers: those missing from `sitesOf` were abandoned. */
	undestroyed: number;
}

/** `tracking`: new objects are recorded. `recorded`: some object may have been. */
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

/** The line that called the class's `new`, or its function of another name, or else `Classify` itself. */
function findSite(shape: Shape): string {
	const frames = userFrames(shape.info.levels.size() + SEARCH_DEPTH);
	if (frames.isEmpty()) return "unknown";
	const create = rawget(shape.info.class, "new");
	let index = frames.findIndex((frame) => frame.callback === create);
	if (index === -1 && isClassFunction(shape, frames[0].callback)) index = 0;
	// A constructor that is a thread's whole body has no caller.
	return (frames[index + 1] ?? frames[index]).place;
}

export function track(object: Table, shape: Shape): void {
	const place = findSite(shape);
	const key = `${shape.name}\n${place}`;
	const site = sites.get(key) ?? { className: shape.name, site: place, undestroyed: 0 };
	sites.set(key, site);
	site.undestroyed += 1;
	sitesOf.set(object, site);
}

/** For an object that was destroyed, or folded into a child. */
export function untrack(object: Table): void {
	const site = sitesOf.get(object);
	if (site === undefined) return;
	sitesOf.delete(object);
	site.undestroyed -= 1;
}

export function trackLeaks(enabled: boolean): void {
	const on = (enabled as unknown) !== false && enabled !== undefined;
	if (on && !leaks.tracking) {
		sites = new Map();
		sitesOf = weakMap("k");
		leaks.recorded = true;
		readyPlans.clear();
	}
	leaks.tracking = on;
}

export function getLeakReport(): LeakRow[] {
	const aliveAt = new Map<Site, number>();
	for (const [, site] of sitesOf) aliveAt.set(site, (aliveAt.get(site) ?? 0) + 1);
	const rows: LeakRow[] = [];
	for (const [, entry] of sites) {
		if (entry.undestroyed === 0) continue;
		const alive = aliveAt.get(entry) ?? 0;
		rows.push({ className: entry.className, site: entry.site, alive, abandoned: entry.undestroyed - alive });
	}
	rows.sort((a, b) => {
		const lead = a.alive + a.abandoned - (b.alive + b.abandoned);
		return lead !== 0 ? lead > 0 : a.className + a.site < b.className + b.site;
	});
	return rows;
}

export function printLeakReport(): void {
	const rows = getLeakReport().map((row) => [row.className, `${row.alive}`, `${row.abandoned}`, row.site]);
	if (!leaks.recorded) print("Classify leak report: tracking is off. Call Classify.trackLeaks(true) first.");
	else if (rows.isEmpty()) print("Classify leak report: every tracked object was destroyed.");
	else
		print(
			["Classify leak report:", ...alignColumns([["Class", "Alive", "Abandoned", "Made at"], ...rows])].join(
				"\n",
			),
		);
}
