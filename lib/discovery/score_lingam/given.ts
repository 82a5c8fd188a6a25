import { indexOfName, InputError, quote } from "../../base/errors.ts";
import { isNameList } from "../named_settings.ts";

/** Per variable, a set that should hold its Markov blanket. One that is not listed has none. */
export type Neighbourhoods = Readonly<Record<string, readonly string[]>>;

/** Returns `value` if it has the shape of neighbourhoods, and refuses it otherwise. */
export function checkNeighbourhoods(value: unknown): Neighbourhoods {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError("The neighbourhoods must be an object with a list of names per variable.");
  }
  for (const [name, list] of Object.entries(value)) {
    if (isNameList(list)) continue;
    throw new InputError(`The neighbourhood of ${quote(name)} must be a list of names.`);
  }
  return value as Neighbourhoods;
}

/** The neighbours by position in `names`. Other names are refused, or skipped if `isLenient`. */
export function numberNeighbourhoods(
  given: Neighbourhoods,
  names: readonly string[],
  isLenient = false,
): number[][] {
  const positions = new Map(names.map((name, node) => [name, node]));
  const find = (name: string): number =>
    positions.get(name) ?? (isLenient ? -1 : indexOfName("neighbourhood variable", name, names));
  const neighbours = names.map((): number[] => []);
  for (const [name, list] of Object.entries(given)) {
    const node = find(name), others = new Set(list.map(find));
    if (node >= 0) neighbours[node] = [...others].filter((other) => other >= 0 && other !== node);
  }
  return neighbours;
}

/** Numbered neighbours by name. */
export function nameNeighbourhoods(
  neighbours: readonly (readonly number[])[],
  names: readonly string[],
): Neighbourhoods {
  return Object.fromEntries(
    neighbours.map((list, node) => [names[node], list.map((k) => names[k])]),
  );
}
