const ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
};
const MAGIC = 0x01_54_4d_50; // "PMT" and the format's version
const HEADER_BYTES = 8;
/** The key of a tagged value. Keys of the data that start with it get one more. */
const TAG = "\u0000";

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function renameTags(record: object, rename: (key: string) => string): object {
  if (!Object.keys(record).some((key) => key.startsWith(TAG))) return record;
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key.startsWith(TAG) ? rename(key) : key, value]),
  );
}

/**
 * JSON-like data as bytes, exactly: typed arrays, NaN, the infinities and -0 included. The layout
 * is a 4-byte signature, the length of a JSON text, that text, then the typed arrays' raw bytes.
 */
export function encode(value: unknown): Uint8Array {
  const blocks: Uint8Array[] = [];
  let size = 0;
  const text = JSON.stringify(value ?? null, (_, item) => {
    if (Object.is(item, -0)) return { [TAG]: ["number", "-0"] };
    if (typeof item === "number" && !Number.isFinite(item)) return { [TAG]: ["number", `${item}`] };
    if (!isRecord(item)) return item;
    const kind = item.constructor?.name;
    if (ArrayBuffer.isView(item) && Object.hasOwn(ARRAYS, kind)) {
      blocks.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      return { [TAG]: [kind, size, size += item.byteLength] };
    }
    const prototype = Object.getPrototypeOf(item);
    if (prototype !== null && prototype !== Object.prototype) {
      throw new TypeError(`Cannot encode a ${kind}: only plain data and typed arrays.`);
    }
    return renameTags(item, (key) => TAG + key);
  });
  const json = new TextEncoder().encode(text);
  const bytes = new Uint8Array(HEADER_BYTES + json.length + size);
  const header = new DataView(bytes.buffer);
  header.setUint32(0, MAGIC, true);
  header.setUint32(4, json.length, true);
  let offset = HEADER_BYTES;
  for (const block of [json, ...blocks]) {
    bytes.set(block, offset);
    offset += block.length;
  }
  return bytes;
}

/** The inverse of {@linkcode encode}. Throws on any other bytes. */
export function decode(bytes: Uint8Array): unknown {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < HEADER_BYTES || header.getUint32(0, true) !== MAGIC) {
    throw new Error("it is not in Permuta's encoding");
  }
  const jsonEnd = HEADER_BYTES + header.getUint32(4, true), blocks = bytes.subarray(jsonEnd);
  if (jsonEnd > bytes.length) throw new Error("it is cut short");
  let used = 0;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, jsonEnd)), (_, item) => {
    if (!isRecord(item)) return item;
    if (!Object.hasOwn(item, TAG)) return renameTags(item, (key) => key.slice(1));
    const [kind, start, end] = item[TAG] as [string, number, number];
    if (kind === "number") return Number(start);
    // Blocks may not overlap, or a small message could claim any amount of memory.
    const fits = start >= 0 && start <= end && end <= blocks.length;
    if (!Object.hasOwn(ARRAYS, kind) || !fits || (used += end - start) > blocks.length) {
      throw new Error("one of its arrays is damaged");
    }
    return new ARRAYS[kind as keyof typeof ARRAYS](
      new Uint8Array(blocks.subarray(start, end)).buffer,
    );
  });
}
