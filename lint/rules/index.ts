import type { Rule } from "../rule";
import { declareLeftFields } from "./declare-left-fields";
import { declareSweptFields } from "./declare-swept-fields";
import { noDroppedConnection } from "./no-dropped-connection";
import { noLowercaseDestroy } from "./no-lowercase-destroy";
import { noUnguardedComponent } from "./no-unguarded-component";
import { noUnknownField } from "./no-unknown-field";

export const RULES: Record<string, Rule<string>> = {
	"declare-swept-fields": declareSweptFields,
	"declare-left-fields": declareLeftFields,
	"no-dropped-connection": noDroppedConnection,
	"no-lowercase-destroy": noLowercaseDestroy,
	"no-unguarded-component": noUnguardedComponent,
	"no-unknown-field": noUnknownField,
};
