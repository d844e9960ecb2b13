import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import ts from "typescript";
import { fromRoot, runPackage } from "../../scripts/lib/tools";

const read = (file: string) => readFileSync(fromRoot(file), "utf8");
const declarations = ["out/index.d.ts", "out/types.d.ts"].map((file) =>
	ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true),
);
const luau = read("out/init.luau");

function descendants(node: ts.Node): ts.Node[] {
	const nodes = [node];
	node.forEachChild((child) => void nodes.push(...descendants(child)));
	return nodes;
}

const nodes = declarations.flatMap(descendants);
const containers = nodes.filter((node) => ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node));
const publicTypes = descendants(declarations[0]).filter(ts.isTypeAliasDeclaration);

function typeScriptMembers(name: string): string[] {
	const { members } = containers.find((node) => node.name?.text === name)!;
	return [...new Set([...members].flatMap((member) => member.name?.getText() ?? []))].sort();
}

function luauMembers(name: string): string[] {
	const [, body] = new RegExp(`type ${name}\\b.*\\{\\n([\\s\\S]*?)\\n\\}`).exec(luau)!;
	return [...body.matchAll(/^\t(\w+):/gm)].map(([, member]) => member).sort();
}

test("the types accept what is right and refuse each mistake", () => {
	assert.equal(runPackage("typescript", "tsc", ["-p", "test/types"]), "");
});

test("the types name the mistake in a property's handlers", () => {
	const wanted = [...read("test/types/worded/mistakes.ts").matchAll(/\/\/ error: (.*)/g)].map(([, text]) => text);
	assert.throws(
		() => runPackage("typescript", "tsc", ["-p", "test/types/worded"]),
		({ message }: Error) => {
			const errors = message.split(/^test\/types.*?error TS/m).slice(1);
			assert.equal(errors.length, wanted.length, message);
			wanted.forEach((text, index) => assert.ok(errors[index].includes(text), errors[index]));
			return true;
		},
	);
});

test("the types have no any, and a doc comment on every member", () => {
	assert.ok(!nodes.some((node) => node.kind === ts.SyntaxKind.AnyKeyword));
	for (const member of [...containers.flatMap((node) => [...node.members]), ...publicTypes]) {
		assert.ok(ts.getJSDocCommentsAndTags(member).length > 0, `${member.getText()} has no doc comment`);
	}
});

test("the types name the same members in Luau and in TypeScript", () => {
	// A Luau class defines its hook on the class table, where the object's type does not reach.
	assert.deepEqual([...luauMembers("Object"), "_onDestroy"].sort(), typeScriptMembers("Base"));
	for (const name of ["Signal", "DestroyingSignal"]) assert.deepEqual(luauMembers(name), typeScriptMembers("Event"));
	assert.deepEqual(luauMembers("Event"), [...typeScriptMembers("Event"), ...typeScriptMembers("OwnEvent")].sort());
	for (const name of ["Connection", "Handlers", "LeakRow", "Library"]) {
		assert.deepEqual(luauMembers(name), typeScriptMembers(name));
	}
	const exported = [...luau.matchAll(/^export type (\w+)/gm)].map(([, name]) => name);
	assert.deepEqual([...exported, "Base", "Of"].sort(), publicTypes.map((node) => node.name.text).sort());
});

test("every exported Luau type and member has a hover comment in the shipped module", () => {
	const lines = luau.slice(0, luau.indexOf("-- src/")).split("\n");
	const declarations = lines.flatMap((line, index) => (/^(export type |\t\w+:)/.test(line) ? [index] : []));
	assert.ok(declarations.length > 60);
	for (const index of declarations)
		assert.match(lines[index - 1], /^\t?--- /, `${lines[index]} has no hover comment`);
});

test("the API reference has a heading for every member, and a row for every type", () => {
	const api = read("docs/api.md");
	for (const name of ["Base", "Event", "OwnEvent", "Connection", "Handlers", "Library"].flatMap(typeScriptMembers))
		assert.match(api, new RegExp(`^### .*\\b${name}\``, "m"));
	for (const name of [...typeScriptMembers("LeakRow"), ...publicTypes.map((node) => `Classify.${node.name.text}`)])
		assert.match(api, new RegExp(`\`${name}\\b`));
});
