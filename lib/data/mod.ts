/**
 * Tables, the files they come from, public data sets and simulators.
 *
 * @module
 */
export type { Mechanism } from "./mechanisms.ts";
export type { ReadOptions } from "./read/options.ts";
export { parseTable, readTable } from "./read_table.ts";
export { type Noise, simulate, type SimulateOptions, type Simulation } from "./simulate.ts";
export { type CategoricalColumn, type Column, type NumericColumn, Table } from "./table.ts";
export { type Cell, type MatrixLike, type TableLike, toTable } from "./to_table.ts";
