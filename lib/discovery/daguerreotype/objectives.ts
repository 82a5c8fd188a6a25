import { Adam, type Parameter, parameter } from "../../autodiff/mod.ts";
import type { Control } from "../../base/control.ts";
import { range, sum } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import type { SparseOrders } from "../../permutation/permutahedron/mod.ts";
import type { Equations } from "./equations.ts";
import { equalVarianceLoss, type Family, GatedEquation } from "./gated_model.ts";
import type { DaguerreotypeSettings } from "./settings.ts";

/** The loss of each order of a step, or undefined if the run was stopped first. */
export type Objective = (distribution: SparseOrders) => number[] | undefined;

/** A name for each place's variable together with its set of predecessors. */
export function familyKeys(order: readonly number[]): string[] {
  const words = new Array<number>(Math.ceil(order.length / 16)).fill(0);
  return order.map((node) => {
    const key = String.fromCharCode(node, ...words);
    words[node >> 4] |= 1 << (node & 15);
    return key;
  });
}

function familyAt(order: readonly number[], place: number): Family {
  return { node: order[place], inputs: order.slice(0, place).sort((a, b) => a - b) };
}

const MOST_REMEMBERED = 2_000_000;

/** Each order is judged by its own best edges. A family is fitted once, whatever orders it turns up in. */
export function bilevelObjective(
  misfitOf: (family: Family) => number,
  control: Control,
): Objective {
  const known = new Map<string, number>();
  return ({ orders }) => {
    if (known.size > MOST_REMEMBERED) known.clear();
    const losses: number[] = [];
    for (const order of orders) {
      let total = 0;
      for (const [place, key] of familyKeys(order).entries()) {
        if (!known.has(key)) {
          if (control.shouldStop()) return undefined;
          known.set(key, misfitOf(familyAt(order, place)));
        }
        total += known.get(key)!;
      }
      losses.push(equalVarianceLoss(order.length, total));
    }
    return losses;
  };
}

/** A family's part in one step of joint training. */
interface Term extends Family {
  /** The mean squared residual, and its gradient. */
  readonly value: number;
  readonly gradient: Float64Array;
  readonly gatePenalty: number;
  /** The probability of the orders that hold it. */
  probability: number;
  /** The expected loss's derivative in its residual. */
  weight: number;
}

/** All orders share one set of edges, which each call moves a step down the expected loss. */
export function jointObjective(
  equations: Equations,
  settings: DaguerreotypeSettings,
  random: Random,
): Objective {
  const { size } = equations, nodes = range(size);
  const fits = nodes.map((node) => new GatedEquation(node, equations, settings, random));
  const shared: Parameter[] = fits.map((fit) => parameter(fit.parameters));
  const optimizer = new Adam(shared, { learningRate: settings.learningRate });
  const gradients = fits.map((fit) => new Float64Array(fit.parameters.length));
  const pool: Float64Array[] = [];

  const termOf = (family: Family, index: number): Term => {
    const { node, inputs } = family, fit = fits[node];
    const gradient = pool[index] ??= new Float64Array(fit.parameters.length);
    const value = fit.residual(inputs, gradient), gatePenalty = fit.gatePenalty(inputs);
    return { node, inputs, value, gradient, gatePenalty, probability: 0, weight: 0 };
  };
  const update = (terms: Iterable<Term>): number => {
    for (const gradient of gradients) gradient.fill(0);
    for (const { node, inputs, gradient, probability, weight } of terms) {
      const total = gradients[node];
      for (let i = 0; i < total.length; i++) total[i] += weight * gradient[i];
      fits[node].addGatePenalty(inputs, probability, total);
    }
    const weightPenalty = sum(fits.map((fit, node) => fit.addWeightPenalty(gradients[node])));
    shared.forEach(({ gradient }, node) => gradient.set(gradients[node]));
    optimizer.update();
    fits.forEach((fit, node) => {
      fit.parameters.set(shared[node].data);
      fit.clampGates();
      shared[node].data.set(fit.parameters);
    });
    return weightPenalty;
  };

  return ({ orders, probabilities }) => {
    const terms = new Map<string, Term>();
    equations.nextBatch(random);
    for (const fit of fits) fit.drawGates(random);
    const losses = orders.map((order, index) => {
      const own = familyKeys(order).map((key, place) => {
        if (!terms.has(key)) terms.set(key, termOf(familyAt(order, place), terms.size));
        return terms.get(key)!;
      });
      const total = sum(own.map(({ value }) => value));
      for (const term of own) {
        term.probability += probabilities[index];
        term.weight += probabilities[index] * size / 2 / total;
      }
      return equalVarianceLoss(size, total) + sum(own.map(({ gatePenalty }) => gatePenalty));
    });
    const weightPenalty = update(terms.values());
    return losses.map((loss) => loss + weightPenalty);
  };
}
