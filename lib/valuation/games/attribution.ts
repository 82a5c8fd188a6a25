import { checkNumber, InputError, quote } from "../../base/errors.ts";
import { type Column, numbersOf, Table } from "../../data/table.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { centreAndSpread, range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import type { Game } from "../game.ts";
import { numericValues, textsOf } from "./features.ts";
import { type Axis, axisOf, NearestRows } from "./nearest_rows.ts";

/**
 * Gives one number for each row of a table with the background's columns and category codes.
 * `origins[i]` is the explained row that row i was made from, so that its true class can be found.
 */
export type Predictor = (
  rows: Table,
  origins: Int32Array,
) => ArrayLike<number> | Promise<ArrayLike<number>>;

/** Options of {@linkcode attributionGame}. */
export interface AttributionOptions {
  /** How many background rows fill in the absent features of each explained row. Default 100. */
  readonly neighbours?: number;
  /** Decides among equally near rows. Default 0. */
  readonly seed?: number;
}

/** Rows per call of the predictor, which bounds the memory that both sides need. */
const BATCH_ROWS = 2048;

/** One feature in both tables, as numbers or as codes into `column`'s labels. */
interface Feature {
  readonly column: Column;
  readonly background: Float64Array;
  readonly explained: Float64Array;
  readonly axis: Axis;
}

function featureOf(column: Column, other: Column): Feature {
  if ([column, other].some((side) => textsOf(side).includes(null))) {
    throw new InputError(
      `Column ${quote(column.name)} has missing values. Drop or fill them first.`,
    );
  }
  if (column.kind === "numeric") {
    const background = numericValues(column, "background");
    const explained = numericValues(other, "explained"), { spread } = centreAndSpread(background);
    const scaled = (values: Float64Array): Float64Array => values.map((x) => x / (spread || 1));
    const axis = axisOf(scaled(background), scaled(explained), false);
    return { column, background, explained, axis };
  }
  const texts = textsOf(other) as string[], labels = [...new Set([...column.labels, ...texts])];
  const codes = new Map(labels.map((label, code) => [label, code]));
  const background = numbersOf(column);
  const explained = Float64Array.from(texts, (text) => codes.get(text)!);
  const axis = axisOf(background, explained, true);
  return { column: { ...column, labels }, background, explained, axis };
}

function pick({ column }: Feature, source: Float64Array, rows: Int32Array): Column {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = source[rows[i]];
  return column.kind === "numeric"
    ? { ...column, values: picked }
    : { ...column, codes: new Int32Array(picked) };
}

/**
 * The game whose players are features. A coalition is worth the mean prediction on the explained
 * rows when only its features are known, and the others are copied from the background rows that
 * are nearest on the known ones. Distances use standardised numbers and one-hot categories.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const background = [[0, 0], [0, 2], [1, 10], [1, 20]];
 * const game = attributionGame(
 *   (rows) => rows.toRecords().map(({ x1 }) => Number(x1)),
 *   background,
 *   [[1, 12]],
 *   { neighbours: 2 },
 * );
 * strictEqual(await game.utility([0]), 15);
 * strictEqual(await game.utility([0, 1]), 12);
 * ```
 */
export function attributionGame(
  predict: Predictor,
  background: TableLike,
  explained: TableLike,
  options: AttributionOptions = {},
): Game {
  const donors = toTable(background), targets = toTable(explained), { neighbours = 100 } = options;
  if (donors.rowCount === 0 || targets.rowCount === 0) {
    throw new InputError("Attribution needs at least one background row and one explained row.");
  }
  checkNumber("neighbours", neighbours, { integer: true, min: 1 });
  const features = donors.columns.map((column) => featureOf(column, targets.column(column.name)));
  const random = new Random(options.seed);
  const shuffled = Int32Array.from(random.permutation(donors.rowCount));
  const offsets = range(targets.rowCount).map(() => random.uniform());

  const utility = async (coalition: readonly number[]): Promise<number> => {
    const known = new Set(coalition.map((player) => features[player]));
    const copies = known.size === features.length ? 1 : Math.min(neighbours, donors.rowCount);
    const nearest = new NearestRows([...known].map(({ axis }) => axis), shuffled, copies);
    const stride = Math.ceil(BATCH_ROWS / copies);
    let total = 0;
    for (let first = 0; first < targets.rowCount; first += stride) {
      const count = Math.min(stride, targets.rowCount - first);
      const origins = new Int32Array(count * copies), fillers = new Int32Array(count * copies);
      for (let i = 0; i < count; i++) {
        origins.fill(first + i, i * copies, (i + 1) * copies);
        fillers.set(nearest.find(first + i, offsets[first + i]), i * copies);
      }
      const columns = features.map((feature) =>
        known.has(feature)
          ? pick(feature, feature.explained, origins)
          : pick(feature, feature.background, fillers)
      );
      const predictions = await predict(new Table(columns), origins);
      if (predictions?.length !== origins.length) {
        throw new InputError(
          `Found ${predictions?.length} predictions for ${origins.length} rows.`,
        );
      }
      total += sum(predictions);
    }
    return total / (targets.rowCount * copies);
  };
  return { players: donors.names, utility };
}
