import { dot, sum } from "../../numeric/arrays.ts";
import { lengthOf, penaltyOf, proximalStep } from "./group_lasso.ts";
import { type AskSites, type Equation, groupStarts, type Task } from "./tasks.ts";
import type { Variable } from "./variables.ts";

/** A computation at the coordinator. It yields tasks, and is resumed with their mean answers. */
export type Dialogue<Result> = Generator<Task, Result, number[]>;

/** The minimiser of one node's penalised loss over all sites. */
export interface Solution extends Equation {
  /** The mean negative log-likelihood, up to a constant. */
  readonly loss: number;
  readonly penalty: number;
  readonly isConverged: boolean;
}

const MAX_ROUNDS = 200;
const FIRST_DAMPING = 1e-3;

/** Runs dialogues side by side, so that they share their round trips. */
export async function converse<Result>(
  ask: AskSites,
  dialogues: readonly Dialogue<Result>[],
): Promise<Result[]> {
  const states = dialogues.map((dialogue) => dialogue.next());
  for (;;) {
    const open = [...states.keys()].filter((i) => !states[i].done);
    if (open.length === 0) return states.map(({ value }) => value as Result);
    const answers = await ask(open.map((i) => states[i].value as Task));
    open.forEach((i, k) => states[i] = dialogues[i].next(answers[k]));
  }
}

/** A node without parents, whose intercepts follow from its mean. */
export function emptyEquation(variables: readonly Variable[], node: number): Equation {
  const { family, centres } = variables[node], reference = 1 - sum(centres);
  const coefficients = centres.map((centre) =>
    family === "gaussian" ? 0 : Math.log(family === "poisson" ? centre : centre / reference)
  );
  return { node, parents: [], coefficients };
}

/** The same equation on other parents. New ones start at zero. */
export function withParents(
  variables: readonly Variable[],
  { node, parents: before, coefficients: old }: Equation,
  parents: readonly number[],
): Equation {
  const from = groupStarts(variables, node, before), to = groupStarts(variables, node, parents);
  const coefficients = old.slice(0, from[0]);
  parents.forEach((parent, i) => {
    const place = before.indexOf(parent);
    for (let k = 0; k < to[i + 1] - to[i]; k++) {
      coefficients.push(place < 0 ? 0 : old[from[place] + k]);
    }
  });
  return { node, parents, coefficients };
}

/** The Frobenius norm of each parent's coefficients. */
export function strengthsOf(variables: readonly Variable[], equation: Equation): number[] {
  const starts = groupStarts(variables, equation.node, equation.parents);
  return equation.parents.map((_, i) => lengthOf(equation.coefficients, starts[i], starts[i + 1]));
}

/**
 * The paper's distributed update: sites report gradients, each minimises its own loss tilted to the
 * global gradient, and their minimisers are averaged. Small or unlike sites can make that overshoot,
 * so a step is kept only if the objective falls, and the sites' steps are damped until it does.
 * It ends when the optimality conditions hold within `tolerance`.
 */
export function* solve(
  variables: readonly Variable[],
  start: Equation,
  penalties: readonly number[],
  tolerance: number,
): Dialogue<Solution> {
  const { node, parents } = start, scratch = new Float64Array(start.coefficients.length);
  const groups = { starts: groupStarts(variables, node, parents), weights: penalties };
  function* evaluate(coefficients: readonly number[]): Dialogue<Solution & { gradient: number[] }> {
    const [loss, ...gradient] = yield { kind: "evaluate", node, parents, coefficients };
    const isConverged = proximalStep(groups, coefficients, gradient, 1, scratch) <= tolerance;
    const penalty = penaltyOf(groups, coefficients);
    return { node, parents, coefficients, loss, penalty, isConverged, gradient };
  }
  let here = yield* evaluate(start.coefficients), damping = FIRST_DAMPING;
  for (let round = 0; round < MAX_ROUNDS && !here.isConverged; round++) {
    const { coefficients, gradient } = here;
    const next = yield* evaluate(
      yield { kind: "update", node, parents, coefficients, gradient, penalties, damping },
    );
    const move = next.coefficients.map((value, i) => value - coefficients[i]);
    const promised = here.penalty - next.penalty - dot(gradient, move);
    const gained = here.loss + here.penalty - next.loss - next.penalty;
    const rounding = 1e-14 * (1 + Math.abs(here.loss));
    // An exact step gains half of what the gradient promises.
    if (gained < 0.25 * promised - rounding) damping *= gained < 0 ? 8 : 3;
    else if (gained > 0.45 * promised) damping /= 2;
    if (gained >= -rounding) here = next;
  }
  const { gradient: _gradient, ...solution } = here;
  return solution;
}
