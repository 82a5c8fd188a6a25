import { Random, type RelaxationName } from "../lib/gradients/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { type CurvePoint, curves } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type Findings,
  type Outcome,
  runExperiment,
  sweep,
} from "../lib/runner/mod.ts";
import {
  exactGradient,
  exactLoss,
  exactMoments,
  type Moments,
  relaxedMoments,
  sampledGradient,
  type Variant,
} from "./bernoulli-toy/problem.ts";

const VARIANCES = "Unordered set Figure 1", PATHS = "Unordered set, optimisation";
const ETAS = [0, -4];
const MOST_EVALUATIONS = 8;
/** A variance below this is rounding error on an exact estimate. */
const EXACT = 1e-25;

const VARIANTS: Record<string, Variant> = {
  "unordered set": { estimator: "unordered-set", baseline: "built-in" },
  "VIMCO": { estimator: "vimco", baseline: "built-in" },
  "REINFORCE, sampled baseline": { estimator: "reinforce", baseline: "sampled" },
  "sum and sample, sampled baseline": { estimator: "sum-and-sample", baseline: "sampled" },
  "deterministic sum and sample, sampled baseline": {
    estimator: "deterministic-sum-and-sample",
    baseline: "sampled",
  },
  "importance weighted": { estimator: "importance-weighted", baseline: "built-in" },
  "normalised importance": {
    estimator: "normalised-importance-weighted",
    baseline: "built-in",
  },
  "risk": { estimator: "risk", baseline: "built-in" },
  "unordered set, no baseline": { estimator: "unordered-set", baseline: "none" },
  "REINFORCE, no baseline": { estimator: "reinforce", baseline: "none" },
  "sum and sample, no baseline": { estimator: "sum-and-sample", baseline: "none" },
  "deterministic sum and sample, no baseline": {
    estimator: "deterministic-sum-and-sample",
    baseline: "none",
  },
  "importance weighted, no baseline": { estimator: "importance-weighted", baseline: "none" },
};

const RELAXATIONS: Record<string, RelaxationName> = {
  "Gumbel-softmax": "gumbel-softmax",
  "straight-through": "straight-through",
};

/** The least k with a finite variance: each importance weight in a product takes two samples more. */
function fewestSamples({ estimator, baseline }: Variant): number {
  const fewest = baseline === "built-in" ? 2 : 1;
  return estimator === "importance-weighted" ? 2 * fewest : fewest;
}

function report(byEvaluations: Map<number, Moments>): Outcome {
  const logVarianceAt = (evaluations: number): number | null => {
    const variance = byEvaluations.get(evaluations)?.variance ?? 0;
    return variance > EXACT ? Math.log(variance) : null;
  };
  const bias = byEvaluations.get(4)!.bias, last = byEvaluations.get(MOST_EVALUATIONS)!.variance;
  return {
    metrics: {
      ...Object.fromEntries([2, 4, 6].map((n) => [`ln variance at ${n}`, logVarianceAt(n)])),
      "variance at 8": last > EXACT ? last : 0,
      "bias at 4": Math.abs(bias) > 1e-12 ? bias : 0,
    },
    data: [...byEvaluations.keys()].map((x) => ({ x, y: logVarianceAt(x) }))
      .filter(({ y }) => y !== null),
  };
}

const enumerated = sweep({
  grid: () =>
    ETAS.flatMap((eta) =>
      Object.entries(VARIANTS).map(([method, variant]) => ({
        table: VARIANCES,
        setting: `eta = ${eta}`,
        method,
        params: { eta, variant },
      }))
    ),
  trial({ params: { eta, variant } }) {
    const cost = variant.baseline === "sampled" ? 2 : 1;
    const sizes = range(MOST_EVALUATIONS / cost + 1).slice(fewestSamples(variant));
    return report(new Map(sizes.map((k) => [cost * k, exactMoments(variant, eta, k)])));
  },
});

const relaxed = sweep({
  grid: (profile) =>
    ETAS.flatMap((eta) =>
      Object.entries(RELAXATIONS).map(([method, estimator]) => ({
        table: VARIANCES,
        setting: `eta = ${eta}`,
        method,
        params: { eta, estimator, draws: profile === "smoke" ? 100 : 10000 },
      }))
    ),
  trial({ params: { eta, estimator, draws }, seed }) {
    const random = new Random(seed), sizes = range(MOST_EVALUATIONS + 1).slice(1);
    return report(new Map(sizes.map((k) => [k, relaxedMoments(estimator, eta, k, draws, random)])));
  },
});

