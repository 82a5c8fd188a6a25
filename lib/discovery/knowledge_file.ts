import { InputError, quote, suggest } from "../base/errors.ts";
import { decodeText } from "../data/read/encoding.ts";
import { openingOf, parseJson, withoutFence } from "../data/read/json.ts";
import { unescapeName } from "../graph/formats/tetrad.ts";
import { constraintsOf, type Knowledge } from "./knowledge.ts";

type Pair = readonly [from: string, to: string];

interface Tier {
  readonly names: string[];
  /** `*` forbids edges within the tier; `-` lets it cause the next tier only. */
  marks: string;
}

const SECTIONS = [
  "addtemporal",
  "forbiddirect",
  "requiredirect",
  "forbiddengroup",
  "requiredgroup",
];

function pairsOf(causes: readonly string[], effects: readonly string[]): Pair[] {
  return causes.flatMap((from) =>
    effects.filter((to) => to !== from).map((to): Pair => [from, to])
  );
}

/** Whether `name` is the parts in order, with anything between them. */
function matchesWildcard(name: string, parts: readonly string[]): boolean {
  let at = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return name.startsWith(parts[0]) && name.slice(at).endsWith(parts.at(-1)!);
}

/** The variables that a word stands for. Tetrad writes a space in a name as a full stop. */
function resolve(word: string, variables: readonly string[]): string[] {
  const isQuoted = /^".*"$/.test(word), name = isQuoted ? word.slice(1, -1) : word;
  const spellings = (
    variable: string,
  ): string[] => [variable.normalize(), variable.normalize().replaceAll(" ", ".")];
  const exact = variables.find((variable) => variable.normalize() === name) ??
    variables.find((variable) => spellings(variable).includes(unescapeName(name)));
  if (exact !== undefined) return [exact];
  if (isQuoted || !name.includes("*")) {
    throw new InputError(
      `it names the unknown variable ${quote(name)}. ${suggest(name, variables)}`,
    );
  }
  const matches = variables.filter((variable) =>
    spellings(variable).some((text) => matchesWildcard(text, name.split("*")))
  );
  if (matches.length === 0) throw new InputError(`the pattern ${quote(name)} matches no variable.`);
  return matches;
}

function tierBans(tiers: readonly Tier[]): Pair[] {
  return tiers.flatMap(({ names, marks }, index) => [
    ...marks.includes("*") ? pairsOf(names, names) : [],
    ...marks.includes("-")
      ? pairsOf(names, tiers.slice(index + 2).flatMap((tier) => tier.names))
      : [],
  ]);
}

function parseTetradKnowledge(text: string, variables: readonly string[]): Knowledge {
  const tiers = new Map<number, Tier>(), required: Pair[][] = [], forbidden: Pair[][] = [];
  let section = "", groupCauses: string[] | undefined;
  const readLine = (words: readonly string[]): void => {
    const keyword = words.join("").toLowerCase(),
      edges = section.startsWith("require") ? required : forbidden;
    const namesOf = (some: readonly string[]): string[] =>
      some.flatMap((word) => resolve(word, variables));
    if (keyword === "/knowledge") return;
    if (SECTIONS.includes(keyword) && !groupCauses) section = keyword;
    else if (section === "") {
      throw new InputError(`expected JSON or a Tetrad section. ${suggest(keyword, SECTIONS)}`);
    } else if (section === "addtemporal") {
      const [, number, marks] = /^(\d+)([*-]*)$/.exec(words[0]) ?? [];
      if (!number) throw new InputError(`a tier starts with its number; found ${quote(words[0])}.`);
      const tier = tiers.get(+number) ?? { names: [], marks: "" };
      tiers.set(+number, {
        names: [...tier.names, ...namesOf(words.slice(1))],
        marks: tier.marks + marks,
      });
    } else if (section.endsWith("group")) {
      if (groupCauses) edges.push(pairsOf(groupCauses, namesOf(words)));
      groupCauses = groupCauses ? undefined : namesOf(words);
    } else {
      if (words.length !== 2) {
        throw new InputError(
          `an edge is two names; found ${
            quote(words.join(" "))
          }. Put a name with spaces in quotes.`,
        );
      }
      const [causes, effects] = words.map((word) => resolve(word, variables));
      edges.push(
        causes.length * effects.length === 1 && !words.join("").includes("*")
          ? [[causes[0], effects[0]]]
          : pairsOf(causes, effects),
      );
    }
  };
  text.normalize().split(/\r\n?|\n/).forEach((line, index) => {
    const words = line.replace(/(^|\s)\/\/.*|^\s*#\s.*/, "").match(/"[^"]*"|[^\s,]+/g);
    try {
      if (words) readLine(words);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`On line ${index + 1} of the knowledge, ${error.message}`)
        : error;
    }
  });
  if (groupCauses) {
    throw new InputError("The knowledge ends with a group of causes, but no line of effects.");
  }
  const ordered = [...tiers].sort(([a], [b]) => a - b).map(([, tier]) => tier);
  return {
    tiers: ordered.map(({ names }) => names),
    required: required.flat(),
    forbidden: [...forbidden.flat(), ...tierBans(ordered)],
  };
}

/** Replaces each text in a JSON value by the variable that it spells, however its accents are stored. */
function respelled(value: unknown, spellings: ReadonlyMap<string, string>): unknown {
  if (typeof value === "string") return spellings.get(value.normalize()) ?? value;
  if (Array.isArray(value)) return value.map((item) => respelled(item, spellings));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, respelled(item, spellings)]),
  );
}

/**
 * Reads background knowledge about `variables` from JSON or from Tetrad's knowledge format.
 * Contradictions and unknown names are refused.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const { tiers } = parseKnowledge("addtemporal\n1 age\n2 blood*", ["blood1", "age", "blood2"]);
 * deepStrictEqual(tiers, [["age"], ["blood1", "blood2"]]);
 * ```
 */
export function parseKnowledge(
  source: Uint8Array | string,
  variables: readonly string[],
): Knowledge {
  const text = withoutFence(decodeText(source));
  if (text.trim() === "") throw new InputError("The knowledge is empty.");
  const knowledge = /^[{[]/.test(openingOf(text))
    ? respelled(
      parseJson(text),
      new Map(variables.map((name) => [name.normalize(), name])),
    ) as Knowledge
    : parseTetradKnowledge(text, variables);
  constraintsOf(knowledge, variables);
  return knowledge;
}
