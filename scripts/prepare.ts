/** What npm runs when it installs the library from git. */
import { buildLibrary } from "./lib/library";
import { main } from "./lib/tools";

main(buildLibrary);
