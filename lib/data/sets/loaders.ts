import { displayable } from "../../base/display.ts";
import { parseTetrad } from "../../graph/formats/tetrad.ts";
import { graphOfMatrix } from "../../graph/weight_matrix.ts";
import { range } from "../../numeric/arrays.ts";
import { parseIdx } from "../idx.ts";
import { parseNpy, parseNpz, rowsOfNpy } from "../npy.ts";
import { openZip } from "../read/archive.ts";
import { decodeText, joinBytes } from "../read/encoding.ts";
import { parseTable } from "../read_table.ts";
import { Table } from "../table.ts";
import type { DataSets, Images, LabelledImages, TableWithTruth } from "./types.ts";

/** Gives the contents of one of a data set's files. */
type Files = (name: string) => Promise<Uint8Array>;

const PIXELS = 784;
const MUSHROOM_COLUMNS = `class cap-shape cap-surface cap-color bruises odor gill-attachment
  gill-spacing gill-size gill-color stalk-shape stalk-root stalk-surface-above-ring
  stalk-surface-below-ring stalk-color-above-ring stalk-color-below-ring veil-type veil-color
  ring-number ring-type spore-print-color population habitat`.split(/\s+/);
const ADULT_COLUMNS = `age workclass fnlwgt education education-num marital-status occupation
  relationship race sex capital-gain capital-loss hours-per-week native-country income`.split(
  /\s+/,
);
const ADULT_TRAIN_ROWS = 32561;

function renamed({ columns }: Table, names: readonly string[]): Table {
  return new Table(columns.map((column, index) => ({ ...column, name: names[index] })));
}

/** The reader's notes about a known file tell its user nothing. */
async function quietTable(bytes: Promise<Uint8Array>, transpose = false): Promise<Table> {
  return new Table((await parseTable(await bytes, { transpose })).columns);
}

async function withMatrixTruth(files: Files, data: string, graph: string): Promise<TableWithTruth> {
  const table = await quietTable(files(data));
  const matrix = rowsOfNpy(parseNpy(await files(graph))) as Float64Array[];
  return { table, truth: displayable("graph", graphOfMatrix(matrix, table.names)) };
}

function labelled(pixels: unknown, labels: unknown): LabelledImages {
  return {
    count: (labels as Uint8Array).length,
    pixels: pixels as Uint8Array,
    labels: labels as Uint8Array,
  };
}

/** How to make each data set of its files. */
export const LOADERS: { [Name in keyof DataSets]: (files: Files) => Promise<DataSets[Name]> } = {
  sachs: (files) => withMatrixTruth(files, "sachs.csv", "DAG1.npy"),

  async "sachs-full"(files) {
    const table = await quietTable(files("sachs.2005.continuous.txt"));
    const marked = await quietTable(
      files("sachs.2005.continuous.discrete.experimental.mixed.maximum.2.txt"),
    );
    const truth = parseTetrad(decodeText(await files("sachs.2005.ground.truth.graph.txt")));
    return { table, truth, conditions: marked.exclude(table.names) };
  },

  syntren: (files) =>
    Promise.all(
      range(10).map((index) =>
        withMatrixTruth(files, `data${index + 1}.npy`, `DAG${index + 1}.npy`)
      ),
    ),

  mushroom: async (files) =>
    renamed(await quietTable(files("agaricus-lepiota.data")), MUSHROOM_COLUMNS),

  async adult(files) {
    // The test file opens with a remark and ends each line with a full stop.
    const test = decodeText(await files("adult.test")).replace(/^\|.*|\.$/gm, "");
    const all = renamed(
      await parseTable(decodeText(await files("adult.data")) + test),
      ADULT_COLUMNS,
    );
    const rows = range(all.rowCount);
    return {
      train: all.takeRows(rows.slice(0, ADULT_TRAIN_ROWS)),
      test: all.takeRows(rows.slice(ADULT_TRAIN_ROWS)),
    };
  },

  async mnist(files) {
    const { decode } = await import("fast-png");
    const idx = async (name: string): Promise<Uint8Array> =>
      (await parseIdx(await files(`${name}-ubyte.gz`))).values;
    // Each shard is a grey picture with one digit per row.
    const shards: Uint8Array[] = [];
    for (const shard of range(20)) {
      shards.push(decode(await files(`mnist_batch_${shard}.png`)).data as Uint8Array);
    }
    return {
      train: labelled(joinBytes(shards), await idx("train-labels-idx1")),
      test: labelled(await idx("t10k-images-idx3"), await idx("t10k-labels-idx1")),
    };
  },

  async "mnist-binarized"(files) {
    // The member is a pickle. Its checksum fixes where the float32 arrays lie, so it is never run.
    const bytes = (await openZip(await files("binarized_mnist.npz"))).read("arr_0.npy");
    const part = (offset: number, count: number): Images => {
      const pixels = new Uint8Array(count * PIXELS);
      for (let at = 0; at < pixels.length; at++) {
        pixels[at] = Number(bytes[offset + 4 * at + 3] !== 0);
      }
      return { count, pixels };
    };
    return {
      test: part(1013, 10000),
      train: part(31361563, 50000),
      validation: part(188161965, 10000),
    };
  },

  async "fashion-mnist"(files) {
    const arrays = await parseNpz(await files("fashion_mnist_subset.npz"));
    return {
      train: labelled(arrays.X_train.values, arrays.y_train.values),
      test: labelled(arrays.X_test.values, arrays.y_test.values),
      classes: arrays.class_names.values as string[],
    };
  },

  async snp805(files) {
    const table = await parseTable(await files("805_SNP_1000G_real.hapt.zip"), {
      header: false,
      exclude: ["x0", "x1"],
    });
    const legend = await quietTable(files("805_SNP.legend"));
    return renamed(table, legend.toRecords().map(({ id }) => String(id)));
  },

  copula: async (files) => ({
    high: await quietTable(files("coup_data_4_2.npy")),
    moderate: await quietTable(files("coup_data_4_2_moderate_corr.npy")),
    weak: await quietTable(files("coup_data_4_2_weak_corr.npy")),
  }),

  macro: async (files) => ({
    uhlig: await quietTable(files("Uhlig2005_Data.xlsx")),
    macrodata: await quietTable(files("macrodata.csv")),
    stockWatson: await quietTable(files("USMacroSW.csv")),
  }),

  "single-cell-mdc": async (files) => ({
    table: await quietTable(files("BL--ExpressionData.csv"), true),
    pairs: (await quietTable(files("BL--network.csv"))).toRecords()
      .map(({ Gene1, Gene2 }) => [String(Gene1), String(Gene2)] as const),
  }),
};
