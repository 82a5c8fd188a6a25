import type { Column } from "../../data/table.ts";

/** A numeric column with at most this many values may be codes for categories. */
export const MAX_CODES = 10;

/** A column as categories 0 to `levels` - 1, each of which occurs. */
export interface Categories {
  readonly codes: Int32Array;
  readonly levels: number;
}

/** Numbers a column's values by first appearance. Undefined if it has more than `maxLevels` of them. */
export function categoriesOf(column: Column, maxLevels = Infinity): Categories | undefined {
  const values = column.kind === "numeric" ? column.values : column.codes;
  // Most numeric columns show in their first rows, before memory for all rows is taken.
  if (maxLevels < values.length && new Set(values.subarray(0, 2 * maxLevels)).size > maxLevels) {
    return undefined;
  }
  const known = new Map<number, number>(), codes = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    let code = known.get(values[row]);
    if (code === undefined) {
      if (known.size >= maxLevels) return undefined;
      known.set(values[row], code = known.size);
    }
    codes[row] = code;
  }
  return { codes, levels: known.size };
}

/** One standardisable 0/1 column per category but the commonest. Beyond `most`, the rare ones share a column. */
export function indicatorsOf(
  { codes, levels }: Categories,
  most: number,
  minCount: number,
): Float64Array[] {
  const counts = new Int32Array(levels);
  for (const code of codes) counts[code]++;
  const ranked = Array.from(counts.keys()).sort((a, b) => counts[b] - counts[a]);
  const width = Math.min(
    most,
    Math.max(1, ranked.filter((code) => counts[code] >= minCount).length - 1),
  );
  const columnOf = new Int32Array(levels);
  ranked.forEach((code, rank) => columnOf[code] = Math.min(rank, width) - 1);
  const columns = Array.from({ length: width }, () => new Float64Array(codes.length));
  for (let row = 0; row < codes.length; row++) {
    if (columnOf[codes[row]] >= 0) columns[columnOf[codes[row]]][row] = 1;
  }
  return columns;
}
