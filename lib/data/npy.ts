import { InputError, quote } from "../base/errors.ts";
import { openZip } from "./read/archive.ts";
import { startsWith } from "./read/encoding.ts";

/** An array from a NumPy file, with the last index running fastest whatever the file's order. */
export interface NpyArray {
  /** The length along each axis. */
  readonly shape: readonly number[];
  /** Unsigned bytes and booleans stay bytes; other numbers become doubles. */
  readonly values: Float64Array | Uint8Array | readonly string[];
}

type Getter = (view: DataView, at: number, isLittle: boolean) => number;

const GETTERS = new Map<string, Getter>([
  ["b1", (view, at) => view.getUint8(at)],
  ["u1", (view, at) => view.getUint8(at)],
  ["i1", (view, at) => view.getInt8(at)],
  ["u2", (view, at, isLittle) => view.getUint16(at, isLittle)],
  ["i2", (view, at, isLittle) => view.getInt16(at, isLittle)],
  ["u4", (view, at, isLittle) => view.getUint32(at, isLittle)],
  ["i4", (view, at, isLittle) => view.getInt32(at, isLittle)],
  ["u8", (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))],
  ["i8", (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))],
  ["f2", (view, at, isLittle) => view.getFloat16(at, isLittle)],
  ["f4", (view, at, isLittle) => view.getFloat32(at, isLittle)],
  ["f8", (view, at, isLittle) => view.getFloat64(at, isLittle)],
]);

/** Whether the bytes are a `.npy` file. */
export function isNpy(bytes: Uint8Array): boolean {
  return startsWith(bytes, "\x93NUMPY");
}

/** Where the item with this row-major index lies in a column-major file. */
function columnMajorIndex(index: number, shape: readonly number[]): number {
  let place = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    place = place * shape[axis] + index % shape[axis];
    index = Math.floor(index / shape[axis]);
  }
  return place;
}

/** Reads a `.npy` file of numbers or text. Pickled objects are refused, never run. */
export function parseNpy(bytes: Uint8Array): NpyArray {
  if (!isNpy(bytes) || bytes.length < 12) throw new InputError("It is not a NumPy .npy file.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, start));
  const [, order, kind, digits] = /'descr':\s*'([<>|=])(\w)(\d*)'/.exec(header) ?? [];
  const shape = /'shape':\s*\(([\d\sL,]*)\)/.exec(header)?.[1].split(",")
    .filter((part) => part.trim() !== "").map((part) => parseInt(part));
  const get = GETTERS.get(kind + digits), isText = kind === "U" || kind === "S";
  if (!shape || (!get && !isText)) {
    const type = kind === "O"
      ? "pickled objects"
      : kind
      ? `the type ${quote(kind + digits)}`
      : "records or a damaged header";
    throw new InputError(`The NumPy array has ${type}. Save plain numbers or text instead.`);
  }
  const count = shape.reduce((product, length) => product * length, 1);
  const size = Number(digits) * (kind === "U" ? 4 : 1), isLittle = order !== ">";
  if (!(start + count * Math.max(1, size) <= bytes.length)) {
    throw new InputError(`The NumPy array of shape ${shape.join(" x ")} is cut short.`);
  }
  const isFortran = /'fortran_order':\s*True/.test(header);
  const offset = (index: number): number =>
    start + size * (isFortran ? columnMajorIndex(index, shape) : index);
  if (get) {
    const values = size === 1 && kind !== "i" ? new Uint8Array(count) : new Float64Array(count);
    for (let index = 0; index < count; index++) values[index] = get(view, offset(index), isLittle);
    return { shape, values };
  }
  const textAt = (at: number): string =>
    kind === "S" ? new TextDecoder().decode(bytes.subarray(at, at + size)) : Array.from(
      { length: size / 4 },
      (_, i) => String.fromCodePoint(Math.min(0x10ffff, view.getUint32(at + 4 * i, isLittle))),
    ).join("");
  return {
    shape,
    values: Array.from({ length: count }, (_, index) => textAt(offset(index)).split("\0")[0]),
  };
}

/** The rows of an array of one or two axes. */
export function rowsOfNpy({ shape, values }: NpyArray): ArrayLike<number | string>[] {
  if (shape.length < 1 || shape.length > 2) {
    throw new InputError(
      `A table needs an array of rows and columns; found the shape (${shape.join(", ")}).`,
    );
  }
  const [rows, width = 1] = shape;
  return Array.from(
    { length: width === 0 ? 0 : rows },
    (_, row) => values.slice(row * width, (row + 1) * width),
  );
}

/** Reads the arrays of a `.npz` archive, by name. */
export async function parseNpz(bytes: Uint8Array): Promise<Record<string, NpyArray>> {
  const zip = await openZip(bytes);
  return Object.fromEntries(
    zip.names.map((name) => [name.replace(/\.npy$/, ""), parseNpy(zip.read(name))]),
  );
}
