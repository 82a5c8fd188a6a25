import { range } from "../../numeric/arrays.ts";
import type { Constraints } from "../method.ts";
import {
  converse,
  type Dialogue,
  emptyEquation,
  type Solution,
  solve,
  strengthsOf,
  withParents,
} from "./dane.ts";
import { lengthOf } from "./group_lasso.ts";
import { type AskSites, groupStarts } from "./tasks.ts";
import type { Variable } from "./variables.ts";

/**
 * A node's solution at one penalty. By the optimality conditions it is the solution for every set
 * of candidate parents that holds its parents and none of its rivals.
 */
export interface Fit extends Solution {
  readonly lambda: number;
  /** The variables that would enter if they were allowed to, strongest first. */
  readonly rivals: readonly number[];
}

/** What fits depend on, apart from the rows. */
export interface FitContext {
  readonly variables: readonly Variable[];
  readonly constraints?: Constraints;
  /** How far the optimality conditions may be off, as a share of lambda. */
  readonly tolerance: number;
  readonly ask: AskSites;
}

/** A required edge keeps this share of the penalty, which bounds it where classes separate. */
const REQUIRED_SHARE = 0.01;
/** Parents are admitted a few at a time, because rows collapse best on few columns. */
const MIN_ADMITTED = 3;

/** Every fit of a run. Most orders that annealing proposes are answered from here, without the sites. */
export class FitStore {
  /** In the order in which they were found. */
  readonly all: Fit[];
  readonly #context: FitContext;
  readonly #byNode: Fit[][];
  readonly #required: number[][];

  constructor(context: FitContext, all: Fit[] = []) {
    this.all = all;
    this.#context = context;
    this.#byNode = context.variables.map(() => []);
    this.#required = context.variables.map((_, node) =>
      (context.constraints?.required ?? []).filter(([, to]) => to === node).map(([from]) => from)
    );
    for (const fit of all) this.#byNode[fit.node].push(fit);
  }

  /** The fits of the nodes at places `from` up to `to`. `warm` holds earlier fits, by node. */
  async fit(
    lambda: number,
    order: readonly number[],
    from: number,
    to: number,
    warm: readonly Fit[] = [],
  ): Promise<Fit[]> {
    const { ask, constraints } = this.#context, size = order.length;
    const place = new Int32Array(size), fits: Fit[] = [];
    order.forEach((node, i) => place[node] = i);
    const open: number[] = [], dialogues: Dialogue<Fit>[] = [];
    order.slice(from, to).forEach((node, i) => {
      const mayEnter = (other: number): boolean =>
        place[other] < place[node] && !constraints?.forbidden[other * size + node];
      // The first match is taken, so a run that is replayed on a fuller store takes the same path.
      const known = this.#byNode[node].find((fit) =>
        fit.lambda === lambda && fit.parents.every(mayEnter) && !fit.rivals.some(mayEnter)
      );
      if (known) return void (fits[i] = known);
      open.push(i);
      dialogues.push(this.#fitNode(lambda, node, mayEnter, warm[node]));
    });
    (await converse(ask, dialogues)).forEach((fit, k) => this.#add(fits[open[k]] = fit));
    return fits;
  }

  /** The penalty above which no variable would enter the equation of any other. */
  async largestLambda(): Promise<number> {
    const { variables, ask } = this.#context;
    const pulls = await ask(
      variables.map((_, node) => ({ kind: "screen", ...emptyEquation(variables, node) })),
    );
    return Math.max(...pulls.map((gradient, node) => Math.max(...this.#pulls(node, gradient))));
  }

  #add(fit: Fit): void {
    this.all.push(fit);
    this.#byNode[fit.node].push(fit);
  }

  /** The length of each other variable's gradient in a node's equation. */
  #pulls(node: number, gradient: readonly number[]): number[] {
    const nodes = range(this.#byNode.length);
    const starts = groupStarts(this.#context.variables, node, nodes);
    return nodes.map((i) => i === node ? 0 : lengthOf(gradient, starts[i], starts[i + 1]));
  }

  /** Solves on a working set of parents, which grows until no allowed variable is a rival. */
  *#fitNode(
    lambda: number,
    node: number,
    mayEnter: (other: number) => boolean,
    warm: Fit | undefined,
  ): Dialogue<Fit> {
    const { variables, tolerance } = this.#context, required = this.#required[node];
    const working = new Set([...required, ...warm?.parents.filter(mayEnter) ?? []]);
    let equation = warm ?? emptyEquation(variables, node), rivals = warm?.rivals ?? [];
    for (;;) {
      const admitted = rivals.filter(mayEnter).slice(0, Math.max(MIN_ADMITTED, working.size));
      for (const rival of admitted) working.add(rival);
      const parents = [...working];
      const solution = yield* solve(
        variables,
        withParents(variables, equation, parents),
        parents.map((parent) => required.includes(parent) ? REQUIRED_SHARE * lambda : lambda),
        tolerance * lambda,
      );
      const { coefficients } = equation = solution;
      const pulls = this.#pulls(node, yield { kind: "screen", node, parents, coefficients });
      rivals = range(pulls.length)
        .filter((other) => !working.has(other) && pulls[other] > (1 + tolerance) * lambda)
        .sort((a, b) => pulls[b] - pulls[a]);
      if (rivals.some(mayEnter)) continue;
      const strengths = strengthsOf(variables, solution);
      const kept = parents.filter((parent, i) => strengths[i] > 0 || required.includes(parent));
      return { ...solution, ...withParents(variables, solution, kept), lambda, rivals };
    }
  }
}
