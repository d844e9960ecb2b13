/** The ESLint plugin, `@rbxts/classify/eslint`. */
import { name, version } from "../package.json";
import { declareLeftFields } from "./rules/declare-left-fields";
import { declareSweptFields } from "./rules/declare-swept-fields";
import { noDroppedConnection } from "./rules/no-dropped-connection";
import { noUnknownField } from "./rules/no-unknown-field";

const rules = {
	"declare-swept-fields": declareSweptFields,
	"declare-left-fields": declareLeftFields,
	"no-dropped-connection": noDroppedConnection,
	"no-unknown-field": noUnknownField,
};

const plugin = { meta: { name, version }, rules, configs: {} };

plugin.configs = {
	recommended: {
		name: "classify/recommended",
		plugins: { classify: plugin },
		rules: Object.fromEntries(Object.keys(rules).map((rule) => [`classify/${rule}`, "error"])),
	},
};

export = plugin;
