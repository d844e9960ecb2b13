/** Builds what users install: `out/`, and the other packagings of the same file. */
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import manifest from "../../package.json";
import { bundle } from "./bundle";
import { emptyFolder, fromRoot, rojoBuild, ROOT, runPackage } from "./tools";
import { checkVarargs } from "./varargs";

const PUBLIC_DECLARATIONS = ["index.d.ts", "types.d.ts"];

const HEADER = `--!nocheck
--!nolint
--!optimize 2
-- Classify ${manifest.version}, under the MIT licence. Generated from TypeScript: edit src/, not this file.
`;

function writeProject(file: string, source: string): string {
	writeFileSync(fromRoot(file), JSON.stringify({ name: "Classify", tree: { $path: source } }, undefined, "\t"));
	return fromRoot(file);
}

/** The exported Luau types, less the lines that make their file a module of its own. */
function luauTypes(): string {
	return readFileSync(fromRoot("src/luau-types.luau"), "utf8")
		.replace(/^--!strict\n/, "")
		.replace(/\nreturn nil\n$/, "");
}

/** Empties `build/<output>`, and returns the compiler's arguments for the project in `folder` that goes there. */
export function packageArguments(folder: string, output: string): string[] {
	emptyFolder(`build/${output}`);
	// Left to itself, roblox-ts would take default.project.json, which is the test place.
	const project = writeProject(`build/${output}.project.json`, output);
	return ["-p", folder, "--type", "package", "--rojo", project];
}

/** A module's top-level name would hide one of these from the modules after it. */
function robloxGlobals(): string[] {
	return ["lua", "roblox"].flatMap((name) => {
		const declarations = readFileSync(fromRoot(`node_modules/@rbxts/types/include/${name}.d.ts`), "utf8");
		return declarations.match(/(?<=^declare (?:function|const|namespace) )\w+/gm) ?? [];
	});
}

/** Compiles the project in `folder` to `build/<output>`, and returns it as one module. */
export function compileAndBundle(folder: string, output: string, returnType: string): string {
	for (const name of readdirSync(fromRoot(folder, "src"), { recursive: true, encoding: "utf8" })) {
		const file = path.join(folder, "src", name);
		if (file.endsWith(".ts")) checkVarargs(file, readFileSync(fromRoot(file), "utf8"));
	}
	runPackage("roblox-ts", "rbxtsc", packageArguments(folder, output));
	return bundle((id) => readFileSync(fromRoot("build", output, `${id}.luau`), "utf8"), returnType, robloxGlobals());
}

/** The lint plugin and the command are one file each, of a kind that Rojo passes over, so that a game's place gains nothing. */
function buildLinters(): void {
	const shared = { absWorkingDir: ROOT, bundle: true, platform: "node", target: "node20" } as const;
	buildSync({ ...shared, entryPoints: ["lint/index.ts"], outfile: "out/eslint.js", external: ["typescript"] });
	buildSync({
		...shared,
		entryPoints: ["lint/command/main.ts"],
		outfile: manifest.bin["classify-check"],
		alias: { typescript: "./lint/command/typescript.ts" },
		banner: { js: "#!/usr/bin/env node" },
	});
	copyFileSync(fromRoot("lint/eslint.d.ts"), fromRoot("out/eslint.d.ts"));
}

export function buildLibrary(): void {
	const source = `${HEADER}\n${luauTypes()}\n${compileAndBundle(".", "modules", "Library")}`;
	// The folder stays, because `rojo serve` may be watching it.
	mkdirSync(fromRoot("out"), { recursive: true });
	writeFileSync(fromRoot("out/init.luau"), source);
	for (const file of PUBLIC_DECLARATIONS) copyFileSync(fromRoot("build/modules", file), fromRoot("out", file));
	buildLinters();
}

/** Lays out a Wally package. Its project file also makes the model that Studio can insert. */
export function buildPackages(): void {
	const folder = "build/wally";
	emptyFolder(folder);
	for (const file of ["README.md", "LICENSE"]) copyFileSync(fromRoot(file), fromRoot(folder, file));
	mkdirSync(fromRoot(folder, "src"));
	copyFileSync(fromRoot("out/init.luau"), fromRoot(folder, "src/init.luau"));

	const project = writeProject(`${folder}/default.project.json`, "src");
	const fields = {
		// Whoever publishes names the scope, which must be theirs, and the index.
		name: `${process.env.WALLY_SCOPE ?? "your-scope"}/classify`,
		description: manifest.description,
		version: manifest.version,
		license: manifest.license,
		realm: "shared",
		registry: process.env.WALLY_REGISTRY ?? "",
	};
	const lines = Object.entries(fields).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
	writeFileSync(fromRoot(folder, "wally.toml"), `[package]\n${lines.join("\n")}\n`);
	rojoBuild(project, fromRoot("build/Classify.rbxm"));
}
