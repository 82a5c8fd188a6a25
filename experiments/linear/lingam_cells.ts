// ScoreLiNGAM on gene expression: held-out likelihood (Figure 5) and explained variance (Figure 6).
import { discover, type Graph, heldOutFit, loadDataSet, Random, Table } from "../../mod.ts";
import {
  estimateNeighbourhoods,
  type Neighbourhoods,
  sortVariables,
} from "../../lib/discovery/score_lingam/mod.ts";
import { completeColumns } from "../../lib/discovery/numeric_columns.ts";
import { mean, quantile, standardise } from "../../lib/numeric/arrays.ts";
import { type Metrics, type Sweep, sweep } from "../../lib/runner/mod.ts";
import { splitRows } from "./models.ts";

export const LIKELIHOOD = "ScoreLiNGAM Figure 5", EXPLAINED = "ScoreLiNGAM Figure 6";
export const PERCENTILES: readonly number[] = [50, 80, 90, 95];

const SETTING = "single-cell-mdc";

/** Up to `most` of the genes that are seen in 60% of the cells or more, as in the paper. */
async function loadGenes(most: number): Promise<Table> {
  const { table } = await loadDataSet(SETTING), columns = completeColumns(table);
  const common = table.names.filter((_, k) => mean(columns[k].map((x) => Number(x > 0))) >= 0.6);
  return table.select(new Random(0, "genes").shuffle(common).slice(0, most));
}

function standardised(table: Table): Table {
  return Table.fromColumns(completeColumns(table).map(standardise), table.names);
}

/** The graph in which every earlier neighbour is a parent. */
function graphAlong(order: readonly string[], neighbourhoods: Neighbourhoods): Graph {
  const place = new Map(order.map((name, index) => [name, index]));
  const edges = order.flatMap((to, index) =>
    neighbourhoods[to].filter((from) => place.get(from)! < index).map((from) => ({ from, to }))
  );
  return { variables: order, edges };
}

async function sortedAndRandom(
  table: Table,
  neighbourhoods: Neighbourhoods,
  random: Random,
): Promise<Record<string, Graph>> {
  const { order } = await sortVariables(table, { neighbourhoods });
  return {
    "ScoreLiNGAM": graphAlong(order, neighbourhoods),
    "random order": graphAlong(random.shuffle([...order]), neighbourhoods),
  };
}

export const likelihood: Sweep = sweep({
  grid: (profile) => [{
    table: LIKELIHOOD,
    setting: SETTING,
    method: "ScoreLiNGAM",
    repeats: { smoke: 1, standard: 3, paper: 50 }[profile],
    params: { genes: profile === "smoke" ? 20 : 1000 },
  }],
  async trial({ params, seed, dataSeed, shared }) {
    const genes = await shared(params, () => loadGenes(params.genes)),
      random = new Random(dataSeed);
    const [train, test] = splitRows(genes, [genes.rowCount >> 1], random).map(standardised);
    const [fifth, rest] = splitRows(train, [Math.round(train.rowCount / 5)]);
    const rows: { method: string; metrics: Metrics }[] = [];
    const report = (method: string, fitted: Table, graph: Graph): void => {
      const fits = heldOutFit(fitted, test, graph);
      const gaussian = mean(fits.map((fit) => fit.gaussian));
      const laplace = mean(fits.map((fit) => fit.laplace));
      rows.push({ method, metrics: { gaussian, laplace, edges: graph.edges.length } });
    };
    for (const count of [50, 10]) {
      const { neighbourhoods } = await estimateNeighbourhoods(fifth, { neighbours: count });
      const graphs = await sortedAndRandom(rest, neighbourhoods, random);
      for (const [name, graph] of Object.entries(graphs)) {
        report(`${name}, ${count} neighbours`, rest, graph);
      }
    }
    for (const method of ["score-lingam", "search"] as const) {
      report(`${method}, defaults`, train, await discover(train, { method, seed, threads: 1 }));
    }
    report("empty graph", train, { variables: train.names, edges: [] });
    return { rows };
  },
});

export const explained: Sweep = sweep({
  grid: (profile) => [{
    table: EXPLAINED,
    setting: SETTING,
    method: "ScoreLiNGAM",
    repeats: { smoke: 1, standard: 5, paper: 30 }[profile],
    params: { genes: profile === "smoke" ? 20 : 1000 },
  }],
  async trial({ params, seed, dataSeed, shared }) {
    const genes = await shared(params, () => loadGenes(params.genes)),
      random = new Random(dataSeed);
    const [first, second] = splitRows(
      genes,
      [Math.round(genes.rowCount / 20)],
      new Random(0, "fold"),
    );
    const { neighbourhoods } = await shared(
      ["nnls", params],
      () => estimateNeighbourhoods(first, { rule: "nnls" }),
    );
    const [sorting, validation] = splitRows(second, [second.rowCount >> 1], random);
    const graphs = await sortedAndRandom(sorting, neighbourhoods, random), n = validation.rowCount;
    const { order } = await sortVariables(sorting, {
      neighbourhoods,
      update: "partial-regression",
    });
    graphs["ScoreLiNGAM, partial regression"] = graphAlong(order, neighbourhoods);
    graphs.search = await discover(sorting, { method: "search", seed, threads: 1 });
    return {
      rows: Object.entries(graphs).map(([method, graph]) => {
        const refitted = heldOutFit(validation, validation, graph);
        const kinds = {
          "R²": refitted.map(({ rSquared }) => rSquared),
          "adjusted R²": refitted.map((fit) =>
            1 - (1 - fit.rSquared) * (n - 1) / (n - fit.parentCount - 1)
          ),
          "held-out R²": heldOutFit(sorting, validation, graph).map(({ rSquared }) => rSquared),
        };
        return Object.entries(kinds).map(([setting, values]) => ({
          setting,
          method,
          metrics: Object.fromEntries(
            PERCENTILES.map((p) => [`${p}th`, quantile(values, p / 100)]),
          ),
        }));
      }).flat(),
    };
  },
});
