import { InputError } from "../base/errors.ts";
import { range } from "../numeric/arrays.ts";
import { gunzipIfNeeded } from "./read/archive.ts";
import { startsWith } from "./read/encoding.ts";

/** Reads an IDX file of unsigned bytes, plain or gzipped, as MNIST and its relatives come. */
export async function parseIdx(
  source: Uint8Array,
): Promise<{ shape: number[]; values: Uint8Array }> {
  const bytes = await gunzipIfNeeded(source), start = 4 + 4 * bytes[3];
  if (!startsWith(bytes, "\0\0\x08") || !(start <= bytes.length)) {
    throw new InputError("It is not an IDX file of unsigned bytes.");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const shape = range(bytes[3]).map((axis) => view.getUint32(4 + 4 * axis));
  const count = shape.reduce((product, length) => product * length, 1),
    values = bytes.subarray(start);
  if (values.length === count) return { shape, values };
  throw new InputError(
    `The IDX array of shape ${shape.join(" x ")} needs ${count} bytes; found ${values.length}.`,
  );
}
