import type { Control } from "../../base/control.ts";
import { childrenOf } from "../../graph/dag.ts";
import { range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import type { Problem } from "../method.ts";
import { buildScore, type Recipe } from "../scores/recipes.ts";
import type { Score } from "../scores/score.ts";
import { LanePool } from "./lane_pool.ts";
import { mergeSolutions } from "./merge.ts";
import { Ordering, type Solution } from "./ordering.ts";
import { Rules } from "./rules.ts";
import { startOrder } from "./start_order.ts";

/** How hard a search tries. */
export interface Effort {
  /** A node is left alone after this many kicks without a gain near it. Null, here and below, is the default. */
  readonly patience: number | null;
  /** Further searches from random orders. */
  readonly restarts: number | null;
  readonly maxParents: number | null;
}

/** The end of a search. */
export interface Found extends Solution {
  readonly cost: number;
  /** The score, with the search's cache in front of it. */
  readonly score: Score;
  familyCost(node: number, parents: readonly number[]): number;
}

/** In the first descent, a slide gives up once it is this many edge penalties above its best. */
const FIRST_REACH = 12;
/** A round is split into lanes of about this many kicks, whatever the number of threads. */
const LANE_SIZE = 64;
/** Below this size a worker would take longer to start than it saves. */
const MIN_PARALLEL_SIZE = 300;

/** Less effort goes where a fit costs more. Restarts go on while the search has made fewer fits than `fits`. */
function defaultEffort(
  score: Recipe["name"],
  rowCount: number,
): { patience: number; fits: number } {
  switch (score) {
    case "gaussian":
      return { patience: 5, fits: 20_000 };
    case "mixed":
      return { patience: 4, fits: 5000 };
    case "non-gaussian":
      return { patience: 3, fits: 2e6 / rowCount };
    case "categorical":
      return { patience: 6, fits: Math.min(14_000, 1.4e8 / rowCount) };
    case "location-scale":
      return { patience: 3, fits: 2e5 / rowCount };
  }
}

/** On a small table a kick often comes straight back, so fresh starts help; on a large one they are too far behind. */
const MAX_RESTART_SIZE = 40;
const MAX_RESTARTS = 60;
/** Restarts end once this many in a row have met no family that was not already fitted. */
const MAX_STALE_RESTARTS = 10;
/** Rounds end at this multiple of the patience, as real data can yield crumbs for a long time. */
const MAX_ROUNDS_PER_PATIENCE = 5;

/** Moves each node to its best place until no move helps. */
async function descend(ordering: Ordering, random: Random, control: Control): Promise<void> {
  const { penalty, tolerance } = ordering.cache.score;
  let moves = 0;
  do {
    ordering.mark();
    for (const node of random.permutation(ordering.size)) ordering.wake(node);
    while (!control.shouldStop() && ordering.settleNext(FIRST_REACH * penalty)) {
      ordering.trimCache();
      moves++;
      if (control.due) await control.proceed("search moves", moves);
    }
  } while (ordering.change < -tolerance);
  ordering.clearQueue();
}

/** Rounds of kicks, each at the nodes that have not yet used up their patience. */
async function iterate(
  ordering: Ordering,
  pool: LanePool,
  patience: number,
  random: Random,
  control: Control,
): Promise<Solution> {
  const { size } = ordering, failures = new Int32Array(size);
  let solution = ordering.solution();
  for (
    let round = 0;
    round < MAX_ROUNDS_PER_PATIENCE * patience && !control.shouldStop();
    round++
  ) {
    // A node with more parents has more edges to turn.
    const allowance = (node: number): number =>
      patience * Math.min(3, Math.max(1, solution.parents[node].length / 2));
    const active = random.permutation(size).filter((node) => failures[node]++ < allowance(node));
    if (active.length === 0) break;
    const laneCount = size < MIN_PARALLEL_SIZE ? 1 : 2 * Math.ceil(active.length / (2 * LANE_SIZE));
    const outcomes = await pool.run(
      range(laneCount).map((lane) => ({
        start: solution,
        nodes: active.filter((_, index) => index % laneCount === lane),
        seed: random.seed(),
        round,
      })),
      control,
    );
    solution = mergeSolutions(ordering, solution, outcomes.map(({ end }) => end));
    const improved = new Set(outcomes.flatMap((outcome) => outcome.improved));
    const children = improved.size > 0 ? childrenOf(solution.parents) : [];
    for (const node of improved) {
      for (const near of [node, ...solution.parents[node], ...children[node]]) failures[near] = 0;
    }
  }
  return solution;
}

/** Iterated local search over orders: a descent by best moves, then local kicks until none helps. */
export async function searchOrders(
  problem: Problem,
  recipe: Recipe,
  { patience, restarts, maxParents }: Effort,
  start?: Solution,
): Promise<Found> {
  const { size, constraints, control } = problem, random = new Random(problem.seed, "search");
  const score = await buildScore(recipe), rules = new Rules(size, constraints, maxParents);
  const threads = size < MIN_PARALLEL_SIZE
    ? 1
    : Math.min(problem.threads, Math.ceil(size / LANE_SIZE));
  const ordering = new Ordering(score, rules, threads),
    defaults = defaultEffort(recipe.name, problem.rowCount);
  const pool = new LanePool(ordering, { recipe, constraints, maxParents, threads });
  try {
    const familyCost = (node: number, parents: readonly number[]): number =>
      ordering.cache.cost(ordering.cache.find(node, parents));
    const climb = async (
      first: Solution,
      kicks = patience ?? defaults.patience,
    ): Promise<Found> => {
      let solution = await ordering.loadGradually(first, control);
      if (!control.shouldStop()) {
        await descend(ordering, random, control);
        solution = await iterate(ordering, pool, kicks, random, control);
      }
      const cost = sum(solution.parents.map((parents, node) => familyCost(node, parents)));
      return { ...solution, cost, score, familyCost };
    };
    const fromOrder = (order: readonly number[]): Solution => ({
      order: rules.conform(order),
      parents: rules.required,
    });
    let best = await climb(start ?? fromOrder(startOrder(problem.correlation())));
    let stale = 0;
    const mayRestart = (done: number): boolean =>
      restarts !== null
        ? done < restarts
        : size <= MAX_RESTART_SIZE && done < MAX_RESTARTS && stale < MAX_STALE_RESTARTS &&
          ordering.cache.fits < defaults.fits;
    for (let done = 0; mayRestart(done) && !control.shouldStop(); done++) {
      const { fits } = ordering.cache;
      const found = await climb(fromOrder(random.permutation(size)), 1);
      stale = ordering.cache.fits > fits ? 0 : stale + 1;
      if (found.cost < best.cost - score.tolerance) {
        best = control.shouldStop() ? found : await climb(found);
      }
    }
    return best;
  } finally {
    pool.close();
  }
}
