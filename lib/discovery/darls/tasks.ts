import type { Variable } from "./variables.ts";

/**
 * One node's equation. The coefficients form a matrix, row by row, with one column per dimension
 * of the node: first the intercepts, then each parent's rows, which make up that parent's group.
 */
export interface Equation {
  readonly node: number;
  readonly parents: readonly number[];
  readonly coefficients: readonly number[];
}

/** Asks for the site's mean loss, followed by its gradient. */
export interface EvaluateTask extends Equation {
  readonly kind: "evaluate";
}

/** Asks for the gradient that every variable's group would have, as if all were parents. */
export interface ScreenTask extends Equation {
  readonly kind: "screen";
}

/** Asks for the minimiser of the site's loss, tilted to have the global gradient, and penalised. */
export interface UpdateTask extends Equation {
  readonly kind: "update";
  /** Of the loss over all sites. */
  readonly gradient: readonly number[];
  /** One per parent. */
  readonly penalties: readonly number[];
  /** The weight of half the squared distance from `coefficients`. */
  readonly damping: number;
}

/** What the coordinator asks of every site. The answer is a vector, and only its mean is used. */
export type Task = EvaluateTask | ScreenTask | UpdateTask;

/** Puts the same tasks to all sites, and gives each task's mean answer, weighted by rows. */
export type AskSites = (tasks: readonly Task[]) => Promise<number[][]>;

/** Where each parent's group starts among a node's coefficients; the last entry is their number. */
export function groupStarts(
  variables: readonly Variable[],
  node: number,
  parents: readonly number[],
): number[] {
  const width = variables[node].centres.length, starts = [width];
  parents.forEach((parent, i) => starts.push(starts[i] + width * variables[parent].centres.length));
  return starts;
}

/** The length of the answer to a task. */
export function answerLength(variables: readonly Variable[], task: Task): number {
  if (task.kind === "screen") {
    return groupStarts(variables, task.node, [...variables.keys()]).at(-1)!;
  }
  return task.coefficients.length + Number(task.kind === "evaluate");
}

/** The mean of the sites' answers, weighted by their rows and added in the order given. */
export function meanAnswers(
  answers: readonly (readonly ArrayLike<number>[])[],
  rows: readonly number[],
): number[][] {
  const total = rows.reduce((a, b) => a + b);
  return answers[0].map(({ length }, task) => {
    const mean = Array<number>(length).fill(0);
    answers.forEach((answer, site) => {
      const vector = answer[task], share = rows[site] / total;
      for (let i = 0; i < length; i++) mean[i] += share * vector[i];
    });
    return mean;
  });
}

/** Whether the indices and lengths of an equation or task from outside fit the variables. */
export function isWellFormed(variables: readonly Variable[], given: Equation | Task): boolean {
  const { node, parents, coefficients } = given, nodes = [node, ...parents];
  return nodes.every((index) => index < variables.length) && new Set(nodes).size === nodes.length &&
    coefficients.length === groupStarts(variables, node, parents).at(-1) &&
    (!("gradient" in given) ||
      given.gradient.length === coefficients.length && given.penalties.length === parents.length);
}
