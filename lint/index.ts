/** The ESLint plugin, `@rbxts/classify/eslint`. */
import { name, version } from "../package.json";
import { forESLint } from "./for-eslint";
import { RULES, STRICT_RULES } from "./rules";

const rules = Object.fromEntries(Object.entries(STRICT_RULES).map(([id, rule]) => [id, forESLint(rule)]));

const plugin = { meta: { name, version }, rules, configs: {} };

function configOf(configName: string, enabled: object): object {
	return {
		name: `classify/${configName}`,
		plugins: { classify: plugin },
		rules: Object.fromEntries(Object.keys(enabled).map((rule) => [`classify/${rule}`, "error"])),
	};
}

plugin.configs = { recommended: configOf("recommended", RULES), strict: configOf("strict", STRICT_RULES) };

export = plugin;
