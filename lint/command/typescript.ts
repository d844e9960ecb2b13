/**
 * The command's bundle imports this in place of the package "typescript", so that each game is checked with its own
 * compiler.
 */
import { compiler } from "./game";

export = new Proxy({}, { get: (_, key) => compiler?.[key] });
