import { InputError } from "../../base/errors.ts";

/** The largest table that is read, in bytes after any decompression. */
export const MAX_BYTES = 2 ** 31 - 1;
const MAX_COLUMNS = 100_000;
const MAX_CELLS = 250_000_000;

/** Refuses a file that is too large. */
export function checkBytes(bytes: number): void {
  if (bytes > MAX_BYTES) {
    throw new InputError("It holds more than the limit of 2 GiB. Use a sample of its rows.");
  }
}

/** Refuses a table that is too large. */
export function checkShape(rows: number, columns: number): void {
  if (columns > MAX_COLUMNS) {
    throw new InputError(
      `The table has ${columns} columns; the limit is ${MAX_COLUMNS}. If the variables are its rows, use --transpose.`,
    );
  }
  if (rows * columns > MAX_CELLS) {
    throw new InputError(
      `The table has more than the limit of ${MAX_CELLS} cells. Use a sample of its rows.`,
    );
  }
}
