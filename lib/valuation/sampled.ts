import type { Control } from "../base/control.ts";
import { Random } from "../numeric/random.ts";
import type { OrderStream } from "../permutation/linear_extensions/chain.ts";
import type { Roster } from "../permutation/linear_extensions/roster.ts";
import type { Sampler } from "../permutation/linear_extensions/sampler.ts";
import type { Budget } from "./budget.ts";
import type { Evaluator } from "./evaluator.ts";
import { Moments } from "./moments.ts";
import { type Estimates, namedValues, slotsFor, totalGroups, type Valuation } from "./result.ts";

/** Their means are independent however slowly each mixes, so their spread is an honest error. */
const CHAINS = 32;
/** A chain worth fewer independent draws than this may still remember its start. */
const FEWEST_EFFECTIVE_DRAWS = 3;
const BURN_IN_PIECES = 64;

/** What a sampling run works with. */
export interface Run {
  readonly roster: Roster;
  readonly evaluator: Evaluator;
  readonly control: Control;
  readonly budget: Budget;
  /** The game's own. */
  readonly warnings: readonly string[];
}

interface Chain {
  readonly stream: OrderStream;
  readonly moments: Moments;
}

async function burnIn(
  stream: OrderStream,
  steps: number,
  proceed: () => Promise<boolean>,
): Promise<void> {
  const piece = Math.ceil(steps / BURN_IN_PIECES);
  for (let left = steps; left > 0 && await proceed(); left -= piece) {
    stream.advance(Math.min(left, piece));
  }
}

function mixingWarnings(pooled: Moments, { errors }: Estimates, samples: number): string[] {
  // A gain that never varies still differs between chains by rounding.
  const rounding = 1e-12 * pooled.means.reduce((total, mean) => total + Math.abs(mean), 0);
  const hasStuck = samples >= 4 * FEWEST_EFFECTIVE_DRAWS * CHAINS && pooled.errors().some(
    (naive, slot) =>
      errors[slot] > rounding &&
      samples * naive ** 2 < FEWEST_EFFECTIVE_DRAWS * CHAINS * errors[slot] ** 2,
  );
  const advice = "Raise the burn-in and the thinning, or draw more orders.";
  return hasStuck
    ? [`The chains disagree, so values may lean towards their starts. ${advice}`]
    : [];
}

/** Averages what each player adds on arrival over random orders. */
export async function sampleValues(
  { roster, evaluator, control, budget, warnings }: Run,
  sampler: Sampler,
  seed: number | undefined,
): Promise<Valuation> {
  const { source } = sampler, size = roster.names.length, random = new Random(seed);
  const order = new Int32Array(size), gains = slotsFor(roster), pooled = new Moments(gains.length);
  const chains: Chain[] = [];
  let samples = 0, stopped: Valuation["stopped"] | undefined;
  const proceed = (): Promise<boolean> => budget.proceed(control, samples);
  const estimate = (): Estimates => {
    if (source.independent) return { means: pooled.means, errors: pooled.errors() };
    const between = new Moments(gains.length);
    for (const { moments } of chains.slice(0, samples)) between.addAll(moments.means);
    return { means: between.means, errors: between.errors() };
  };

  while (!stopped) {
    const index = source.independent ? 0 : samples % CHAINS;
    if (index === chains.length) {
      const stream = source.open(random.fork(index), index);
      chains.push({ stream, moments: new Moments(gains.length) });
      await burnIn(stream, sampler.burnIn, proceed);
    }
    const { stream, moments } = chains[index];
    stream.advance(sampler.thinning);
    order.set(stream.draw());
    if (control.shouldStop() || !await evaluator.walk(order, gains, control, proceed)) break;
    pooled.addAll(totalGroups(roster, gains));
    if (!source.independent) moments.addAll(gains);
    stopped = budget.verdict(++samples, size, estimate);
  }
  stopped ??= control.reason!;
  const estimates = estimate();
  return {
    ...namedValues(roster, estimates),
    estimator: source.independent ? "independent" : "chain",
    samples,
    evaluations: evaluator.evaluations,
    stopped,
    warnings: [
      ...warnings,
      ...budget.warnings(stopped, samples),
      ...mixingWarnings(pooled, estimates, samples),
    ],
  };
}
