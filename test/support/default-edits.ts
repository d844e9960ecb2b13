/** Random edits to a list on a class, between its first object and a late subclass's first. */
import { make, type Members } from "./classes";
import { collectOnce, IS_HEADLESS, isolated } from "./memory";
import { Random } from "./random";

interface Move {
	name: string;
	run?: () => string;
	steps?: Array<() => string>;
}

type Entry = Move | (() => string) | string;

/** Text that tells one list from another, and keeps none of its functions alive. */
function show(value: unknown): string {
	if (typeIs(value, "function")) return `${value()}()`;
	if (!typeIs(value, "table")) return tostring(value);
	const entries: string[] = [];
	for (const [key, inner] of pairs(value)) entries.push(`${tostring(key)}=${show(inner)}`);
	return `{${entries.sort().join(" ")}}`;
}

export class DefaultEdits extends Random {
	public readonly log: string[] = [];
	private count = 0;

	public run(): void {
		const moves: Entry[] = [];
		isolated(() => {
			for (const _ of $range(0, this.roll(5))) moves.push(this.newEntry());
		});
		const isNested = this.roll(2) === 0;
		const Enemy: Members = { moves: isNested ? { melee: moves } : moves };
		Enemy.__index = Enemy;
		const first = show(Enemy.moves);
		isolated(() => make(this.roll(2) === 0 ? Enemy : setmetatable({}, Enemy as never)));
		for (const _ of $range(0, this.roll(3))) isolated(() => this.edit(moves));
		if (IS_HEADLESS && this.roll(40) === 0) collectOnce();

		const [now, copy] = [show(Enemy.moves), show(make(setmetatable({}, Enemy as never)).moves)];
		if (copy !== first && copy !== now) throw `the copy is ${copy}, and the list was ${first} and is ${now}`;
	}

	private newFunction(): () => string {
		const name = `function${(this.count += 1)}`;
		return () => name;
	}

	private newEntry(): Entry {
		const [kind, name] = [this.roll(7), `move${(this.count += 1)}`];
		if (kind <= 1) return kind === 0 ? name : this.newFunction();
		if (kind <= 3) return kind === 2 ? { name } : { name, steps: [this.newFunction(), this.newFunction()] };
		return { name, run: this.newFunction() };
	}

	private edit(moves: Entry[]): void {
		const [choice, index] = [moves.isEmpty() ? 0 : this.roll(7), this.roll(math.max(1, moves.size()))];
		const entry = moves[index];
		if (choice === 0) moves.insert(index, this.newEntry());
		else if (choice === 1) moves.remove(index);
		else if (choice === 2) moves.sort((a, b) => show(a) > show(b));
		else if (choice === 3) moves[index] = this.newEntry();
		else if (choice === 4) moves.push(moves.remove(index)!);
		else if (typeIs(entry, "table") && choice === 5) (entry as Move).run = this.newFunction();
		else if (typeIs(entry, "table")) (entry as Move).name += "!";
		this.log.push(`the list becomes ${show(moves)}`);
	}
}
