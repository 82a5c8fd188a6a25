import { distance } from "fastest-levenshtein";

/**
 * The caller's data, file or options cannot be used. The message names the cause; the command line
 * prints it alone and exits with code 2.
 */
export class InputError extends Error {
  /** Always `"InputError"`, so that the kind survives a trip between threads. */
  override name = "InputError";
}

/** A user's text, quoted and escaped so that it cannot disturb a message or a terminal. */
export function quote(text: string): string {
  const shown = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return JSON.stringify(shown).replace(
    /[\u007f-\u009f]/g,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  );
}

/** Quoted names in running text, cut short after `most` of them. */
export function listNames(names: readonly string[], most = 8): string {
  const shown = names.slice(0, most).map(quote).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** A sentence that points from a mistyped name to the nearest known one, or lists the choices. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return "There are none to choose from.";
  const gaps = known.map((other) => distance(name.toLowerCase(), other.toLowerCase()));
  const least = gaps.reduce((a, b) => Math.min(a, b));
  return least <= Math.max(2, name.length / 3)
    ? `Did you mean ${quote(known[gaps.indexOf(least)])}?`
    : `Choose from ${listNames(known, 20)}.`;
}

/** The position of `name` among `known`; refuses an unknown one as "unknown `kind`". */
export function indexOfName(kind: string, name: string, known: readonly string[]): number {
  const index = known.indexOf(name);
  if (index >= 0) return index;
  const text = String(name);
  throw new InputError(`Unknown ${kind} ${quote(text)}. ${suggest(text, known)}`);
}

/** Inclusive bounds for {@linkcode checkNumber}. */
export interface Bounds {
  readonly min?: number;
  readonly max?: number;
  /** An exclusive lower bound. */
  readonly above?: number;
  readonly integer?: boolean;
}

/** Returns `value` if it is a finite number within the bounds, and refuses it by name otherwise. */
export function checkNumber(name: string, value: unknown, bounds: Bounds = {}): number {
  const { min = -Infinity, max = Infinity, above = -Infinity, integer = false } = bounds;
  if (
    typeof value === "number" && Number.isFinite(value) && value >= min && value <= max &&
    value > above && (!integer || Number.isInteger(value))
  ) return value;
  const limits = [
    min > -Infinity ? `at least ${min}` : "",
    above > -Infinity ? `above ${above}` : "",
    max < Infinity ? `at most ${max}` : "",
  ].filter(Boolean).join(" and ");
  const wanted = `${integer ? "a whole number" : "a number"}${limits && `, ${limits}`}`;
  const found = typeof value === "string" ? quote(value) : String(value);
  throw new InputError(`${name} must be ${wanted}; found ${found}.`);
}
