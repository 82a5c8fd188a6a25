import { dirname, join } from "node:path";
import { environment } from "../../base/environment.ts";
import { indexOfName, InputError } from "../../base/errors.ts";
import { fileError, writeWhole } from "../../base/files.ts";
import { SOURCES } from "./sources.ts";
import type { DataFile, DataSetOptions } from "./types.ts";

const HOST = "https://raw.githubusercontent.com";
/** A download that brings nothing for this long is given up. */
const STALL_MILLISECONDS = 30_000;

/** Every file of the registry. */
export const FILES: readonly DataFile[] = SOURCES.flatMap((source) =>
  source.files.map(([name, bytes, sha256]) => {
    const path = [...source.folder.split("/").filter(Boolean), name].map(encodeURIComponent).join(
      "/",
    );
    const { set, repository, commit, credit, licence } = source;
    return {
      file: `${set}/${name}`,
      url: `${HOST}/${repository}/${commit}/${path}`,
      bytes,
      sha256,
      credit,
      licence,
    };
  })
);

function cacheFolder(options: DataSetOptions): string {
  const given = options.cache ?? environment("PERMUTA_CACHE");
  if (given) return given;
  const home = (): string => environment("HOME") ?? ".";
  const system = Deno.build.os === "windows"
    ? environment("LOCALAPPDATA") ?? "."
    : environment("XDG_CACHE_HOME") ??
      join(home(), Deno.build.os === "darwin" ? "Library/Caches" : ".cache");
  return join(system, "permuta", "data");
}

function localPath({ file }: DataFile, options: DataSetOptions): string | undefined {
  const folder = options.folder ?? environment("PERMUTA_DATA");
  return folder ? join(folder, file) : undefined;
}

async function isIntact(entry: DataFile, bytes: Uint8Array): Promise<boolean> {
  if (bytes.length !== entry.bytes) return false;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === entry.sha256;
}

async function receive(entry: DataFile, url: string, options: DataSetOptions): Promise<Uint8Array> {
  const stall = new AbortController(), bytes = new Uint8Array(entry.bytes);
  const watch = (): ReturnType<typeof setTimeout> =>
    setTimeout(() => stall.abort(new Error("the server stopped answering")), STALL_MILLISECONDS);
  let timer = watch(), size = 0;
  try {
    const signal = AbortSignal.any([stall.signal, ...options.signal ? [options.signal] : []]);
    const response = await fetch(url, { signal });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`the server answered ${response.status}`);
    }
    for await (const piece of response.body ?? []) {
      clearTimeout(timer);
      timer = watch();
      if (size + piece.length > bytes.length) {
        throw new Error(`it is longer than ${entry.bytes} bytes`);
      }
      bytes.set(piece, size);
      size += piece.length;
      options.onProgress?.({ stage: entry.file, done: size, total: entry.bytes });
    }
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new Error(
      size > 0 ? "the connection was cut" : "no connection could be made, or it was cut",
    );
  } finally {
    clearTimeout(timer);
  }
  if (size < entry.bytes) throw new Error(`it ended after ${size} of ${entry.bytes} bytes`);
  if (!await isIntact(entry, bytes)) throw new Error("its SHA-256 checksum is wrong");
  return bytes;
}

function readIfPresent(path: string): Promise<Uint8Array | undefined> {
  return Deno.readFile(path).catch((error) => {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw fileError("read", path, error);
  });
}

/** A file from the data folder, the cache or the network, in that order, checked in each case. */
export async function obtain(
  entry: DataFile,
  options: DataSetOptions,
): Promise<{ path: string; bytes: Uint8Array }> {
  const local = localPath(entry, options), present = local && await readIfPresent(local);
  if (present) {
    if (await isIntact(entry, present)) return { path: local, bytes: present };
    throw new InputError(
      `The file ${local} has the wrong SHA-256 checksum. Replace it with ${entry.url}`,
    );
  }
  const path = join(cacheFolder(options), entry.file), cached = await readIfPresent(path);
  if (cached && await isIntact(entry, cached)) return { path, bytes: cached };
  const mirror = options.mirror ?? environment("PERMUTA_MIRROR");
  const url = mirror ? `${mirror.replace(/\/$/, "")}/${entry.file}` : entry.url;
  const bytes = await receive(entry, url, options).catch((error: Error) => {
    const reason = options.signal?.aborted ? "it was stopped" : error.message;
    throw new InputError(
      `Cannot download ${entry.file} from ${url}: ${reason}. To work offline, save that file as ${path}, or as ${entry.file} under $PERMUTA_DATA.`,
    );
  });
  await Deno.mkdir(dirname(path), { recursive: true }).catch((error) => {
    throw fileError("create", dirname(path), error);
  });
  await writeWhole(path, bytes);
  return { path, bytes };
}

/** The contents of a registered file, such as `sachs/sachs.csv`. */
export async function bytesOf(file: string, options: DataSetOptions): Promise<Uint8Array> {
  const entry = FILES[indexOfName("data file", file, FILES.map(({ file }) => file))];
  return (await obtain(entry, options)).bytes;
}

/** Whether a file of the right size is at hand, without a download. */
export function isAtHand(entry: DataFile, options: DataSetOptions): boolean {
  return [localPath(entry, options), join(cacheFolder(options), entry.file)].some((path) => {
    try {
      return path !== undefined && Deno.statSync(path).size === entry.bytes;
    } catch {
      return false;
    }
  });
}
