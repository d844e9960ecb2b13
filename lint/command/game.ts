/** Finds a game's tsconfig, and the TypeScript that its roblox-ts compiles it with. */
import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

/** Why the game cannot be checked, in words that need no stack trace. */
export class Refusal extends Error {}

const CONFIG = "tsconfig.json";

/** The TypeScript module that `findCompiler` last loaded. */
export let compiler: Record<PropertyKey, unknown> | undefined;

/** The file that `-p` names or holds, or else the nearest one, as roblox-ts finds it. */
export function findConfig(given: string | undefined): string {
	if (given !== undefined) {
		const named = path.resolve(given);
		const file = existsSync(named) && statSync(named).isDirectory() ? path.join(named, CONFIG) : named;
		if (existsSync(file)) return file;
		throw new Refusal(`there is no ${file}. Give -p the game's ${CONFIG}, or its folder.`);
	}
	for (let folder = process.cwd(); ; folder = path.dirname(folder)) {
		if (existsSync(path.join(folder, CONFIG))) return path.join(folder, CONFIG);
		if (folder === path.dirname(folder))
			throw new Refusal(
				`there is no ${CONFIG} in ${process.cwd()} or above it. Run it in the game, or name one with -p.`,
			);
	}
}

function findPackage(from: string, name: string): string | undefined {
	try {
		return createRequire(from).resolve(`${name}/package.json`);
	} catch (error) {
		if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
		return undefined;
	}
}

/**
 * Loads the TypeScript that roblox-ts brings. The game's own may be too old or too new for the rules, so it is used
 * only where roblox-ts is not installed in the game.
 */
export function findCompiler(config: string): void {
	const manifest = findPackage(findPackage(config, "roblox-ts") ?? config, "typescript");
	const cure = "Install the game's packages, with roblox-ts among them.";
	if (!manifest) throw new Refusal(`roblox-ts and its TypeScript are not installed for ${config}. ${cure}`);
	const load = createRequire(manifest);
	const { version } = load(manifest) as { version: string };
	if (!/^(4\.9|5|6)\./.test(version))
		throw new Refusal(
			`the rules cannot use TypeScript ${version}, which ${config} has. Install roblox-ts 2.3 or later in the game.`,
		);
	compiler = load(path.dirname(manifest));
}
