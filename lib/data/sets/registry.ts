import { indexOfName } from "../../base/errors.ts";
import type { BayesianNetwork } from "../network.ts";
import type { DataSetInfo, DataSetOptions, DataSets, NetworkName } from "./types.ts";

// The checksums and loaders are imported on demand, to stay off every program's start-up path.

const DESCRIPTIONS: Record<keyof DataSets | "bnlearn", string> = {
  sachs: "protein signalling: 853 cells x 11, with a graph of 17 edges",
  "sachs-full": "the same under nine conditions: 7466 cells x 11, with a graph of 20 edges",
  syntren: "ten simulated gene networks, each 500 x 20, with their graphs",
  bnlearn: "eleven Bayesian networks of 8 to 441 variables, to sample from",
  mushroom: "8124 mushrooms x 23 categorical columns",
  adult: "census records: 32561 + 16281 x 15 mixed columns",
  mnist: "handwritten digits: 60000 + 10000 x 784",
  "mnist-binarized": "their fixed binarisation: 50000 + 10000 + 10000 x 784",
  "fashion-mnist": "a subset of the garment pictures: 6000 + 1000 x 784",
  snp805: "5008 haplotypes x 805 SNPs",
  copula: "three simulated binary tables, each 10000 x 4",
  macro: "three tables of United States economic series",
  "single-cell-mdc": "mouse dendritic cells: 821 genes x 383 cells, with STRING pairs",
};

/** The public data sets that Permuta knows, with their sources and whether they are at hand. */
export async function listDataSets(options: DataSetOptions = {}): Promise<DataSetInfo[]> {
  const { FILES, isAtHand } = await import("./store.ts");
  return Object.entries(DESCRIPTIONS).map(([name, description]) => {
    const files = FILES.filter(({ file }) => file.startsWith(`${name}/`));
    return { name, description, available: files.every((file) => isAtHand(file, options)), files };
  });
}

/** Makes sure that a data set, or one file such as `sachs/sachs.csv`, is on this machine. Returns the paths. */
export async function fetchDataSet(name: string, options: DataSetOptions = {}): Promise<string[]> {
  const { FILES, obtain } = await import("./store.ts");
  if (name.includes("/")) indexOfName("data file", name, FILES.map(({ file }) => file));
  else indexOfName("data set", name, Object.keys(DESCRIPTIONS));
  const paths: string[] = [];
  for (const entry of FILES.filter(({ file }) => file === name || file.startsWith(`${name}/`))) {
    paths.push((await obtain(entry, options)).path);
  }
  return paths;
}

/** Loads a public data set, downloading it if it is neither under `$PERMUTA_DATA` nor in the cache. */
export async function loadDataSet<Name extends keyof DataSets>(
  name: Name,
  options: DataSetOptions = {},
): Promise<DataSets[Name]> {
  const [{ LOADERS }, { bytesOf }] = await Promise.all([
    import("./loaders.ts"),
    import("./store.ts"),
  ]);
  indexOfName("data set", name, Object.keys(LOADERS));
  return await LOADERS[name]((file) => bytesOf(`${name}/${file}`, options));
}

/** Loads a network of the bnlearn repository, for `sampleNetwork`. */
export async function loadNetwork(
  name: NetworkName,
  options: DataSetOptions = {},
): Promise<BayesianNetwork> {
  const [{ parseBif }, { bytesOf, FILES }] = await Promise.all([
    import("../bif.ts"),
    import("./store.ts"),
  ]);
  indexOfName(
    "network",
    name,
    FILES.flatMap(({ file }) => /^bnlearn\/(\w+)/.exec(file)?.[1] ?? []),
  );
  return await parseBif(await bytesOf(`bnlearn/${name}.bif.gz`, options));
}
