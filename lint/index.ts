/** The ESLint plugin, `@rbxts/classify/eslint`. */
import { name, version } from "../package.json";
import { forESLint } from "./for-eslint";
import { RULES } from "./rules";

const rules = Object.fromEntries(Object.entries(RULES).map(([id, rule]) => [id, forESLint(rule)]));

const plugin = { meta: { name, version }, rules, configs: {} };

plugin.configs = {
	recommended: {
		name: "classify/recommended",
		plugins: { classify: plugin },
		rules: Object.fromEntries(Object.keys(rules).map((rule) => [`classify/${rule}`, "error"])),
	},
};

export = plugin;
