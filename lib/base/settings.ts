import { type Bounds, checkNumber, indexOfName, InputError, quote } from "./errors.ts";

/** One named option of an algorithm: its default, its help line and its check. */
export interface Setting<T> {
  readonly fallback: T;
  readonly help: string;
  /** Returns the value or refuses it. Text, as typed on a command line, is converted. */
  read(name: string, value: unknown): T;
}

/** A {@linkcode Setting} for each field of `T`. */
export type SettingsOf<T> = { readonly [Name in keyof T]-?: Setting<T[Name]> };

/** A number within bounds. A fallback of `null` means "worked out from the data". */
export function numberSetting<Fallback extends number | null>(
  fallback: Fallback,
  help: string,
  bounds: Bounds = {},
): Setting<number | Fallback> {
  return {
    fallback,
    help,
    read(name, value) {
      if (value === null && fallback === null) return fallback;
      const isNumeral = typeof value === "string" && value.trim() !== "" && !isNaN(Number(value));
      return checkNumber(name, isNumeral ? Number(value) : value, bounds);
    },
  };
}

/** One of a few words; the first is the default. */
export function choiceSetting<const T extends string>(
  choices: readonly T[],
  help: string,
): Setting<T> {
  return {
    fallback: choices[0],
    help: `${help} (${choices.join(", ")})`,
    read: (name, value) => choices[indexOfName(name, value as string, choices)],
  };
}

/** True or false. */
export function booleanSetting(fallback: boolean, help: string): Setting<boolean> {
  return {
    fallback,
    help,
    read(name, value) {
      if (value === true || value === "true") return true;
      if (value === false || value === "false") return false;
      throw new InputError(`${name} must be true or false; found ${quote(String(value))}.`);
    },
  };
}

/** Checks the given settings of `owner` and fills in the rest. Unknown names are refused. */
export function resolveSettings<T>(owner: string, known: SettingsOf<T>, given: object = {}): T {
  const names = Object.keys(known);
  const values = new Map(Object.entries(given).filter(([, value]) => value !== undefined));
  for (const name of values.keys()) indexOfName(`${owner} setting`, name, names);
  return Object.fromEntries(names.map((name) => {
    const setting = known[name as keyof T];
    return [name, values.has(name) ? setting.read(name, values.get(name)) : setting.fallback];
  })) as T;
}
