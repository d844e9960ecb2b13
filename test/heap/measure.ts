import { collect, collectOnce, isolated } from "../support/memory";

/** Sets something up, and returns the work that must not make the heap grow. */
export type Case = () => () => void;

/**
 * What the heap holds, in kilobytes. Some of the filler that drives a collection outlasts it, more as the heap is more
 * broken up, and that can be megabytes. So the last filler is the smallest that there is. Then one block of a known
 * size pays for the sweep, which goes on in calls that allocate nothing.
 */
function heapSize(): number {
	collect();
	for (const _ of $range(1, 2)) collectOnce(0);
	let size!: number;
	isolated(() => {
		const kilobytes = gcinfo() * 2;
		const block = buffer.create(kilobytes * 1024);
		for (const _ of $range(1, kilobytes)) string.rep("a", 1);
		size = gcinfo() - buffer.len(block) / 1024;
	});
	return size;
}

/** Held here, so that what it uses lasts through both readings. */
let work: () => void;

/** By how many kilobytes the work makes the heap grow. */
export function growthOf(setUp: Case): number {
	work = setUp();
	// The first reading grows the stack for the rest.
	heapSize();
	const before = heapSize();
	isolated(work);
	return heapSize() - before;
}
