import { checkNumber, InputError } from "../base/errors.ts";

/** A square matrix's entries row after row; anything else is refused by `name`. */
export function squareEntries(name: string, rows: readonly ArrayLike<number>[]): Float64Array {
  const size = rows.length, entries = new Float64Array(size * size);
  rows.forEach((row, i) => {
    if (row.length !== size) {
      throw new InputError(
        `The ${name} must be square; row ${i} of ${size} has ${row.length} entries.`,
      );
    }
    for (let j = 0; j < size; j++) {
      if (!Number.isFinite(row[j])) checkNumber(`Entry (${i}, ${j}) of the ${name}`, row[j]);
      entries[i * size + j] = row[j];
    }
  });
  return entries;
}
