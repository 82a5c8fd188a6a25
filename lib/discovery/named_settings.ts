import { indexOfName, InputError, quote } from "../base/errors.ts";
import type { Problem } from "./method.ts";

/** Whether a value is a list of names. */
export function isNameList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((name) => typeof name === "string");
}

/** Parses a setting that was typed as a JSON list or object. Any other value is left as it is. */
export function parseIfJson(name: string, value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch (cause) {
    throw new InputError(`${name} is not valid JSON: ${quote(value)}.`, { cause });
  }
}

/** Those of `names` that the problem has. Columns that were set aside are passed over; other names are refused. */
export function usableNames(
  problem: Problem,
  setting: string,
  names: Iterable<string>,
): Set<string> {
  const known = new Set(problem.table.names), given = new Set(names);
  for (const name of given.difference(known)) {
    indexOfName(`variable in ${setting}:`, name, [...known, ...problem.setAside]);
  }
  return given.intersection(known);
}
