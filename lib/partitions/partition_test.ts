import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import * as fc from "fast-check";
import { assertGradients } from "../../testing/gradients.ts";
import { Adam, evaluate, parameter, type Tensor, tensor } from "../autodiff/mod.ts";
import { mean, range, sum } from "../numeric/arrays.ts";
import {
  hypergeometricLogProbability,
  neuralSort,
  partitionBounds,
  partitionKlBound,
  partitionLogProbability,
  type PartitionModel,
  Random,
  relaxedPartition,
  relaxedPartitionBounds,
  samplePartition,
} from "./mod.ts";

const model = { logWeights: [0.4, -0.5, 0], logScores: [1.2, -0.7, 0.1, 0.6] };
const other = { logWeights: [-0.3, 0.2, 0.5], logScores: [0, 0.5, -0.5, 0.3] };
const allLabels = range(81).map((code) => range(4).map((i) => Math.floor(code / 3 ** i) % 3));
const learnable = ({ logWeights, logScores }: PartitionModel) => ({
  logWeights: parameter(logWeights),
  logScores: parameter(logScores),
});
const labelsOf = (assignment: Tensor) =>
  tensor(assignment.argMax(-2), [-1, assignment.shape.at(-1)!]).toRows();

Deno.test("probabilities sum to 1, and the bounds enclose each", () => {
  const logs = allLabels.map((labels) => partitionLogProbability(model, labels));
  ok(Math.abs(sum(logs.map(Math.exp)) - 1) < 1e-12);
  allLabels.forEach((labels, i) => {
    const { lower, upper } = partitionBounds(model, labels);
    ok(lower <= logs[i] + 1e-12 && logs[i] <= upper + 1e-12);
  });
});

Deno.test("with equal scores, a partition of 256 has the closed form, which is its upper bound", () => {
  const flat = { logWeights: range(10).map((k) => k / 4), logScores: range(256).map(() => 2) };
  const labels = samplePartition(flat),
    sizes = range(10).map((k) => labels.filter((label) => label === k).length);
  const logFactorial = (n: number) => sum(range(n).map((i) => Math.log(i + 1)));
  const wanted =
    hypergeometricLogProbability({ ...flat, capacities: sizes.map(() => 256), draws: 256 }, sizes) +
    sum(sizes.map(logFactorial)) - logFactorial(256);
  ok(Math.abs(partitionLogProbability(flat, labels) - wanted) < 1e-7);
  ok(Math.abs(partitionBounds(flat, labels).upper - wanted) < 1e-7);
});

Deno.test("exact and hard relaxed draws match the probabilities", () => {
  const samples = 20_000, seed = new Random(1);
  const exact = range(samples).map(() => samplePartition(model, { seed }));
  const relaxed = evaluate(() =>
    labelsOf(relaxedPartition(learnable(model), { samples }).assignment)
  );
  for (const draws of [exact, relaxed]) {
    const seen = Map.groupBy(draws, String);
    for (const labels of allLabels) {
      const expected = samples * Math.exp(partitionLogProbability(model, labels));
      ok(
        Math.abs((seen.get(String(labels))?.length ?? 0) - expected) < 4 * Math.sqrt(expected) + 2,
      );
    }
  }
});

Deno.test("a hard draw is always a partition, with ties, extreme values and empty subsets", () => {
  const values = (maxLength: number) =>
    fc.array(fc.constantFrom(0, 0, 1, -3, 40, -1e4), { minLength: 1, maxLength });
  let empties = 0;
  fc.assert(
    fc.property(
      values(6),
      values(40),
      fc.boolean(),
      fc.nat(),
      (weights, scores, deterministic, seed) =>
        evaluate(() => {
          const { assignment, sizes } = relaxedPartition({
            logWeights: tensor(weights),
            logScores: tensor(scores),
          }, { deterministic, seed });
          ok(assignment.data.every((x) => x === 0 || x === 1));
          deepStrictEqual([...assignment.sum(0).data], scores.map(() => 1));
          deepStrictEqual(assignment.sum(1).toArray(), sizes.toArray());
          if (sizes.data.includes(0)) empties++;
        }),
    ),
    { seed: 1, numRuns: 200 },
  );
  ok(empties > 20);
});

