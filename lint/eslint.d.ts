import type { ESLint, Linter } from "eslint";

/** Lint rules for classes that extend `Classify.Base` or a mixin. They need type information. */
declare const classify: ESLint.Plugin & {
	readonly configs: { readonly recommended: Linter.Config; readonly strict: Linter.Config };
};

export = classify;
