import { differentiate, parameter, randomNormal, type Tensor } from "../lib/autodiff/mod.ts";
import {
  neuralSort,
  partitionLogProbability,
  Random,
  relaxedPartition,
  samplePartition,
} from "../lib/partitions/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { bench } from "./harness.ts";

const ELEMENTS = 256, SUBSETS = 10;

function randomModel(): { logWeights: number[]; logScores: number[] } {
  const random = new Random(),
    draw = (count: number): number[] => range(count).map(() => random.normal());
  return { logWeights: draw(SUBSETS), logScores: draw(ELEMENTS) };
}

bench("relaxed draw and its gradient", { group: "256 elements into 10 subsets" }, () => {
  const { logWeights, logScores } = randomModel(), seed = new Random();
  const model = { logWeights: parameter(logWeights), logScores: parameter(logScores) };
  const costs = randomNormal([SUBSETS, ELEMENTS], seed);
  return () =>
    differentiate(
      Object.values(model),
      () => relaxedPartition(model, { seed }).assignment.mul(costs).sum(),
    );
});

bench("exact draw", { group: "256 elements into 10 subsets" }, () => {
  const model = randomModel(), seed = new Random();
  return () => samplePartition(model, { seed });
});

bench("exact probability", { group: "256 elements into 10 subsets" }, () => {
  const model = randomModel(), labels = samplePartition(model);
  return () => partitionLogProbability(model, labels);
});

function sortingGradient(sort: (scores: Tensor) => Tensor): () => number {
  const scores = parameter(randomModel().logScores);
  return () => differentiate([scores], () => sort(scores).square().sum());
}

bench(
  "running sums",
  { group: "NeuralSort of 256" },
  () => sortingGradient((scores) => neuralSort(scores, { hard: false })),
);

bench("all pairs", { group: "NeuralSort of 256", baseline: true }, () => {
  const places = parameter(range(ELEMENTS).map((i) => [ELEMENTS - 1 - 2 * i]));
  return sortingGradient((scores) =>
    places.mul(scores).sub(scores.unsqueeze(1).sub(scores).abs().sum(1)).softmax()
  );
});
