import { indexOfName } from "../base/errors.ts";
import { mean, variance } from "../numeric/arrays.ts";
import type { Direction, Place, Quotes, TableDefinition } from "./experiment.ts";
import type { ResultRow, Verdict } from "./result.ts";

/** Finite measurements at a place. */
export type Measurement = Place & { readonly metrics: Readonly<Record<string, number>> };

interface Entry extends Omit<Place, "table"> {
  readonly values: Map<string, number[]>;
  readonly quotes: Map<string, { paper: number; paperSd?: number; source?: string }>;
}

/** How our mean stands to a published figure. A standard deviation of 0 counts as none. */
export function verdictOf(
  ours: number | null,
  paper: number,
  paperSd: number | undefined,
  direction: Direction,
): Verdict {
  if (ours === null || direction === "unscored") return "quoted";
  const tolerance = paperSd ? 2 * paperSd : 0.05 * Math.abs(paper);
  if (Math.abs(ours - paper) <= tolerance * (1 + 1e-9) + 1e-12) return "matched";
  return direction === (ours < paper ? "lower" : "higher") ? "beaten" : "missed";
}

function entriesOf(table: TableDefinition, measurements: readonly Measurement[]): Entry[] {
  const settings = new Map<string, Map<string, Entry>>();
  const entryAt = (setting: string, method: string): Entry => {
    const methods = settings.get(setting) ?? new Map<string, Entry>();
    const entry = methods.get(method) ?? { setting, method, values: new Map(), quotes: new Map() };
    settings.set(setting, methods.set(method, entry));
    return entry;
  };
  for (const { setting, method, metrics } of measurements) {
    const { values } = entryAt(setting, method);
    for (const [metric, value] of Object.entries(metrics)) {
      if (!values.get(metric)?.push(value)) values.set(metric, [value]);
    }
  }
  const addQuotes = (quotes: Quotes = {}, source?: string): void => {
    for (const [setting, methods] of Object.entries(quotes)) {
      for (const [method, figures] of Object.entries(methods)) {
        for (const [metric, figure] of Object.entries(figures)) {
          indexOfName(`metric of ${table.name}:`, metric, Object.keys(table.metrics));
          const [paper, paperSd] = typeof figure === "number" ? [figure] : figure;
          entryAt(setting, method).quotes.set(metric, { paper, paperSd, source });
        }
      }
    }
  };
  addQuotes(table.published);
  addQuotes(table.elsewhere?.figures, table.elsewhere?.source);
  return [...settings.values()].flatMap((methods) => [...methods.values()]);
}

function rowsOf(table: TableDefinition, { setting, method, values, quotes }: Entry): ResultRow[] {
  return Object.entries(table.metrics).flatMap(([metric, direction]) => {
    const found = values.get(metric) ?? [], runs = found.length, quoted = quotes.get(metric);
    if (runs === 0 && !quoted) return [];
    const row = {
      table: table.name,
      setting,
      method,
      metric,
      mean: runs > 0 ? mean(found) : null,
      sd: new Set(found).size > 1 ? Math.sqrt(variance(found, 1)) : runs > 0 ? 0 : null,
      runs,
      paper: quoted?.paper ?? null,
    };
    if (!quoted) return [row];
    const { paper, paperSd, source } = quoted;
    const verdict = source ? "elsewhere" : verdictOf(row.mean, paper, paperSd, direction);
    return [{
      ...row,
      ...(paperSd !== undefined && { paperSd }),
      verdict,
      ...(source && { source }),
    }];
  });
}

/** Averages the measurements and sets the published figures beside them. */
export function summarise(
  tables: readonly TableDefinition[],
  measurements: readonly Measurement[],
): ResultRow[] {
  const names = tables.map(({ name }) => name);
  const byTable = Map.groupBy(measurements, ({ table }) => indexOfName("table", table, names));
  return tables.flatMap((table, index) =>
    entriesOf(table, byTable.get(index) ?? []).flatMap((entry) => rowsOf(table, entry))
  );
}
