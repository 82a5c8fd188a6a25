import { InputError } from "../../base/errors.ts";
import { startsWith } from "./encoding.ts";
import { checkBytes, MAX_BYTES } from "./limits.ts";

/** Inflates gzip; other bytes pass through. */
export async function gunzipIfNeeded(bytes: Uint8Array): Promise<Uint8Array> {
  if (!startsWith(bytes, "\x1f\x8b")) return bytes;
  const { gunzipSync } = await import("node:zlib");
  try {
    const { buffer, byteOffset, length } = gunzipSync(bytes, {
      maxOutputLength: MAX_BYTES,
      chunkSize: 2 ** 20,
    });
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    if (Object(error).code === "ERR_BUFFER_TOO_LARGE") checkBytes(Infinity);
    throw new InputError("Its gzip compression is damaged or cut short.");
  }
}

/** Whether the bytes are a ZIP archive, as `.xlsx` and `.npz` files are. */
export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, "PK\x03\x04");
}

/** A ZIP archive whose members are inflated on demand. */
export interface Zip {
  readonly names: readonly string[];
  read(name: string): Uint8Array;
}

/** Lists an archive, without its folders and the files that macOS adds. */
export async function openZip(bytes: Uint8Array): Promise<Zip> {
  const { unzipSync } = await import("fflate");
  const unzip = (
    filter: (member: { name: string; originalSize: number }) => boolean,
  ): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError("The archive is damaged or cut short.");
    }
  };
  const names: string[] = [];
  unzip(({ name, originalSize }) => {
    checkBytes(originalSize);
    if (!/\/$|^__MACOSX\/|\.DS_Store$/.test(name)) names.push(name);
    return false;
  });
  return { names, read: (wanted) => unzip(({ name }) => name === wanted)[wanted] };
}
