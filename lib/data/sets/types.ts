import type { Progress } from "../../base/control.ts";
import type { Graph } from "../../graph/graph.ts";
import type { Table } from "../table.ts";

/** Where data sets are looked for and kept. */
export interface DataSetOptions {
  /** A folder with one subfolder per data set, looked in first. Default: `$PERMUTA_DATA`. */
  readonly folder?: string;
  /** Where downloads are kept. Default: `$PERMUTA_CACHE`, or `permuta/data` in the user's cache. */
  readonly cache?: string;
  /** An address laid out like `folder`, used in place of each file's own. Default: `$PERMUTA_MIRROR`. */
  readonly mirror?: string;
  /** Stops a download. */
  readonly signal?: AbortSignal;
  /** Called with the bytes received of each file. */
  readonly onProgress?: (progress: Progress) => void;
}

/** One file of a data set. */
export interface DataFile {
  /** Its path under the data folder. */
  readonly file: string;
  /** Where it is published. */
  readonly url: string;
  /** Its size. */
  readonly bytes: number;
  /** Its checksum, in hexadecimal. */
  readonly sha256: string;
  /** Who made it. */
  readonly credit: string;
  /** The terms stated where it is published. */
  readonly licence: string;
}

/** An entry of the registry. */
export interface DataSetInfo {
  /** The name that `fetchDataSet` and `permuta data fetch` take. */
  readonly name: string;
  /** What it holds, in a line. */
  readonly description: string;
  /** Whether all its files are on this machine. */
  readonly available: boolean;
  /** Its files. */
  readonly files: readonly DataFile[];
}

/** A table and the graph that is taken to be true of it. */
export interface TableWithTruth {
  /** The data as published: unscaled, and with the columns in their own order. */
  readonly table: Table;
  /** The accepted graph. */
  readonly truth: Graph;
}

/** Grey pictures of 28 by 28 pixels. */
export interface Images {
  /** The number of pictures. */
  readonly count: number;
  /** 784 values per picture, row by row: 0 to 255, or 0 and 1 if binarised. */
  readonly pixels: Uint8Array;
}

/** Pictures with a class each. */
export interface LabelledImages extends Images {
  /** One class from 0 to 9 per picture. */
  readonly labels: Uint8Array;
}

/** Data with a fixed division. */
export interface TrainAndTest<Part> {
  /** The part to learn from. */
  readonly train: Part;
  /** The part to judge on. */
  readonly test: Part;
}

/** What {@linkcode loadDataSet} gives for each name. */
export interface DataSets {
  /** 853 cells by 11 proteins, and the consensus graph of 17 edges. */
  readonly sachs: TableWithTruth;
  /**
   * All 7,466 cells, raw, and a graph of 20 edges. `conditions` has, row for row, a 0/1 column for
   * each of the nine reagents.
   */
  readonly "sachs-full": TableWithTruth & { readonly conditions: Table };
  /** Ten simulated gene networks, each 500 by 20. Most edges run rightwards: shuffle the columns. */
  readonly syntren: readonly TableWithTruth[];
  /** 8,124 rows of 23 named categorical columns, `class` first. `stalk-root` has gaps. */
  readonly mushroom: Table;
  /** 32,561 and 16,281 rows of 15 named columns, `income` last, with gaps. Both parts share labels and codes. */
  readonly adult: TrainAndTest<Table>;
  /** 60,000 and 10,000 digits. */
  readonly mnist: TrainAndTest<LabelledImages>;
  /** The fixed binarisation: 50,000, 10,000 and 10,000 digits without labels. */
  readonly "mnist-binarized": TrainAndTest<Images> & { readonly validation: Images };
  /** A class-balanced subset of 6,000 and 1,000 garments. */
  readonly "fashion-mnist": TrainAndTest<LabelledImages> & { readonly classes: readonly string[] };
  /** 5,008 haplotypes, two rows per person, by 805 numeric 0/1 columns named for their SNPs. */
  readonly snp805: Table;
  /** COP-H, COP-M and COP-W: each 10,000 rows of 4 numeric 0/1 columns. */
  readonly copula: { readonly high: Table; readonly moderate: Table; readonly weak: Table };
  /** United States series in time order: 468 months by 6, 203 quarters by 14, 193 quarters by 7. */
  readonly macro: { readonly uhlig: Table; readonly macrodata: Table; readonly stockWatson: Table };
  /** 383 cells by 821 genes, and the STRING pairs, which are no DAG: many stand in both directions. */
  readonly "single-cell-mdc": {
    readonly table: Table;
    readonly pairs: readonly (readonly [string, string])[];
  };
}

/** The networks of the bnlearn repository that {@linkcode loadNetwork} knows. */
export type NetworkName =
  | "asia"
  | "sachs"
  | "child"
  | "insurance"
  | "alarm"
  | "barley"
  | "hailfinder"
  | "hepar2"
  | "win95pts"
  | "andes"
  | "pigs";