Deno.test("NeuralSort matches its formula", () => {
  const s = [0.3, 2, -1, 0.3, 1.1],
    found = neuralSort(tensor(s), { hard: false, temperature: 2 }).toRows();
  s.forEach((_, i) => {
    const weights = s.map((x) =>
      Math.exp(((4 - 2 * i) * x - sum(s.map((y) => Math.abs(x - y)))) / 2)
    );
    weights.forEach((weight, j) => ok(Math.abs(found[i][j] - weight / sum(weights)) < 1e-6));
  });
});

Deno.test("gradients of relaxed draws and of the bounds match finite differences", () => {
  const q = learnable(model), p = learnable(other);
  const batched = {
    logWeights: q.logWeights,
    logScores: parameter([model.logScores, other.logScores]),
  };
  const options = { hard: false, temperature: 0.9, samples: 2, seed: 4 };
  assertGradients(Object.values(batched), () => relaxedPartition(batched, options).assignment);
  assertGradients(
    Object.values(q),
    () => relaxedPartition(q, { hard: false, deterministic: true }).assignment,
  );
  assertGradients([...Object.values(q), ...Object.values(p)], () => {
    const { sizes, order } = partitionKlBound(q, p, relaxedPartition(q, options));
    return sizes.add(order.mul(0.5));
  });
});

Deno.test("the differentiable bounds agree with the plain ones, and the KL bound lies above the KL", () => {
  const q = learnable(model),
    draw = relaxedPartition(q, { samples: 500 }),
    labels = labelsOf(draw.assignment);
  const [own, prior] = [q, learnable(other)].map((each) => relaxedPartitionBounds(each, draw));
  const { sizes, order } = partitionKlBound(q, learnable(other), draw),
    bound = sizes.add(order).data;
  labels.forEach((each, i) => {
    ok(Math.abs(own.upper.data[i] - partitionBounds(model, each).upper) < 1e-4);
    ok(prior.lower.data[i] <= partitionBounds(other, each).lower + 1e-4);
    ok(Math.abs(bound[i] - (own.upper.data[i] - prior.lower.data[i])) < 1e-4);
    ok(
      bound[i] >=
        partitionLogProbability(model, each) - partitionLogProbability(other, each) - 1e-4,
    );
  });
});

Deno.test("weights and scores are recovered from samples, through the straight-through gradients", () => {
  const seed = new Random(5), observed = range(4000).map(() => samplePartition(model, { seed }));
  const shares = tensor(
    range(3).map((k) => range(4).map((i) => mean(observed.map((labels) => +(labels[i] === k))))),
  );
  const fitted = learnable({ logWeights: [0, 0, 0], logScores: [0, 0, 0, 0] }),
    adam = new Adam(Object.values(fitted));
  for (let step = 0; step < 150; step++) {
    adam.learningRate = 0.1 * (1 - step / 150);
    adam.minimise(() =>
      relaxedPartition(fitted, { samples: 200, seed }).assignment.mean(0).sub(shares).square().sum()
    );
  }
  for (const name of ["logWeights", "logScores"] as const) {
    const errors = model[name].map((truth, i) => fitted[name].data[i] - truth);
    for (const error of errors) ok(Math.abs(error - mean(errors)) < 0.1, `${name}: ${errors}`);
  }
});

Deno.test("bad labels, scores and options are refused by name", () => {
  throws(
    () => partitionLogProbability(model, [0, 1, 3, 0]),
    /A label must be .* at most 2; found 3/,
  );
  throws(() => partitionBounds(model, [0]), /1 labels to 4 scores/);
  throws(() => samplePartition({ ...model, logScores: [0, NaN] }), /Score 1 must be finite/);
  throws(() => relaxedPartition(learnable(model), { temperature: 0 }), /temperature/);
  strictEqual(partitionLogProbability({ logWeights: [0, 0], logScores: [] }, []), 0);
});
