import { minimise, penaltyOf, proximalStep, type Smooth } from "./group_lasso.ts";
import { addQuadratic, type LocalLoss } from "./local_loss.ts";
import type { UpdateTask } from "./tasks.ts";

/** The share of the distance from optimality that may be left. The sites disagree by more. */
const SLACK = 0.04;
/** With more coefficients, second derivatives cost more than the passes over the rows they save. */
const MAX_SIZE_FOR_GUESS = 150;

/**
 * A site's part of the distributed update: the minimiser of its penalised loss, tilted to have the
 * global gradient. Proximal gradient steps find it, from the minimiser of a quadratic model.
 */
export function localUpdate(loss: LocalLoss, starts: number[], task: UpdateTask): Float64Array {
  const { gradient: global, damping } = task, groups = { starts, weights: task.penalties };
  const start = new Float64Array(task.coefficients), size = start.length;
  const local = new Float64Array(size), move = new Float64Array(size);
  const goal = SLACK * proximalStep(groups, start, global, 1, move);
  const startLoss = loss.evaluate(start, local);
  const surrogate: Smooth = (point, gradient) => {
    let value = loss.evaluate(point, gradient) - startLoss;
    for (let i = 0; i < size; i++) {
      const tilt = global[i] - local[i], step = point[i] - start[i];
      value += step * (tilt + damping * step / 2);
      gradient[i] += tilt + damping * step;
    }
    return value;
  };
  if (size > MAX_SIZE_FOR_GUESS) return minimise(surrogate, groups, start, goal);

  const hessian = loss.hessian(start);
  const model: Smooth = (point, gradient) => {
    let value = 0;
    for (let i = 0; i < size; i++) {
      const step = move[i] = point[i] - start[i];
      value += step * (global[i] + damping * step / 2);
      gradient[i] = global[i] + damping * step;
    }
    return value + addQuadratic(hessian, move, gradient);
  };
  const guess = minimise(model, groups, start, goal / 2);
  const isBetter = surrogate(guess, move) + penaltyOf(groups, guess) <= penaltyOf(groups, start);
  if (isBetter && proximalStep(groups, guess, move, 1, move) <= goal) return guess;
  return minimise(surrogate, groups, isBetter ? guess : start, goal);
}
