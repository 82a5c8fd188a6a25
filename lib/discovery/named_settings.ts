import { InputError, listNames, quote } from "../base/errors.ts";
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

/**
 * Those of `names` that the problem has. The rest draw a warning and not an error, since they may
 * be columns that were set aside.
 */
export function usableNames(
  problem: Problem,
  setting: string,
  names: Iterable<string>,
): Set<string> {
  const known = new Set(problem.table.names), given = new Set(names);
  const others = [...given.difference(known)];
  if (others.length > 0 && others.length === given.size) {
    throw new InputError(`${setting} names no usable column: ${listNames(others)}.`);
  }
  if (others.length > 0) {
    problem.warn(
      `${setting} names what is no usable column, which is ignored: ${listNames(others)}.`,
    );
  }
  return given.intersection(known);
}
