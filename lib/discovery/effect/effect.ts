import { checkNumber, indexOfName, InputError, listNames, quote } from "../../base/errors.ts";
import { refuseInfinities } from "../../data/clean.ts";
import { Table } from "../../data/table.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { dagOf, type Graph, pdagOf } from "../../graph/graph.ts";
import { consistentExtension } from "../../graph/pdag.ts";
import { range } from "../../numeric/arrays.ts";
import { discover, type DiscoverOptions } from "../discover.ts";
import { splitInterventions } from "../interventions.ts";
import { adjustedSlope } from "./adjusted_slope.ts";
import { possibleAncestors, possibleParentSets } from "./parent_sets.ts";
import type { Effect, PossibleEffect } from "./result.ts";
import { studentReach } from "./student.ts";

/** Options of {@linkcode effect}. Those of `discover` apply when the graph is to be learned. */
export interface EffectOptions extends DiscoverOptions {
  /** The variable to change: numeric, or with two categories. */
  readonly from: string;
  /** The outcome, likewise. */
  readonly to: string;
  /** The causal graph. Its edges count as known unless `directed` is false. Default: learned from the data. */
  readonly graph?: Graph;
  /** The confidence level of the intervals. Default: 0.95. */
  readonly level?: number;
}

/** Refuses an end that has no single effect, and says how two categories are counted. */
function notesOnEnd(table: Table, name: string): string[] {
  const column = table.column(name);
  if (column.kind === "numeric") return [];
  const { labels } = column;
  if (labels.length === 2) {
    return [`Column ${quote(name)} counts ${quote(labels[0])} as 0 and ${quote(labels[1])} as 1.`];
  }
  throw new InputError(
    `A linear effect needs numbers or two categories, but column ${
      quote(name)
    } has ${labels.length}: ${listNames(labels, 4)}.`,
  );
}

/** What was asked about is a variable, whatever it looks like. */
function withPinned({ columns, warnings }: Table, names: readonly string[]): Table {
  return new Table(
    columns.map((column) => names.includes(column.name) ? { ...column, pinned: true } : column),
    warnings,
  );
}

/**
 * Estimates the total linear effect of one variable on another by adjusting for the first one's
 * direct causes. Where directions are undetermined, it gives every effect that they allow.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 *
 * const edges = [
 *   { from: "age", to: "dose", weight: 1 },
 *   { from: "age", to: "pulse", weight: 2 },
 *   { from: "dose", to: "pulse", weight: -0.5 },
 * ];
 * const graph = { variables: ["age", "dose", "pulse"], edges };
 * const { table } = simulate({ graph, rows: 5000, standardise: false });
 * const { interval } = await effect(table, { from: "dose", to: "pulse", graph });
 * ok(interval[0] > -0.6 && interval[1] < -0.4);
 * ```
 */
export async function effect(data: TableLike, options: EffectOptions): Promise<Effect> {
  const { from, to, graph: given, level = 0.95, ...learning } = options;
  checkNumber("level", level, { above: 0, max: 0.999999 });
  const whole = withPinned(toTable(data), [from, to]);
  const { table, masks } = splitInterventions(whole, learning.interventions);
  const notes = [from, to].flatMap((name) => notesOnEnd(table, name));
  if (from === to) {
    throw new InputError(`An effect needs two different variables; found ${quote(from)} twice.`);
  }
  if (given && learning.knowledge) {
    throw new InputError(
      "Knowledge guides the learning of a graph, so it does not go with a given one.",
    );
  }
  refuseInfinities(table);

  const learned = given ? undefined : await discover(whole, learning), graph = given ?? learned!;
  const { variables } = graph, warnings = [...(learned ?? table).warnings, ...notes];
  const [cause, outcome] = [from, to].map((name) => {
    if (given || variables.includes(name)) {
      return indexOfName("variable of the graph:", name, variables);
    }
    throw new InputError(
      [
        `Column ${quote(name)} cannot be used.`,
        ...warnings.filter((text) => text.includes(quote(name))),
      ].join(" "),
    );
  });
  dagOf(graph);
  const marks = pdagOf(graph);
  if (!consistentExtension(marks)) {
    warnings.push(
      "The undetermined edges cannot all be directed without a new collider, so some possible effects may be missed.",
    );
  }

  // Setting any other variable upstream changes the very equations that are being measured.
  const upstream = [outcome, cause].flatMap((node) => [...possibleAncestors(marks, node)]);
  const disturbing = [...new Set(upstream)].flatMap((node) =>
    node === cause ? [] : masks.get(variables[node]) ?? []
  );
  const rows = range(table.rowCount).filter((row) => disturbing.every((mask) => !mask[row]));
  if (rows.length < table.rowCount) {
    warnings.push(
      `The regression leaves out ${
        table.rowCount - rows.length
      } rows in which another variable upstream was set.`,
    );
  }

  const reachOf = await studentReach(level);
  const possibilities = possibleParentSets(marks, cause, outcome).map(
    ({ parents: nodes, hasPath }): PossibleEffect => {
      const parents = nodes.map((node) => variables[node]);
      if (parents.includes(to)) {
        return { effect: 0, standardError: 0, interval: [0, 0], parents, hasPath, rows: 0 };
      }
      const unmeasured = parents.filter((name) => !table.names.includes(name));
      if (unmeasured.length > 0) {
        throw new InputError(
          `The data lack ${listNames(unmeasured)}, which must be held fixed as a cause of ${
            quote(from)
          }.`,
        );
      }
      const { value, standardError, degreesOfFreedom, rows: count } = adjustedSlope(
        table,
        from,
        to,
        parents,
        rows,
      );
      const reach = standardError * reachOf(degreesOfFreedom);
      return {
        effect: value,
        standardError,
        interval: [value - reach, value + reach],
        parents,
        hasPath,
        rows: count,
      };
    },
  ).sort((a, b) => a.effect - b.effect);

  const fewest = Math.min(...possibilities.map((one) => one.rows || Infinity));
  if (fewest < rows.length) {
    warnings.push(
      `The regression leaves out the rows that lack one of its own variables (${
        rows.length - fewest
      } of ${rows.length}).`,
    );
  }
  const determined = possibilities.length === 1,
    ends = possibilities.flatMap(({ interval }) => interval);
  return {
    schemaVersion: 1,
    from,
    to,
    determined,
    effect: determined ? possibilities[0].effect : null,
    range: [possibilities[0].effect, possibilities.at(-1)!.effect],
    interval: [Math.min(...ends), Math.max(...ends)],
    level,
    possibilities,
    method: learned?.method ?? null,
    warnings,
  };
}
