import type { Rule } from "../rule";
import { declareLeftFields } from "./declare-left-fields";
import { declareSweptFields } from "./declare-swept-fields";
import { noDroppedConnection } from "./no-dropped-connection";
import { noLowercaseDestroy } from "./no-lowercase-destroy";
import { noOverwrittenAttribute } from "./no-overwritten-attribute";
import { noUnguardedComponent } from "./no-unguarded-component";
import { noUnknownField } from "./no-unknown-field";
import { noUseAfterWait } from "./no-use-after-wait";

export const RULES: Record<string, Rule<string>> = {
	"declare-swept-fields": declareSweptFields,
	"declare-left-fields": declareLeftFields,
	"no-dropped-connection": noDroppedConnection,
	"no-lowercase-destroy": noLowercaseDestroy,
	"no-unguarded-component": noUnguardedComponent,
	"no-unknown-field": noUnknownField,
};

/** The recommended rules and the opt-in ones. Those are apart so that a game which passes today goes on passing. */
export const STRICT_RULES: Record<string, Rule<string>> = {
	...RULES,
	"no-overwritten-attribute": noOverwrittenAttribute,
	"no-use-after-wait": noUseAfterWait,
};
