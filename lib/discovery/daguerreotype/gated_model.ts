import type { Random } from "../../numeric/random.ts";
import { Plateau } from "../plateau.ts";
import type { Equations } from "./equations.ts";
import { type DaguerreotypeSettings, pruningOf } from "./settings.ts";

/** A variable, and the variables that an order lets it depend on. */
export interface Family {
  readonly node: number;
  readonly inputs: readonly number[];
}

/** The Gaussian loss with equal variances: half the number of variables times ln(total residual). */
export function equalVarianceLoss(size: number, residual: number): number {
  return size / 2 * Math.log(Math.max(residual, 1e-12));
}

/** One variable's equation, under Bernoulli gates and an L0 and an L2 penalty. */
export class GatedEquation {
  readonly parameters: Float64Array;
  readonly #node: number;
  readonly #equations: Equations;
  readonly #open: Uint8Array;
  readonly #pruning: number;
  readonly #l2: number;

  constructor(node: number, equations: Equations, settings: DaguerreotypeSettings, random: Random) {
    this.parameters = equations.start(random);
    this.#node = node;
    this.#equations = equations;
    this.#open = new Uint8Array(equations.size);
    this.#pruning = pruningOf(settings);
    this.#l2 = settings.l2;
  }

  drawGates(random: Random): void {
    const open = this.#open;
    for (let i = 0; i < open.length; i++) open[i] = Number(random.uniform() < this.parameters[i]);
  }

  /** The mean squared residual under the gates last drawn. Its gradient replaces `gradient`. */
  residual(inputs: readonly number[], gradient: Float64Array): number {
    gradient.fill(0);
    return this.#equations.residual(this.#node, inputs, this.#open, this.parameters, gradient);
  }

  /** The price of the expected number of open gates among `inputs`. */
  gatePenalty(inputs: readonly number[]): number {
    return this.#pruning * inputs.reduce((total, input) => total + this.parameters[input], 0);
  }

  /** Adds `weight` times the gradient of {@linkcode gatePenalty}. */
  addGatePenalty(inputs: readonly number[], weight: number, gradient: Float64Array): void {
    for (const input of inputs) gradient[input] += weight * this.#pruning;
  }

  /** Adds the gradient of the L2 penalty on the weights, and returns that penalty. */
  addWeightPenalty(gradient: Float64Array): number {
    const { parameters } = this, l2 = this.#l2;
    let squares = 0;
    for (let i = this.#equations.size; i < parameters.length; i++) {
      squares += parameters[i] ** 2;
      gradient[i] += 2 * l2 * parameters[i];
    }
    return l2 * squares;
  }

  /** Makes probabilities of the gates again after a step. */
  clampGates(): void {
    const { parameters } = this;
    for (let i = 0; i < this.#equations.size; i++) {
      if (parameters[i] < 0) parameters[i] = 0;
      else if (parameters[i] > 1) parameters[i] = 1;
    }
  }

  /** The inputs whose gate is more likely open than not. */
  parentsAmong(inputs: readonly number[]): number[] {
    return inputs.filter((input) => this.parameters[input] > 0.5);
  }

  /** The mean squared residual under the most likely gates. */
  misfit(inputs: readonly number[]): number {
    return this.#equations.misfit(this.#node, this.parentsAmong(inputs), this.parameters);
  }
}

/** The limits of one call of {@linkcode fitFamilies}. */
export interface FitBudget {
  readonly steps: number;
  readonly patience: number;
  /** The summed residual variance of the variables that are not being fitted. */
  readonly elsewhere: number;
  shouldStop?(): boolean;
}

/** The inner problem: fits fresh equations to the families by gradient descent on their joint loss. */
export function fitFamilies(
  families: readonly Family[],
  equations: Equations,
  settings: DaguerreotypeSettings,
  { steps, patience, elsewhere, shouldStop }: FitBudget,
  random: Random,
): GatedEquation[] {
  const { size } = equations, plateau = new Plateau(patience), rate = settings.innerRate;
  const fits = families.map(({ node }) => new GatedEquation(node, equations, settings, random));
  const gradients = fits.map(({ parameters }) => new Float64Array(parameters.length));
  for (let step = 0; step < steps && !shouldStop?.(); step++) {
    equations.nextBatch(random);
    let total = elsewhere, penalty = 0;
    for (let index = 0; index < fits.length; index++) {
      fits[index].drawGates(random);
      total += fits[index].residual(families[index].inputs, gradients[index]);
    }
    if (!(total > 0 && total < Infinity)) break;
    const weight = size / 2 / total;
    for (let index = 0; index < fits.length; index++) {
      const fit = fits[index], { parameters } = fit;
      const { inputs } = families[index], gradient = gradients[index];
      for (let i = 0; i < gradient.length; i++) gradient[i] *= weight;
      fit.addGatePenalty(inputs, 1, gradient);
      penalty += fit.gatePenalty(inputs) + fit.addWeightPenalty(gradient);
      for (let i = 0; i < gradient.length; i++) parameters[i] -= rate * gradient[i];
      fit.clampGates();
    }
    if (plateau.isReachedBy(equalVarianceLoss(size, total) + penalty)) break;
  }
  return fits;
}
