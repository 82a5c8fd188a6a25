import { checkNumber, indexOfName, InputError, quote } from "../base/errors.ts";
import { cellOf, type Table } from "../data/table.ts";
import { range } from "../numeric/arrays.ts";

/**
 * Which rows had which variable set by the experimenter. Either the name of a column whose cells
 * name the variables set in each row (several joined by `+`; empty or `none` for an observation),
 * or for each variable its rows: as indices from 0, or as the name of a 0/1 column.
 */
export type Interventions = string | Readonly<Record<string, readonly number[] | string>>;

/** Per variable name, 1 in each row where it was set. */
export type InterventionMasks = ReadonlyMap<string, Uint8Array>;

const NO_TARGET = /^(none|obs|observational|control|-)?$/i;

function fromTargetColumn(table: Table, name: string): InterventionMasks {
  const column = table.column(name), names = table.exclude([name]).names;
  const masks = new Map<string, Uint8Array>();
  for (let row = 0; row < table.rowCount; row++) {
    const cell = String(cellOf(column, row) ?? "");
    if (!names.includes(cell) && NO_TARGET.test(cell)) continue;
    for (
      const target of names.includes(cell) ? [cell] : cell.split("+").map((part) => part.trim())
    ) {
      if (!masks.has(target)) {
        indexOfName(`variable in column ${quote(name)}, row ${row + 1}:`, target, names);
        masks.set(target, new Uint8Array(table.rowCount));
      }
      masks.get(target)![row] = 1;
    }
  }
  return masks;
}

function fromIndicator(table: Table, name: string): Uint8Array {
  const column = table.column(name);
  return Uint8Array.from(range(table.rowCount), (row) => {
    const cell = String(cellOf(column, row) ?? 0);
    if (/^(0|false|no)$/i.test(cell)) return 0;
    if (/^(1|true|yes)$/i.test(cell)) return 1;
    throw new InputError(
      `Column ${quote(name)} marks interventions, so it must hold 0 or 1; row ${row + 1} has ${
        quote(cell)
      }.`,
    );
  });
}

function fromRows(table: Table, target: string, rows: readonly number[]): Uint8Array {
  if (!Array.isArray(rows)) {
    throw new InputError(
      `The interventions on ${quote(target)} must be a list of rows or a column's name.`,
    );
  }
  const mask = new Uint8Array(table.rowCount),
    bounds = { integer: true, min: 0, max: table.rowCount - 1 };
  for (const row of rows) mask[checkNumber(`A row index for ${quote(target)}`, row, bounds)] = 1;
  return mask;
}

/** Reads the interventions, and takes the columns that describe them out of the table. */
export function splitInterventions(
  table: Table,
  interventions: Interventions = {},
): { table: Table; masks: InterventionMasks } {
  if (typeof interventions === "string") {
    return { table: table.exclude([interventions]), masks: fromTargetColumn(table, interventions) };
  }
  const entries = Object.entries(interventions);
  const rest = table.exclude(entries.flatMap(([, rows]) => typeof rows === "string" ? rows : []));
  const masks = new Map(entries.map(([target, rows]) => {
    indexOfName("intervened variable", target, rest.names);
    return [
      target,
      typeof rows === "string" ? fromIndicator(table, rows) : fromRows(table, target, rows),
    ];
  }));
  return { table: rest, masks };
}

/** The masks of a table made of these rows. */
export function takeMaskRows(masks: InterventionMasks, rows: ArrayLike<number>): InterventionMasks {
  return new Map(
    [...masks].map(([name, mask]) => [name, Uint8Array.from(rows, (row) => mask[row])]),
  );
}

/** The rows in which a variable was left alone, or undefined if that is all of them. */
export function observedRowsOf(mask: Uint8Array | undefined): Int32Array | undefined {
  return mask?.includes(1)
    ? new Int32Array(range(mask.length).filter((row) => !mask[row]))
    : undefined;
}

/** Whether some row sets one of two variables and not the other, which orients an edge between them. */
export function areSetApart(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a && b ? a.some((isSet, row) => isSet !== b[row]) : (a ?? b)?.includes(1) ?? false;
}
