import { basename, dirname, join } from "node:path";
import { InputError, quote } from "./errors.ts";

const LARGE_FILE_BYTES = 2 ** 22;

const REASONS = new Map([
  ["ENOENT", "no such file or folder"],
  ["ENOTDIR", "no such file or folder"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission denied"],
  ["EPERM", "permission denied"],
  ["EROFS", "the file system is read-only"],
  ["ENAMETOOLONG", "the name is too long"],
  ["ELOOP", "its links form a loop"],
]);

/** Turns a file error that the user can mend into an {@linkcode InputError}; others pass through. */
export function fileError(action: string, path: string | URL, error: unknown): unknown {
  const reason = REASONS.get(Object(error).code);
  return reason ? new InputError(`Cannot ${action} ${quotePath(path)}: ${reason}.`) : error;
}

/** A path for a message. A long one keeps its end, where the file's name is. */
export function quotePath(path: string | URL): string {
  const text = String(path);
  return quote(text.length > 80 ? `...${text.slice(-77)}` : text);
}

/** Reads a large file straight into a buffer of its size, in half the time of `Deno.readFile`. */
async function readFile(path: string | URL): Promise<Uint8Array> {
  const { size } = await Deno.stat(path);
  if (size < LARGE_FILE_BYTES) return await Deno.readFile(path);
  using file = await Deno.open(path);
  const bytes = new Uint8Array(size);
  let end = 0;
  while (end < size) {
    const count = await file.read(bytes.subarray(end));
    if (count === null) break;
    end += count;
  }
  return bytes.subarray(0, end);
}

/** The bytes of a file, or of standard input for `-`. */
export async function readBytes(path: string | URL): Promise<Uint8Array> {
  try {
    return path === "-" ? await new Response(Deno.stdin.readable).bytes() : await readFile(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Writes a file whole or not at all, by renaming a finished copy into place. */
export async function writeWhole(path: string, contents: string | Uint8Array): Promise<void> {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  const existing = await Deno.stat(path).catch(() => undefined);
  // Renaming would replace a device, a pipe or a link instead of writing through it.
  const inPlace = existing !== undefined && !existing.isFile;
  const target = existing?.isFile ? await Deno.realPath(path) : path;
  const draft = join(
    dirname(target),
    `.${basename(target).slice(0, 50)}.${crypto.randomUUID()}.tmp`,
  );
  try {
    if (inPlace) return await Deno.writeFile(path, bytes);
    await Deno.writeFile(draft, bytes, { mode: existing?.mode ?? undefined });
    await Deno.rename(draft, target);
  } catch (error) {
    await Deno.remove(draft).catch(() => {});
    throw fileError("write", path, error);
  }
}
