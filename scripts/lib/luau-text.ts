/** Sets a Luau source's strings aside and drops its comments, so that a pattern can only ever match code. */

const LONG = String.raw`\[(=*)\[[\s\S]*?\]\1\]`;
const COMMENT = new RegExp(String.raw`--(?:${LONG}|.*)`, "y");
const STRING = new RegExp(String.raw`${LONG}|"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'`, "y");

/** The text of an interpolated string, from its opening or a hole's end to its close or the next hole. */
const INTERPOLATED = /[`}](?:\\u\{\w+\}|\\[\s\S]|[^`{\\])*[`{]/y;

/** The code of `source`. Each string in it is its bytes, as numbers in quotes, which `showStrings` undoes. */
export function hideStrings(source: string): string {
	// For each open brace, whether it is a hole in an interpolated string.
	const braces: boolean[] = [];
	let code = "";
	let place = 0;
	const take = (pattern: RegExp): string | undefined => {
		pattern.lastIndex = place;
		const text = pattern.exec(source)?.[0];
		place += text?.length ?? 0;
		return text;
	};
	while (place < source.length) {
		if (take(COMMENT)) continue;
		const character = source[place];
		const isInterpolated = character === "`" || (character === "}" && braces.pop());
		const text = take(isInterpolated ? INTERPOLATED : STRING);
		if (text === undefined) place += 1;
		if ((text ?? character).endsWith("{")) braces.push(text !== undefined);
		code += text === undefined ? character : `"${Buffer.from(text).join(" ")}"`;
	}
	return code.replace(/[ \t]+$/gm, "").replace(/^\n/gm, "");
}

export function showStrings(code: string): string {
	return code.replace(/"([\d ]+)"/g, (_, bytes: string) => Buffer.from(bytes.split(" ").map(Number)).toString());
}
