import type { Control } from "../base/control.ts";
import { Random } from "../numeric/random.ts";

/** A node's model given the nodes before it. The score of an order is the sum; lower is better. */
export interface NodeFit {
  readonly score: number;
}

/** An order, causes first, with its fits. */
export interface ScoredOrder<Fit extends NodeFit> {
  readonly order: readonly number[];
  /** Indexed by node, not by place. */
  readonly fits: readonly Fit[];
  readonly score: number;
}

/** All that a run needs to go on. It is plain JSON if the fits are. */
export interface AnnealingState<Fit extends NodeFit> {
  /** Steps taken. */
  readonly step: number;
  readonly accepted: number;
  readonly current: ScoredOrder<Fit>;
  readonly best: ScoredOrder<Fit>;
}

/** How to anneal. */
export interface AnnealingPlan<Fit extends NodeFit> {
  readonly steps: number;
  /** The temperature falls geometrically between these two. */
  readonly startTemperature: number;
  readonly endTemperature: number;
  /** The reversed interval's length is uniform between these two, and at most the order's. */
  readonly shortestWindow: number;
  readonly longestWindow: number;
  readonly seed: number;
  /** For each node, those that must precede it. The start must obey; proposals that do not are void. */
  readonly precedence?: readonly (readonly number[])[];
  /**
   * Fits the nodes at places `from` to `to` - 1 of the proposed `order`, and returns them in that
   * order: no other node's predecessors have changed. `fits` are the current ones, for warm starts.
   */
  refit(
    order: readonly number[],
    from: number,
    to: number,
    fits: readonly Fit[],
  ): readonly Fit[] | Promise<readonly Fit[]>;
  /** Called, and awaited, after every step. States are never changed, so they may be kept. */
  onStep?(state: AnnealingState<Fit>): void | Promise<void>;
}

function scored<Fit extends NodeFit>(
  order: readonly number[],
  fits: readonly Fit[],
): ScoredOrder<Fit> {
  return { order, fits, score: fits.reduce((total, { score }) => total + score, 0) };
}

/** The state before the first step. `fits` are indexed by node. */
export function startAnnealing<Fit extends NodeFit>(
  order: readonly number[],
  fits: readonly Fit[],
): AnnealingState<Fit> {
  const current = scored(order, fits);
  return { step: 0, accepted: 0, current, best: current };
}

/**
 * Simulated annealing over orders by reversing intervals. Each step's random numbers depend on the
 * seed and the step's number alone, so a run resumed from any state ends as the unbroken one does.
 * When `control` stops it, the state returned has `step` below `plan.steps`.
 */
export async function anneal<Fit extends NodeFit>(
  start: AnnealingState<Fit>,
  plan: AnnealingPlan<Fit>,
  control: Control,
): Promise<AnnealingState<Fit>> {
  const { steps, startTemperature, endTemperature, precedence } = plan;
  let { step, accepted, current, best } = start;
  const size = current.order.length;
  const longest = Math.min(size, plan.longestWindow);
  const shortest = Math.min(longest, plan.shortestWindow);
  while (step < steps) {
    if (control.due ? !await control.proceed("annealing", step, steps) : control.shouldStop()) {
      break;
    }
    const random = new Random(plan.seed, step, "annealing");
    const length = shortest + random.integer(longest - shortest + 1);
    const from = random.integer(size - length + 1), to = from + length;
    const window = current.order.slice(from, to).reverse();
    if (!precedence || !window.some((node) => window.some((k) => precedence[node].includes(k)))) {
      const order = current.order.toSpliced(from, length, ...window);
      const answer = plan.refit(order, from, to, current.fits);
      const refitted = answer instanceof Promise ? await answer : answer;
      let rise = 0;
      for (let i = 0; i < length; i++) rise += refitted[i].score - current.fits[window[i]].score;
      const cooled = step / Math.max(1, steps - 1);
      const temperature = startTemperature ** (1 - cooled) * endTemperature ** cooled;
      if (rise <= temperature * random.exponential()) {
        const fits = current.fits.slice();
        for (let i = 0; i < length; i++) fits[window[i]] = refitted[i];
        current = scored(order, fits);
        if (current.score < best.score) best = current;
        accepted++;
      }
    }
    step++;
    if (plan.onStep) await plan.onStep({ step, accepted, current, best });
  }
  return { step, accepted, current, best };
}