const descents = sweep({
  grid: (profile) =>
    [
      "exact gradient",
      "unordered set",
      "VIMCO",
      "sum and sample, no baseline",
      "REINFORCE, no baseline",
    ].map((method) => ({
      table: PATHS,
      setting: "k = 3",
      method,
      repeats: profile === "smoke" || method === "exact gradient" ? 1 : 20,
      params: { steps: 600 },
    })),
  trial({ params: { steps }, method, seed }) {
    const random = new Random(seed), variant = VARIANTS[method], path = [];
    let eta = -4, exactEta = eta, farthest = 0;
    for (let step = 0; step <= steps; step++) {
      if (step % 20 === 0) path.push({ x: step, y: exactLoss(eta) });
      farthest = Math.max(farthest, Math.abs(exactLoss(eta) - exactLoss(exactEta)));
      eta -= variant ? sampledGradient(variant, eta, 3, random) : exactGradient(eta);
      exactEta -= exactGradient(exactEta);
    }
    return {
      metrics: { "final loss": path.at(-1)!.y, "largest gap to the exact path": farthest },
      data: path,
    };
  },
});

function pointsOf(
  { trials }: Findings,
  keep: (table: string, method: string) => boolean,
): CurvePoint[] {
  return trials.filter(({ table, method }) => keep(table, method)).flatMap((trial) =>
    (trial.data as CurvePoint[]).map((point) => ({
      ...point,
      series: trial.table === PATHS ? trial.method : trial.method.replace(/, \w+ baseline$/, ""),
      panel: trial.setting,
    }))
  );
}

const experiment = defineExperiment(import.meta.url, {
  title: "Three coins: the exact variance of each gradient estimator",
  paper: "Estimating Gradients for Discrete Random Variables by Sampling Without Replacement",
  tables: [{
    name: VARIANCES,
    caption: "The gradient's variance and bias by the number of evaluations, which a sampled " +
      "baseline doubles. All are exact, but for the two relaxations, which are sampled.",
    metrics: {
      "ln variance at 2": "lower",
      "ln variance at 4": "lower",
      "ln variance at 6": "lower",
      "variance at 8": "lower",
      "bias at 4": "unscored",
    },
    notes: [
      "The paper gives curves and no numbers. It finds the unordered set estimator alone lowest, " +
      "or close to it, at both values of eta.",
      "The true gradient is -0.045 at eta = 0 and -0.0032 at eta = -4.",
      "Plain importance weights have infinite variance below 2 samples, or 4 with their baseline.",
    ],
  }, {
    name: PATHS,
    caption: "Gradient descent from eta = -4 with step size 1. The loss cannot fall below 0.6705.",
    metrics: { "final loss": "lower", "largest gap to the exact path": "lower" },
  }],
  sweeps: { enumerated, relaxed, descents },
  deviations: () => [
    "Variances are summed over all possible samples, where the paper draws samples.",
    "The paper gives no start or step size for its optimisation, and no temperature; it is 1 here.",
  ],
  figures(findings) {
    const axes = { x: "Evaluations", y: "ln variance of the gradient", width: 300, height: 260 };
    const hasNone = (method: string): boolean => VARIANTS[method]?.baseline === "none";
    const subtitle = "A curve ends where its variance becomes 0";
    return {
      "variance": curves(
        pointsOf(findings, (table, method) => table === VARIANCES && !hasNone(method)),
        {
          ...axes,
          title: "With a baseline (sampled for REINFORCE and sum and sample), and the relaxations",
          subtitle,
        },
      ),
      "variance-without-baseline": curves(
        pointsOf(findings, (table, method) => table === VARIANCES && hasNone(method)),
        { ...axes, title: "Without a baseline", subtitle },
      ),
      "paths": curves(pointsOf(findings, (table) => table === PATHS), {
        title: "Descending the estimated gradient",
        subtitle: "Mean and standard deviation of the runs",
        x: "Step",
        y: "Loss",
        width: 420,
        height: 280,
      }),
    };
  },
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);
