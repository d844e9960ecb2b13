/**
 * Runs the roblox-ts compiler with one change, so that the shipped module reads as a person would write it.
 *
 * Before a macro such as `map.get(key)`, the compiler copies each operand that is not a constant into a
 * temporary, in case code that the macro emits in between changes it. Here operands are used in place. That is
 * safe because any such code needs temporaries of its own, and the link step refuses a module that has one.
 */
import { createRequire } from "node:module";

const fromCompiler = createRequire(require.resolve("roblox-ts/package.json"));
fromCompiler("./out/TSTransformer/util/expressionMightMutate").expressionMightMutate = (): boolean => false;
fromCompiler("./out/CLI/cli");
