import { indexOfName, InputError, quote, suggest } from "../base/errors.ts";
import { type Arc, findCycle, parentsFromArcs } from "../graph/dag.ts";
import { describeCycle } from "../graph/graph.ts";
import type { Constraints } from "./method.ts";

/** An edge by the names of its ends: `[from, to]` or `{ from, to }`. */
export type NamedArc = readonly [from: string, to: string] | {
  readonly from: string;
  readonly to: string;
};

/** What is known before the data are seen. It holds in the result, even against the data. */
export interface Knowledge {
  /** Groups of variables from earliest to latest. No edge runs to an earlier tier. */
  readonly tiers?: readonly (readonly string[])[];
  /** Edges that must appear, in this direction. */
  readonly required?: readonly NamedArc[];
  /** Edges that must not appear in this direction. */
  readonly forbidden?: readonly NamedArc[];
}

const FIELDS = ["tiers", "required", "forbidden"];

function listOf<T>(what: string, value: readonly T[] | undefined): readonly T[] {
  if (value === undefined || Array.isArray(value)) return value ?? [];
  throw new InputError(`In the knowledge, ${what} must be a list; found ${JSON.stringify(value)}.`);
}

function endsOf(edge: NamedArc): readonly string[] {
  const { from, to } = Object(edge);
  const ends: unknown[] = Array.isArray(edge) ? edge : [from, to];
  if (ends.length === 2 && ends.every((end) => typeof end === "string")) return ends;
  throw new InputError(
    `In the knowledge, an edge must be ["from", "to"]; found ${JSON.stringify(edge)}.`,
  );
}

/** The knowledge for a table that lacks these columns. It is refused if it requires an edge at one. */
export function withoutVariables(knowledge: Knowledge, absent: readonly string[]): Knowledge {
  if (absent.length === 0) return knowledge;
  const { tiers, required, forbidden } = Object(knowledge) as Knowledge;
  const needed = listOf("required", required).flatMap(endsOf).find((name) => absent.includes(name));
  if (needed !== undefined) {
    throw new InputError(
      `The knowledge requires an edge at ${quote(needed)}, but that column is left out.`,
    );
  }
  return {
    ...knowledge,
    tiers: listOf("tiers", tiers).map((tier) =>
      listOf("each tier", tier).filter((name) => !absent.includes(name))
    ),
    forbidden: listOf("forbidden", forbidden).filter((edge) =>
      !endsOf(edge).some((name) => absent.includes(name))
    ),
  };
}

/** Numbers the knowledge by `names`. Contradictions and unknown names are refused. */
export function constraintsOf(knowledge: Knowledge, names: readonly string[]): Constraints {
  if (typeof knowledge !== "object" || knowledge === null || Array.isArray(knowledge)) {
    throw new InputError("The knowledge must be an object with tiers, required or forbidden.");
  }
  for (const field of Object.keys(knowledge)) indexOfName("knowledge field", field, FIELDS);
  const size = names.length, positions = new Map(names.map((name, index) => [name, index]));
  const find = (name: string): number => {
    const position = positions.get(name), text = String(name);
    if (position !== undefined) return position;
    throw new InputError(
      `The knowledge names the unknown variable ${quote(text)}. ${suggest(text, names)}`,
    );
  };
  const arcs = (field: "required" | "forbidden"): Arc[] =>
    listOf(field, knowledge[field]).map(endsOf).map(([from, to]) => [find(from), find(to)]);

  const tierOf = new Map<number, number>();
  listOf("tiers", knowledge.tiers).forEach((tier, level) => {
    for (const node of listOf("each tier", tier).map(find)) {
      if ((tierOf.get(node) ?? level) !== level) {
        throw new InputError(
          `The knowledge puts ${quote(names[node])} in tiers ${tierOf.get(node)! + 1} and ${
            level + 1
          }.`,
        );
      }
      tierOf.set(node, level);
    }
  });
  const forbidden = new Uint8Array(size * size);
  for (const [from, late] of tierOf) {
    for (const [to, early] of tierOf) if (late > early) forbidden[from * size + to] = 1;
  }
  for (const [from, to] of arcs("forbidden")) forbidden[from * size + to] = 1;

  const required = [...new Map(arcs("required").map((arc) => [arc.join(), arc])).values()];
  const cycle = findCycle(parentsFromArcs(size, required));
  if (cycle) {
    throw new InputError(`The required edges form a cycle: ${describeCycle(cycle, names)}.`);
  }
  for (const [from, to] of required) {
    if (!forbidden[from * size + to]) continue;
    const objection = tierOf.get(from)! > tierOf.get(to)!
      ? `that runs from tier ${tierOf.get(from)! + 1} back to tier ${tierOf.get(to)! + 1}`
      : "also forbids it";
    throw new InputError(
      `The knowledge requires ${quote(names[from])} -> ${quote(names[to])}, but ${objection}.`,
    );
  }
  if (tierOf.size === 0) return { forbidden, required };
  const tiers = Int32Array.from(names, (_, node) => tierOf.get(node) ?? -1);
  const detour = findCycle(precedenceOf({ forbidden, required, tiers }, size));
  if (detour) {
    throw new InputError(
      `The required edges and the tiers form a cycle: ${describeCycle(detour, names)}.`,
    );
  }
  return { forbidden, required, tiers };
}

/** For each variable, those that must come before it: its required parents and the tier before. */
export function precedenceOf({ required, tiers }: Constraints, size: number): number[][] {
  const before = parentsFromArcs(size, required);
  const groups = [...Map.groupBy(before.keys(), (node) => tiers?.[node] ?? -1)]
    .filter(([tier]) => tier >= 0).sort(([a], [b]) => a - b).map(([, nodes]) => nodes);
  groups.slice(1).forEach((nodes, i) => nodes.forEach((node) => before[node].push(...groups[i])));
  return before;
}

/** The constraints among `nodes`, renumbered by their places in that list. */
export function restrictConstraints(
  { forbidden, required, tiers }: Constraints,
  size: number,
  nodes: readonly number[],
): Constraints {
  const places = new Map(nodes.map((node, place) => [node, place]));
  const kept = new Uint8Array(nodes.length ** 2);
  nodes.forEach((from, i) =>
    nodes.forEach((to, j) => kept[i * nodes.length + j] = forbidden[from * size + to])
  );
  return {
    forbidden: kept,
    tiers: tiers && Int32Array.from(nodes, (node) => tiers[node]),
    required: required.filter((arc) => arc.every((node) => places.has(node)))
      .map(([from, to]) => [places.get(from)!, places.get(to)!]),
  };
}
