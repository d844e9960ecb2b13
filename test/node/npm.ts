/** The versions of npm that the install routes are tried with. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { fromRoot, run } from "../../scripts/lib/tools";
import { writeFiles } from "./scratch";

export type Npm = (cwd: string, ...args: string[]) => string;

const [NPM_12, NODE_MAJOR] = ["12.2.3", 24];

/** The one that is running the tests. */
export const npm: Npm = (cwd, ...args) => {
	assert.ok(process.env.npm_execpath, "Run this with `npm run test:install`.");
	return run(process.execPath, [process.env.npm_execpath, ...args], { cwd });
};

/** A Node that npm 12 runs on: this one if it is new enough, else conda-forge's, or without micromamba the registry's. */
function newNode(folder: string): string {
	if (parseInt(process.versions.node) >= NODE_MAJOR) return process.execPath;
	const binary = process.platform === "win32" ? "node.exe" : "node";
	if (process.platform !== "win32" && spawnSync("micromamba", ["--version"]).status === 0) {
		const node = path.join(folder, "node/bin", binary);
		const args = ["create", "-y", "-p", path.join(folder, "node"), "-c", "conda-forge", `nodejs=${NODE_MAJOR}`];
		if (!existsSync(node)) run("micromamba", args);
		return node;
	}
	const system = process.platform === "win32" ? "win" : process.platform;
	const name = `node-${system === "darwin" && process.arch === "arm64" ? "bin-" : ""}${system}-${process.arch}`;
	npm(folder, "install", "--ignore-scripts", `${name}@${NODE_MAJOR}`);
	return path.join(folder, "node_modules", name, "bin", binary);
}

export function installNpm12(): Npm {
	const folder = fromRoot("build/npm12");
	writeFiles(folder, { "package.json": { dependencies: { npm: NPM_12 } } });
	npm(folder, "install", "--prefer-offline", "--engine-strict=false");
	const node = newNode(folder);
	// The scripts that it runs must find this npm and this Node, and not the settings of the one outside.
	const outer = Object.entries(process.env).filter(
		([name]) => !/^(npm_(?!config_(registry|userconfig|cache))|path$)/i.test(name),
	);
	const PATH = [path.join(folder, "node_modules/.bin"), path.dirname(node), process.env.PATH].join(path.delimiter);
	const env = { ...Object.fromEntries(outer), PATH };
	return (cwd, ...args) => run(node, [path.join(folder, "node_modules/npm/bin/npm-cli.js"), ...args], { cwd, env });
}
