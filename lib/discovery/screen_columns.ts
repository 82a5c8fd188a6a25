import { listNames, quote } from "../base/errors.ts";
import { type Column, numbersOf, type Table } from "../data/table.ts";
import { argMax, dot, range, standardise } from "../numeric/arrays.ts";
import { Cholesky } from "../numeric/cholesky.ts";
import { type Matrix, submatrix } from "../numeric/matrix.ts";
import { gram } from "../numeric/products.ts";
import { Random } from "../numeric/random.ts";
import { categoriesOf } from "./scores/categories.ts";

/** The columns that a method can learn from. */
export interface Screened {
  /** Indices into the table, in an order that depends on the values and the seed alone. */
  readonly nodes: readonly number[];
  readonly standardised: readonly Float64Array[];
  /** Present if the screening had to compute it. */
  readonly correlation?: Matrix;
}

interface Candidate {
  readonly node: number;
  readonly column: Column;
  readonly values: Float64Array;
  /** Unchanged by shifting, scaling, negating, and by reordering rows. */
  readonly kurtosis: number;
  /** Tells apart columns of equal kurtosis. */
  readonly fingerprint: number;
}

/** A column counts as determined by others when they leave this share of its variance or less. */
const COLLINEAR_VARIANCE = 1e-9;
/** Above this width the cubic search for collinear sets gives way to a check for duplicates. */
const MAX_COLLINEAR_WIDTH = 2000;

function isConstant(values: Float64Array): boolean {
  const first = values[0];
  return values.every((value) => Math.abs(value - first) <= 1e-15 * Math.abs(first));
}

/** Category codes by first appearance, so that renaming the categories changes nothing. */
function canonicalNumbers(column: Column): Float64Array {
  if (column.kind === "numeric") return column.values;
  return new Float64Array(categoriesOf(column)!.codes);
}

function describe(node: number, column: Column, probe: Float64Array): Candidate {
  const values = standardise(canonicalNumbers(column));
  let fourth = 0;
  for (let row = 0; row < values.length; row++) fourth += (values[row] * values[row]) ** 2;
  const kurtosis = Number((fourth / values.length).toPrecision(9));
  return {
    node,
    column,
    values,
    kurtosis,
    fingerprint: Math.abs(dot(values, probe)) / values.length,
  };
}

/** Of columns that are equal up to scale, keeps the leftmost. */
function withoutDuplicates(candidates: Candidate[], warn: (message: string) => void): Candidate[] {
  const sorted = candidates.toSorted((a, b) => a.fingerprint - b.fingerprint);
  const originals = new Map<Candidate, Candidate>();
  const reach = Math.sqrt(COLLINEAR_VARIANCE);
  sorted.forEach((a, i) => {
    for (let j = i + 1; j < sorted.length && sorted[j].fingerprint - a.fingerprint < reach; j++) {
      const b = sorted[j];
      if (a.column.kind !== b.column.kind || Math.abs(a.kurtosis / b.kurtosis - 1) > 1e-3) continue;
      if (1 - (dot(a.values, b.values) / a.values.length) ** 2 > COLLINEAR_VARIANCE) continue;
      const [original, copy] = a.node < b.node ? [a, b] : [b, a];
      if (original.node < (originals.get(copy)?.node ?? Infinity)) originals.set(copy, original);
    }
  });
  for (const [copy, original] of originals) {
    warn(
      `Column ${quote(copy.column.name)} duplicates ${
        quote(original.column.name)
      }, so it is kept as an isolated variable.`,
    );
  }
  return candidates.filter((candidate) => !originals.has(candidate));
}

/** Drops one column from each exact linear relation: the one with the largest part in it, usually a total. */
function withoutCollinear(
  candidates: Candidate[],
  correlation: Matrix,
  warn: (message: string) => void,
): number[] {
  const factor = new Cholesky(candidates.length), basis: number[] = [], dropped = new Set<number>();
  for (const next of range(candidates.length)) {
    if (candidates[next].column.kind !== "numeric") continue;
    const row = (): Float64Array => submatrix(correlation, [next], basis).values;
    while (!dropped.has(next) && !factor.append(row(), 1, COLLINEAR_VARIANCE)) {
      const parts = [...factor.solve(row()).map(Math.abs), 1], members = [...basis, next];
      const total = argMax(parts), name = (place: number): string => candidates[place].column.name;
      const others = members.filter((_, i) => i !== total && parts[i] > 1e-4 * parts[total]);
      warn(
        `Column ${quote(name(members[total]))} is collinear with ${
          listNames(others.map(name).sort())
        }, so it is kept as an isolated variable. If another of these is the derived one, exclude that instead.`,
      );
      dropped.add(members[total]);
      if (members[total] === next) break;
      factor.remove(total);
      basis.splice(total, 1);
    }
    if (!dropped.has(next)) basis.push(next);
  }
  return range(candidates.length).filter((place) => !dropped.has(place));
}

/**
 * Sets aside constant, duplicate and collinear columns, and orders the rest by their values, so
 * that no method can depend on the names, the scales or the order of the user's columns.
 */
export function screenColumns(
  table: Table,
  seed: number,
  warn: (message: string) => void,
): Screened {
  const random = new Random(0, "screen");
  const probe = new Float64Array(table.rowCount).map(() => random.uniform(-1, 1));
  const varying = table.columns.flatMap((column, node) => {
    if (!isConstant(numbersOf(column))) return [describe(node, column, probe)];
    warn(`Column ${quote(column.name)} is constant, so it is kept as an isolated variable.`);
    return [];
  });
  const candidates = withoutDuplicates(varying, warn)
    .sort((a, b) => a.kurtosis - b.kurtosis || a.fingerprint - b.fingerprint);
  // Kurtosis hints at the causal order; a seeded shuffle keeps that hint from the methods.
  new Random(seed, "screen").fork("order").shuffle(candidates);
  const nodes = candidates.map(({ node }) => node),
    standardised = candidates.map(({ values }) => values);
  // With few distinct rows, columns are collinear by arithmetic and not by design.
  if (nodes.length > MAX_COLLINEAR_WIDTH || distinctRows(standardised) < nodes.length + 10) {
    return { nodes, standardised };
  }
  const correlation = gram(standardised), kept = withoutCollinear(candidates, correlation, warn);
  return {
    nodes: kept.map((place) => nodes[place]),
    standardised: kept.map((place) => standardised[place]),
    correlation: kept.length < nodes.length ? submatrix(correlation, kept) : correlation,
  };
}

/** Counts different rows, up to a few more than there are columns. */
function distinctRows(columns: readonly Float64Array[]): number {
  const keys = new Set<number>();
  for (let row = 0; row < columns[0]?.length && keys.size < columns.length + 10; row++) {
    keys.add(columns.reduce((key, column, j) => key + column[row] * Math.sqrt(j + 2.5), 0));
  }
  return keys.size;
}
