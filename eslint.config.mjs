import js from "@eslint/js";
import roblox from "eslint-plugin-roblox-ts";
import typescript from "typescript-eslint";

const NODE_FILES = ["scripts/**", "test/node/**", "*.mjs"];

export default typescript.config(
	{ ignores: ["out", "build"] },
	js.configs.recommended,
	typescript.configs.recommended,
	{
		rules: {
			"@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_$", varsIgnorePattern: "^_$" }],
		},
	},
	{
		files: NODE_FILES,
		languageOptions: { globals: { console: "readonly", URL: "readonly" } },
	},
	{
		files: ["**/*.ts"],
		ignores: NODE_FILES,
		languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
		plugins: { "roblox-ts": roblox },
		rules: {
			...roblox.configs.recommended.rules,
			// roblox-ts needs `export =`, with a namespace for the types, to make a module return one value.
			"@typescript-eslint/no-namespace": ["error", { allowDeclarations: true }],
		},
	},
	{
		files: ["src/**", "scripts/**/*.ts", "bench/**/*.ts"],
		ignores: ["**/*.luau"],
		rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
	},
);
