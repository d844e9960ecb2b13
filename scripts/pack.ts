/**
 * What npm runs before and after it packs. A git install builds only by `prepare`, but npm warns of that script in a
 * tarball, which is built already. So the manifest goes without it meanwhile.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { buildLibrary } from "./lib/library";
import { fromRoot, main } from "./lib/tools";

const [MANIFEST, KEPT] = [fromRoot("package.json"), fromRoot("build/package.json.original")];

main(() => {
	if (process.argv[2] === "after") return writeFileSync(MANIFEST, readFileSync(KEPT));
	buildLibrary();
	const original = readFileSync(MANIFEST, "utf8");
	writeFileSync(KEPT, original);
	writeFileSync(MANIFEST, original.replace(/^\s*"prepare":.*\r?\n/m, ""));
});
