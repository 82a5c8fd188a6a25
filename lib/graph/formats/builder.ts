import { displayable } from "../../base/display.ts";
import { InputError, quote } from "../../base/errors.ts";
import { parseWritten } from "../../data/read/numbers.ts";
import type { Edge, Graph } from "../graph.ts";

/** The numbers that an edge may carry. */
export const MEASURES = ["weight", "confidence", "directionConfidence"] as const;

/** What a file says about an edge besides its ends: numbers, or text that spells them. */
export type EdgeFields = { readonly [Name in typeof MEASURES[number]]?: unknown } & {
  readonly directed?: boolean;
};

/** Collects a graph as a reader meets its parts. */
export class GraphBuilder {
  readonly #variables = new Set<string>();
  readonly #edges = new Map<string, Edge>();

  variable(name: string): string {
    const normal = name.normalize();
    this.#variables.add(normal);
    return normal;
  }

  /** A repeated edge counts once; one given in both directions is undirected. */
  edge(cause: string, effect: string, fields: EdgeFields = {}): void {
    const from = this.variable(cause), to = this.variable(effect);
    if (from === to) throw new InputError(`The graph has an edge from ${quote(from)} to itself.`);
    const key = JSON.stringify([from, to].sort()), earlier = this.#edges.get(key);
    if (earlier) {
      if (earlier.from !== from) this.#edges.set(key, { ...earlier, directed: false });
      return;
    }
    const measures = MEASURES.flatMap((name) => {
      const given = fields[name] ?? "";
      if (given === "" || given === "NA") return [];
      const value = typeof given === "string" ? parseWritten(given.replace(",", "."), ".") : given;
      if (Number.isFinite(value)) return [[name, value]];
      throw new InputError(
        `The ${name} of ${quote(from)} -> ${quote(to)} must be a number; found ${
          quote(String(given))
        }.`,
      );
    });
    this.#edges.set(key, {
      from,
      to,
      directed: fields.directed ?? true,
      ...Object.fromEntries(measures),
    });
  }

  finish(): Graph {
    return displayable("graph", {
      variables: [...this.#variables],
      edges: [...this.#edges.values()],
    });
  }
}

/** The numbers that an edge has, by name. */
export function measuresOf(edge: Edge): [name: string, value: number][] {
  return MEASURES.flatMap((name) => edge[name] === undefined ? [] : [[name, edge[name]]]);
}

/** Refuses an edge that says more than a DAG can, such as `<->`. */
export function refuseMark(from: string, mark: string, to: string): never {
  throw new InputError(
    `The edge ${quote(from)} ${mark} ${
      quote(to)
    } allows for a hidden cause. Only directed and undirected edges can be read.`,
  );
}

/** The variables that no edge touches. */
export function isolatedIn({ variables, edges }: Graph): string[] {
  const joined = new Set(edges.flatMap(({ from, to }) => [from, to]));
  return variables.filter((name) => !joined.has(name));
}
