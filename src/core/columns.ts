function widthOf(cell: string): number {
	const [characters] = utf8.len(cell);
	return typeIs(characters, "number") ? characters : cell.size();
}

/** Lines up rows of cells, and returns one line for each row. */
export function alignColumns(rows: string[][]): string[] {
	const widths: number[] = [];
	for (const row of rows) {
		row.forEach((cell, column) => (widths[column] = math.max(widths[column] ?? 0, widthOf(cell))));
	}
	return rows.map((row) => {
		const padded = row.map((cell, column) =>
			column < row.size() - 1 ? cell + " ".rep(widths[column] - widthOf(cell)) : cell,
		);
		return `  ${padded.join("  ")}`;
	});
}
