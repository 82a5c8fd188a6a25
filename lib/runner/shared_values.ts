import { join } from "node:path";
import { writeWhole } from "../base/files.ts";
import { decode, encode } from "./codec.ts";
import type { Trial } from "./experiment.ts";
import { digest } from "./plan.ts";

/** Values are often whole data sets, so only the most recently used stay in memory. */
const CAPACITY = 8;

async function keptValue(path: string, make: () => unknown): Promise<unknown> {
  try {
    return decode(await Deno.readFile(path));
  } catch {
    const bytes = encode(await make());
    await writeWhole(path, bytes);
    return decode(bytes);
  }
}

/** A thread's {@linkcode Trial.shared}. Values are kept in `folder`, if there is one. */
export function sharedValues(folder?: string): Trial<unknown>["shared"] {
  const values = new Map<string, unknown>();
  return async <T>(key: unknown, make: () => T | Promise<T>, { keep = false } = {}) => {
    const name = digest(key);
    const value = values.has(name)
      ? values.get(name)
      : await (keep && folder ? keptValue(join(folder, `${name}.shared`), make) : make());
    values.delete(name);
    values.set(name, value);
    if (values.size > CAPACITY) values.delete(values.keys().next().value!);
    return value as T;
  };
}
