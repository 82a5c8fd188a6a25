/**
 * Tables, the files they come from, public data sets and simulators.
 *
 * @module
 */
export { parseBif } from "./bif.ts";
export { type Cleaned, type CleanOptions, cleanTable } from "./clean.ts";
export { formatCsv } from "./format_csv.ts";
export { parseIdx } from "./idx.ts";
export type { Mechanism } from "./mechanisms.ts";
export {
  type BayesianNetwork,
  type NetworkNode,
  sampleNetwork,
  type SampleNetworkOptions,
} from "./network.ts";
export { type NpyArray, parseNpy, parseNpz } from "./npy.ts";
export type { ReadOptions } from "./read/options.ts";
export { parseTable, readTable } from "./read_table.ts";
export { fetchDataSet, listDataSets, loadDataSet, loadNetwork } from "./sets/registry.ts";
export type {
  DataFile,
  DataSetInfo,
  DataSetOptions,
  DataSets,
  Images,
  LabelledImages,
  NetworkName,
  TableWithTruth,
  TrainAndTest,
} from "./sets/types.ts";
export { type Noise, simulate, type SimulateOptions, type Simulation } from "./simulate.ts";
export { type CategoricalColumn, type Column, type NumericColumn, Table } from "./table.ts";
export { type Cell, type MatrixLike, type TableLike, toTable } from "./to_table.ts";
