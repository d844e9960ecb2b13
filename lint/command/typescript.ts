/** The command's bundle has this in the place of the package "typescript". */
import { compiler } from "./game";

export = compiler;
