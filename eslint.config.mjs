import js from "@eslint/js";
import roblox from "eslint-plugin-roblox-ts";
import typescript from "typescript-eslint";

const NODE_FILES = ["lint/**", "scripts/**", "test/lint/*.ts", "test/node/**", "*.mjs"];

// Each folder of src/ may import only from those before it.
const LAYERS = [
	"core",
	"threads",
	"properties",
	"class",
	"access",
	"signals",
	"ownership",
	"diagnostics",
	"cleanup",
	"inheritance",
	"object",
	"typescript",
];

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
			// Luau callers expect several results from `Wait` and from an iterator.
			"roblox-ts/no-user-defined-lua-tuple": "off",
			// roblox-ts needs `export =`, with a namespace for the types, to make a module return one value.
			"@typescript-eslint/no-namespace": ["error", { allowDeclarations: true }],
		},
	},
	{
		files: ["src/**/*.ts", "lint/**/*.ts", "scripts/**/*.ts", "bench/**/*.ts"],
		rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
	},
	LAYERS.slice(0, -1).map((layer, index) => ({
		files: [`src/${layer}/*.ts`],
		rules: {
			"no-restricted-imports": ["error", { patterns: LAYERS.slice(index + 1).map((above) => `../${above}/*`) }],
		},
	})),
);
