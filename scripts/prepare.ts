/** What npm runs before it packs the library, or installs it from git. */
import { buildLibrary } from "./lib/library";
import { main } from "./lib/tools";

main(buildLibrary);
