import { checkNumber, InputError } from "../base/errors.ts";
import { range } from "../numeric/arrays.ts";
import { logAddExp } from "../numeric/log_space.ts";
import type { Random } from "../numeric/random.ts";
import { type DrawOptions, streamOf } from "../permutation/plackett_luce/sample.ts";
import { Branch, type Node } from "./branch.ts";
import type { Draw, SequenceModel } from "./model.ts";

/** Grows each instance's beam from its root's keys; `select` picks the next beam at each position. */
function grow(
  model: SequenceModel,
  rootKeys: () => number[],
  select: (branches: Branch[], instance: number) => Node[],
): Draw[] {
  const length = checkNumber("The model's length", model.length, { integer: true, min: 0 });
  const instances = checkNumber("instances", model.instances ?? 1, { integer: true, min: 0 });
  let beams = range(instances).map((instance) =>
    rootKeys().map((key): Node => ({
      instance,
      tokens: [],
      logProbability: 0,
      key,
      isComplete: false,
    }))
  );
  for (let position = 0; position < length; position++) {
    const open: Node[] = [];
    for (const beam of beams) for (const node of beam) if (!node.isComplete) open.push(node);
    if (open.length === 0) break;
    const logits = model.next(open);
    if (logits?.length !== open.length) {
      throw new InputError(
        `The model must give one list of logits per prefix; found ${logits?.length} for ${open.length}.`,
      );
    }
    let at = 0;
    beams = beams.map((beam, instance) =>
      select(beam.map((node) => new Branch(node, node.isComplete ? [] : logits[at++])), instance)
    );
  }
  return beams.map((beam) => ({
    outcomes: beam.map(({ tokens }) => tokens),
    logProbabilities: beam.map(({ logProbability }) => logProbability),
  }));
}

/** Keeps the `k` children with the largest keys, and accounts for all that it drops. */
function keepBest(model: SequenceModel, k: number, random?: Random): Required<Draw>[] {
  checkNumber("k", k, { integer: true, min: 1 });
  const logRests: number[] = [], thresholds: number[] = [];
  const draws = grow(model, () => [random?.gumbel() ?? 0], (branches, instance) => {
    if (!random) branches.forEach((branch) => branch.key = branch.logLikeliest);
    const beam: Node[] = [];
    for (;;) {
      let best = branches[0];
      for (const branch of branches) if (branch.key > best.key) best = branch;
      if (beam.length === k || best.key === -Infinity) {
        thresholds[instance] = Math.max(thresholds[instance] ?? -Infinity, best.key);
        for (const { logLeft } of branches) {
          logRests[instance] = logAddExp(logRests[instance] ?? -Infinity, logLeft);
        }
        return beam;
      }
      beam.push(best.take(random));
      best.key = random ? nextKey(best, random) : best.logLikeliest;
    }
  });
  return draws.map((draw, instance) => ({
    ...draw,
    logRest: logRests[instance] ?? -Infinity,
    threshold: thresholds[instance] ?? -Infinity,
  }));
}

/**
 * exp(-key) is when an outcome arrives in a race of exponential clocks. The first child arrives
 * with its parent, and each further one after a wait whose rate is the probability left. So only
 * children that reach the beam need a random number.
 */
function nextKey({ key, logLeft }: Branch, random: Random): number {
  return logLeft === -Infinity ? logLeft : -logAddExp(-key, -(logLeft + random.gumbel()));
}

/**
 * Draws `k` sequences without replacement from each of a model's distributions, or all of them if
 * there are fewer, at the cost of an ordinary beam search. The law is that of Gumbel top-k over all
 * sequences.
 *
 * Source: "Stochastic Beams and Where to Find Them".
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * // Orders of four items: a sequence may not repeat a choice.
 * const [{ outcomes }] = stochasticBeamSearch({
 *   length: 4,
 *   next: (prefixes) =>
 *     prefixes.map(({ tokens }) => [0, 1, 2, 3].map((i) => tokens.includes(i) ? -Infinity : i)),
 * }, 100);
 * strictEqual(new Set(outcomes.map(String)).size, 24);
 * ```
 */
export function stochasticBeamSearch(
  model: SequenceModel,
  k: number,
  options: DrawOptions = {},
): Draw[] {
  return keepBest(model, k, streamOf(options));
}

/**
 * The `k` likeliest sequences that a beam of that width finds, likeliest first. For a factorised
 * model they are the `k` likeliest of all.
 */
export function beamSearch(model: SequenceModel, k: number): Draw[] {
  return keepBest(model, k).map(({ threshold: _, ...draw }) => draw);
}

/** Draws `k` independent sequences from each of a model's distributions. */
export function sampleWithReplacement(
  model: SequenceModel,
  k: number,
  options: DrawOptions = {},
): Draw[] {
  const keys = range(checkNumber("k", k, { integer: true, min: 1 })), random = streamOf(options);
  return grow(model, () => keys, (branches) => branches.map((branch) => branch.take(random)));
}
