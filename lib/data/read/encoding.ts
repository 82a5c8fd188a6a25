import { isUtf8 } from "node:buffer";
import { InputError, quote } from "../../base/errors.ts";
import type { Warn } from "./options.ts";

/** Whether the bytes begin with these Latin-1 characters. */
export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, at) => bytes[at] === character.charCodeAt(0));
}

const FOREIGN_FORMATS = [
  ["\xd0\xcf\x11\xe0", "an old (.xls) or password-protected Excel workbook"],
  ["PAR1\x15", "a Parquet file"],
  ["ARROW1", "an Arrow file"],
  ["%PDF-", "a PDF document"],
  ["\x89PNG", "a picture"],
  ["\x89HDF", "an HDF5 file"],
  ["$FL2", "an SPSS file"],
  ["<stata_dta>", "a Stata file"],
  ["SQLite format", "a database"],
  ["\xfd7zXZ", "compressed with xz"],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard"],
];

function refuseBinary(bytes: Uint8Array): void {
  const start = bytes.subarray(0, 4096);
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  const kind = FOREIGN_FORMATS.find(([signature]) => startsWith(bytes, signature))?.[1] ??
    (controls > 2 + start.length / 40 ? "binary, not text" : undefined);
  if (kind) throw new InputError(`It is ${kind}. Save it as CSV or another text format.`);
}

function utf16Kind(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  // Without a mark, the zero halves of digits and separators give it away.
  const start = bytes.subarray(0, 2048), zeros = [0, 0];
  start.forEach((byte, at) => zeros[at % 2] += Number(byte === 0));
  if (zeros[1] > start.length / 4 && zeros[0] < start.length / 50) return "utf-16le";
  return zeros[0] > start.length / 4 && zeros[1] < start.length / 50 ? "utf-16be" : undefined;
}

function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(
      `Unknown encoding ${quote(encoding)}. Try one such as utf-8, windows-1251 or shift_jis.`,
    );
  }
  // In pieces, because one string holds no more than 512 MB.
  const PIECE = 2 ** 26, encoder = new TextEncoder(), pieces: Uint8Array[] = [];
  try {
    for (let at = 0; at < bytes.length; at += PIECE) {
      const stream = at + PIECE < bytes.length;
      pieces.push(encoder.encode(decoder.decode(bytes.subarray(at, at + PIECE), { stream })));
    }
  } catch {
    throw new InputError(
      `It is not valid ${decoder.encoding} text. Name its encoding with --encoding.`,
    );
  }
  return joinBytes(pieces);
}

/** The pieces, one after another. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** Keeps what is valid UTF-8 and reads each other byte as Windows-1252, so a mixture works too. */
function repair(bytes: Uint8Array, warn: Warn): Uint8Array {
  const western = Array.from(
    { length: 128 },
    (_, byte) => transcode(Uint8Array.of(128 + byte), "windows-1252"),
  );
  const result = new Uint8Array(bytes.reduce((size, byte) => size + (byte < 128 ? 1 : 3), 0));
  let size = 0, line = 1, firstLine = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at];
    if (byte < 128) {
      if (byte === 10) line++;
      result[size++] = bytes[at++];
      continue;
    }
    const sequence = bytes.subarray(at, at + (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2));
    const isValid = isUtf8(sequence), piece = isValid ? sequence : western[byte - 128];
    if (!isValid) firstLine ||= line;
    result.set(piece, size);
    size += piece.length;
    at += isValid ? sequence.length : 1;
  }
  warn(
    `Line ${firstLine} is not UTF-8, so the text is read as Windows-1252. If letters look wrong, use --encoding.`,
  );
  return result.subarray(0, size);
}

/** Text in any usual encoding as UTF-8 without a byte-order mark. Binary files are refused. */
export function toUtf8(
  source: Uint8Array | string,
  encoding?: string,
  warn: Warn = () => {},
): Uint8Array {
  let bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const known = typeof source === "string" ? undefined : encoding ?? utf16Kind(bytes);
  if (known) bytes = transcode(bytes, known);
  refuseBinary(bytes);
  while (startsWith(bytes, "\xef\xbb\xbf")) bytes = bytes.subarray(3);
  return isUtf8(bytes) ? bytes : repair(bytes, warn);
}

/** The text of a file in any usual encoding. */
export function decodeText(source: Uint8Array | string): string {
  return new TextDecoder().decode(toUtf8(source));
}
