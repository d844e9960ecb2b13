/** The command's bundle has this in the place of the package "typescript". Each game may have another. */
import { compiler } from "./game";

export = new Proxy({}, { get: (_, key) => compiler?.[key] });
