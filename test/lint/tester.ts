/** typescript-eslint's rule tester, in a roblox-ts game. A case or a suggestion that does not compile fails. */
import assert from "node:assert/strict";
import path from "node:path";
import { after, it } from "node:test";
import { RuleTester } from "@typescript-eslint/rule-tester";
import ts from "typescript";
import { parser } from "typescript-eslint";
import { fromRoot } from "../../scripts/lib/tools";

RuleTester.afterAll = after;
RuleTester.describe = (_, body) => body();
RuleTester.it = it;

const GAME = fromRoot("test/lint/game");
const filename = "case.ts";

function parseForESLint(code: string, options: object) {
	const result = (parser.parseForESLint as (code: string, options: object) => object)(code, options);
	const { program } = (result as { services: { program: ts.Program } }).services;
	const errors = program.getSemanticDiagnostics(program.getSourceFile(path.join(GAME, filename)));
	assert.deepEqual(
		errors
			.filter(({ reportsUnnecessary }) => !reportsUnnecessary)
			.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
		[],
	);
	return result;
}

export const tester = new RuleTester({
	languageOptions: {
		parser: { meta: { name: "compiling-parser" }, parseForESLint } as never,
		parserOptions: {
			project: "tsconfig.json",
			tsconfigRootDir: GAME,
			disallowAutomaticSingleRunInference: true,
		},
	},
});

const PRELUDE = `import Classify from "@rbxts/classify";
import { Controller, Service } from "@flamework/core"; import { BaseComponent, Component } from "@flamework/components"; import Maid from "@rbxts/maid";
import { Trove } from "@rbxts/trove"; import { createRoot, type Root } from "@rbxts/react-roblox";
import { Cautious, computed, debounce, Lasting, Lending, Logger, Managed, MISTYPED, react, store, subscribe, Wallet } from "./world";
declare const part: Part, player: Player, wallet: Wallet, coin: boolean;
`;

/** The source is the body of a class that extends `Classify.Base`, unless it has a class or an import of its own. */
function toFile(source: string): string {
	if (source.startsWith("import ")) return source;
	return PRELUDE + (/\bclass\b/.test(source) ? source : `class Subject extends Classify.Base { ${source} }`);
}

export function valid(cases: Record<string, string>) {
	return Object.entries(cases).map(([name, source]) => ({
		name: `passes over ${name}`,
		filename,
		code: toFile(source),
	}));
}

/**
 * Each case has one mistake, between « and ». `expect` gives its error, from the mistake and from a function that
 * gives the file with other text in that place.
 */
export function invalid<Error extends object>(
	cases: Record<string, string>,
	expect: (mistake: string, replace: (text: string) => string) => Error,
) {
	return Object.entries(cases).map(([name, source]) => {
		const [before, mistake, rest] = toFile(source).split(/[«»]/);
		const line = before.split("\n").length;
		const errors = [{ line, ...expect(mistake, (text) => before + text + rest) }];
		return { name: `reports ${name}`, filename, code: before + mistake + rest, errors };
	});
}

/** The suggestions that put these decorators on the mistake. */
export function decorated<Id extends string>(mistake: string, replace: (text: string) => string, ...names: Id[]) {
	return names.map((messageId) => ({ messageId, output: replace(`@Classify.${messageId} ${mistake}`) }));
}
