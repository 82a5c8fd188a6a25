// OSLow's Tables 2 to 4 on its own generators, and its intervention curves.
import { compare, discover, type MethodName, Random } from "../mod.ts";
import { simulateLocationScale } from "../lib/discovery/oslow/mod.ts";
import { bars } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type Findings,
  type Profile,
  runExperiment,
  sweep,
} from "../lib/runner/mod.ts";
import {
  interventionFigures,
  INTERVENTIONS,
  interventions,
} from "./oslow-synthetic/interventions.ts";
import { type Family, LARGE, SMALL, TABLE_2, TABLE_4 } from "./oslow-synthetic/published.ts";

const TWO = "OSLow Table 2", THREE = "OSLow Table 3", FOUR = "OSLow Table 4";
const PATH = "parametric path of 4";
const BASELINES = ["cam", "score", "daguerreotype", "varsort", "random order"];

const SIZES = {
  smoke: {
    rows: 60,
    small: 1,
    large: 1,
    oslow: { epochs: 2, flowEpochs: 1, samples: 8, width: 0.1 },
    daguerreotype: { steps: 2, innerSteps: 10, finalSteps: 10 },
  },
  standard: {
    rows: 1000,
    small: 24,
    large: 4,
    oslow: { epochs: 210, flowEpochs: 45, orderEpochs: 25 },
    daguerreotype: { steps: 100 },
  },
  paper: { rows: 1000, small: 60, large: 10, oslow: { rowsPerOrder: 128 }, daguerreotype: {} },
};

/** The method and settings behind a row's name. */
function callOf(
  name: string,
  family: Family,
  profile: Profile,
): { method: string; settings: object } {
  const { oslow, daguerreotype } = SIZES[profile];
  if (BASELINES.includes(name)) {
    return { method: name, settings: name === "daguerreotype" ? daguerreotype : {} };
  }
  const learner = name === "oslow" ? "boltzmann" : name;
  return {
    method: "oslow",
    settings: { ...oslow, learner, base: family.noise === "laplace" ? "laplace" : "normal" },
  };
}

const orders = sweep({
  grid(profile) {
    const { rows, small, large } = SIZES[profile];
    const cells = (
      table: string,
      families: Record<string, Family>,
      methods: string[],
      repeats: number,
    ) =>
      Object.entries(families).filter(([, { variables }]) =>
        profile !== "smoke" || variables !== 25
      )
        .flatMap(([setting, family]) =>
          methods.map((method) => ({
            table,
            setting,
            method,
            // The paper has as many data sets for each of the two parametric links as for the others.
            repeats: profile === "paper" && family.link === "parametric" ? 2 * repeats : repeats,
            params: { family, rows, ...callOf(method, family, profile) },
          }))
        );
    const path: Family = { link: "parametric", graph: "path", variables: 4 };
    return [
      ...cells(TWO, SMALL, ["oslow", "gumbel-sinkhorn", ...BASELINES], small),
      ...cells(THREE, { [PATH]: path }, [
        "oslow",
        "gumbel-sinkhorn",
        "soft-sinkhorn",
        "random order",
      ], Math.ceil(small / 2)),
      ...cells(FOUR, LARGE, ["oslow", ...BASELINES], large),
    ];
  },
  async trial({ params: { family, rows, method, settings }, repeat, seed, dataSeed }) {
    // Twelve repeats meet each of the 4 sizes with each of the 3 graphs; twenty-four, with both links.
    const parametric = (repeat + Math.floor(repeat / 4)) % 2 ? "polynomial" : "sinusoidal";
    const { table, truth } = simulateLocationScale({
      variables: 3 + repeat % 4,
      graph: (["erdos-renyi", "tournament", "path"] as const)[repeat % 3],
      ...family,
      link: family.link === "parametric" ? parametric : family.link,
      rows,
      seed: dataSeed,
    });
    const estimate = method === "random order"
      ? {
        variables: table.names,
        edges: [],
        order: new Random(seed).shuffle([...table.names]),
        details: undefined,
      }
      : await discover(table, {
        method: method as MethodName,
        settings: { ...settings },
        seed,
        threads: 1,
      });
    const loss = estimate.details?.loss;
    return {
      metrics: {
        cbc: compare(truth, estimate).reversedShare,
        "proxy score": typeof loss === "number" ? -loss : null,
      },
    };
  },
});

function barsOf({ rows }: Findings, table: string): ReturnType<typeof bars> {
  return bars(
    rows.filter((row) => row.table === table && row.mean !== null)
      .map(({ setting, method, mean }) => ({ label: setting, series: method, value: mean! })),
    { title: table, value: "Share of true edges reversed (CBC)" },
  );
}

const experiment = defineExperiment(import.meta.url, {
  title: "OSLow on location-scale simulations",
  paper: "Order-based Structure Learning with Normalizing Flows",
  tables: [{
    name: TWO,
    caption:
      "The share of true edges that an order reverses (CBC), on paths, tournaments and random " +
      "graphs of 3 to 6 variables. gumbel-sinkhorn is OSLow's flow with that learner.",
    metrics: { cbc: "lower" },
    published: TABLE_2,
    notes: ["VarSort is a random order here, since all variances are 1."],
  }, {
    name: THREE,
    caption:
      "The proxy score is the last epoch's mean log-likelihood. Soft masks leak, and so score " +
      "higher than a true flow does.",
    metrics: { cbc: "lower", "proxy score": "unscored" },
    published: {
      [PATH]: {
        "oslow": { cbc: 0.14, "proxy score": -2.38 },
        "gumbel-sinkhorn": { cbc: 0.35, "proxy score": -2.53 },
        "soft-sinkhorn": { cbc: 0.49, "proxy score": 8.77 },
      },
    },
  }, {
    name: FOUR,
    caption: "CBC on larger random graphs with affine noise.",
    metrics: { cbc: "lower" },
    published: TABLE_4,
    notes: [
      "Four data sets and a short training make these cells rough; longer runs were not tried.",
    ],
  }, {
    name: INTERVENTIONS,
    caption: "The mean absolute error of E[x | do(x1)] for x1 within ±2.5, given the true order.",
    metrics: { error: "lower" },
  }],
  sweeps: { orders, interventions },
  deviations: (profile) => [
    ...profile === "paper" ? [] : [
      `${SIZES[profile].small} data sets per cell of Table 2 instead of 60 or 120, and ${
        SIZES[profile].large
      } in Table 4 instead of 10 or 20.`,
      `OSLow trains for ${
        SIZES[profile].oslow.epochs
      } epochs, not 1500, in shorter phases, and judges each drawn order on 8 rows of a batch, not all 128.`,
      `DAGuerreotype takes at most ${SIZES[profile].daguerreotype.steps} outer steps.`,
    ],
    "The paper leaves its generators' constants open; ours are in docs/oslow.md. All columns are standardised, so VarSort's order is arbitrary.",
    "The intervention curves use the scale 1 - exp(-|x| / 2) / 2 and the mean of the parents as x, and draw far more than 50 rows per point.",
  ],
  figures: (findings) => ({
    "table-2": barsOf(findings, TWO),
    "table-4": barsOf(findings, FOUR),
    ...interventionFigures(findings.trials),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);
