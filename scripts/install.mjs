// Installs the tools when any is missing or of another version, so that every command works in a new clone.
// It is JavaScript because it runs before anything that could run TypeScript is there.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);

/** @type {(path: string) => { version?: string, devDependencies?: Record<string, string> }} */
const readManifest = (path) => {
	const file = new URL(path, root);
	return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
};

const upToDate = Object.entries(readManifest("package.json").devDependencies ?? {}).every(
	([name, version]) => readManifest(`node_modules/${name}/package.json`).version?.split("+")[0] === version,
);

if (!upToDate) {
	console.error("Installing the tools...");
	// Without scripts, or `prepare` would build before the command that the user asked for does.
	execSync("npm ci --include=dev --ignore-scripts --no-dry-run --loglevel=error", {
		cwd: root,
		stdio: ["ignore", 2, 2],
	});
}
