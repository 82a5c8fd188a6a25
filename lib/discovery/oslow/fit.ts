import { Control, type RunOptions, type StopReason } from "../../base/control.ts";
import { checkNumber, indexOfName, InputError, quote } from "../../base/errors.ts";
import { resolveSettings } from "../../base/settings.ts";
import { Table } from "../../data/table.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { centreAndSpread, range, standardise, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { finiteColumns, numberedOrder, varyingColumns } from "../numeric_columns.ts";
import { type AffineFlow, type Tile, tilesOf } from "./affine_flow.ts";
import { TILE } from "./masked_networks.ts";
import { MAX_VARIABLES, OSLOW_SETTINGS, type OslowSettings } from "./settings.ts";
import { FlowTrainer } from "./train.ts";

/** Options of {@linkcode fitOslow}. */
export interface FitOptions extends RunOptions, Partial<OslowSettings> {
  /** The causal order, if you know it. Default: it is learned. */
  readonly order?: readonly string[];
  /** Epochs on that order alone, at the end. Default: 100. */
  readonly finalEpochs?: number;
  /** Default: 0. */
  readonly seed?: number;
}

/** Values to hold variables at, by name: `{ dose: 2 }` means `do(dose = 2)`. */
export type Intervention = Readonly<Record<string, number>>;

/** Options of {@linkcode CausalFlow.sample}. */
export interface OslowSampleOptions {
  /** Default: none. */
  readonly do?: Intervention;
  /** Default: 0. */
  readonly seed?: number;
}

/** A structural causal model in the data's units: each variable is its own noise, shifted and scaled by those before it. */
export interface CausalFlow {
  /** The columns it was fitted to. */
  readonly variables: readonly string[];
  /** Causes first. */
  readonly order: readonly string[];
  /** Set if the signal or the time limit cut training short. */
  readonly stopped?: StopReason;
  /** The natural logarithm of the density at each row. */
  logDensity(data: TableLike): Float64Array;
  /** The noise behind each row. */
  toNoise(data: TableLike): Table;
  /** The inverse of `toNoise`. With an intervention, it gives each row's counterfactual. */
  fromNoise(noise: TableLike, intervention?: Intervention): Table;
  /** Draws rows, under an intervention if one is given. */
  sample(count: number, options?: OslowSampleOptions): Table;
}

type Units = { centre: number; spread: number }[];

/** Fills one column per variable from the tiles that `transform` makes of the given ones. */
function mapTiles(
  columns: readonly Float64Array[],
  transform: (tile: Tile) => ArrayLike<number>,
): Float64Array[] {
  const results = columns.map((column) => new Float64Array(column.length));
  tilesOf(columns, range(columns[0].length)).forEach((tile, index) => {
    const values = transform(tile);
    results.forEach((result, variable) => {
      for (let row = 0; row < tile.count; row++) {
        result[index * TILE + row] = values[variable * TILE + row];
      }
    });
  });
  return results;
}

function causalFlow(
  flow: AffineFlow,
  variables: readonly string[],
  order: number[],
  units: Units,
): CausalFlow {
  const scale = (value: number, node: number): number =>
    (value - units[node].centre) / units[node].spread;
  const scaled = (data: TableLike): Float64Array[] =>
    finiteColumns(toTable(data), variables).map((column, node) =>
      column.map((x) => scale(x, node))
    );
  const generate = (noise: Float64Array[], intervention: Intervention = {}): Table => {
    const held = new Map(
      Object.entries(intervention).map(([name, value]) => [
        indexOfName("variable", name, variables),
        checkNumber(`The value for ${quote(name)}`, value),
      ]),
    );
    const fixed = new Map([...held].map(([node, value]) => [node, scale(value, node)]));
    const columns = mapTiles(noise, ({ values }) => flow.generate(values, order, fixed))
      .map((column, node) =>
        column.map((z) => held.get(node) ?? units[node].centre + units[node].spread * z)
      );
    return Table.fromColumns(columns, variables);
  };
  flow.networks.setOrder(order);
  return {
    variables,
    order: order.map((node) => variables[node]),
    logDensity(data) {
      const columns = scaled(data), logVolume = sum(units.map(({ spread }) => Math.log(spread)));
      return Float64Array.from(
        tilesOf(columns, range(columns[0].length)).flatMap((tile) => {
          flow.evaluate(tile);
          return Array.from(flow.losses.subarray(0, tile.count), (loss) => -loss - logVolume);
        }),
      );
    },
    toNoise: (data) =>
      Table.fromColumns(
        mapTiles(scaled(data), (tile) => (flow.evaluate(tile), flow.noise)),
        variables,
      ),
    fromNoise: (noise, intervention) =>
      generate(finiteColumns(toTable(noise), variables), intervention),
    sample(count, options = {}) {
      checkNumber("count", count, { integer: true, min: 0, max: 1e7 });
      const random = new Random(options.seed, "oslow-sample");
      const draw = (): number => flow.base === "normal" ? random.normal() : random.laplace();
      return generate(variables.map(() => new Float64Array(count).map(draw)), options.do);
    },
  };
}

/**
 * Learns a causal order and a flow that follows it. The columns must be numbers without gaps.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 *
 * const graph = { variables: ["dose", "level"], edges: [{ from: "dose", to: "level", weight: 2 }] };
 * const { table } = simulate({ graph, standardise: false });
 * const flow = await fitOslow(table, { order: ["dose", "level"], finalEpochs: 10 });
 * const rows = flow.sample(1000, { do: { dose: 1 } }).toRecords();
 * ok(Math.abs(rows.reduce((total, { level }) => total + Number(level), 0) / 1000 - 2) < 0.3);
 * ```
 */
export async function fitOslow(data: TableLike, options: FitOptions = {}): Promise<CausalFlow> {
  const { order: known, finalEpochs = 100, seed, signal, onProgress, timeLimit, ...given } =
    options;
  const settings = resolveSettings("oslow", OSLOW_SETTINGS, given), table = toTable(data);
  checkNumber("finalEpochs", finalEpochs, { integer: true, min: 0 });
  const columns = varyingColumns(table), control = new Control({ signal, onProgress, timeLimit });
  if (columns.length > MAX_VARIABLES) {
    throw new InputError(
      `OSLow takes at most ${MAX_VARIABLES} variables; found ${columns.length}.`,
    );
  }
  const trainer = new FlowTrainer(
    columns.map(standardise),
    settings,
    new Random(seed, "oslow"),
    control,
  );
  const order = known ? numberedOrder(known, table.names) : (await trainer.learnOrder()).order;
  await trainer.specialise(order, finalEpochs);
  return {
    ...causalFlow(trainer.flow, table.names, order, columns.map(centreAndSpread)),
    ...(control.reason && { stopped: control.reason }),
  };
}
