/** The cells that text takes on a terminal: none for an accent, two for a Chinese character. */
function widthOf(text: string): number {
  const wide = text.match(
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60ー]/gu,
  );
  return [...text.replace(/\p{Mn}/gu, "")].length + (wide?.length ?? 0);
}

/** Rows as lines with aligned columns. `alignment` has an `l` or `r` for each column. */
export function alignColumns(rows: readonly (readonly string[])[], alignment: string): string[] {
  const widths = [...alignment].map((_, j) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[j] ?? "")), 0)
  );
  return rows.map((row) =>
    row.map((cell, j) => {
      const padding = " ".repeat(widths[j] - widthOf(cell));
      return alignment[j] === "r" ? padding + cell : cell + padding;
    }).join("  ").trimEnd()
  );
}
