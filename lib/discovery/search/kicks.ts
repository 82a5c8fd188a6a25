import type { Control } from "../../base/control.ts";
import { Random } from "../../numeric/random.ts";
import type { Ordering, Solution } from "./ordering.ts";

/** After a kick, a slide gives up once it is this many edge penalties above its best. */
const REACH = 3;
/** A smaller gain, in edge penalties, is kept but earns its neighbourhood no further kicks. */
const NOTABLE_GAIN = 0.25;

/** A share of one round of kicks. Its outcome depends on nothing else. */
export interface Lane {
  readonly start: Solution;
  readonly nodes: readonly number[];
  readonly seed: number;
  readonly round: number;
}

/** Where a lane's kicks led. */
export interface LaneOutcome {
  readonly end: Solution;
  /** The nodes whose parents changed in a kick that lowered the cost notably. */
  readonly improved: readonly number[];
}

/** Puts `node` just before `parent`, taking along its ancestors between the two, so that only their edge turns. */
function tuck(ordering: Ordering, node: number, parent: number): void {
  const { position, cache, families } = ordering, carried = new Set([node]);
  for (const member of carried) {
    for (const ancestor of cache.parents(families[member])) {
      if (position[ancestor] > position[parent]) carried.add(ancestor);
    }
  }
  for (const member of [...carried].sort((a, b) => position[a] - position[b])) {
    if (position[member] > position[parent]) ordering.move(member, position[parent]);
  }
}

/** Turns round one edge into `node`: gently by a tuck, or by sending the parent anywhere behind it. */
function kick(ordering: Ordering, node: number, random: Random): void {
  const { cache, position, size } = ordering, family = ordering.families[node];
  if (cache.parentCount(family) === 0) return;
  const parent = cache.parent(family, random.integer(cache.parentCount(family)));
  if (random.sign() > 0) tuck(ordering, node, parent);
  else ordering.move(parent, position[node] + random.integer(size - position[node]));
}

/**
 * Kicks each node of the lane in turn and lets the disturbed nodes settle. A kick is undone if it
 * ends worse, and kept if it ties, so that the search wanders through Markov equivalent graphs.
 */
export async function runLane(
  ordering: Ordering,
  { start, nodes, seed, round }: Lane,
  control: Control,
): Promise<LaneOutcome> {
  const random = new Random(seed), { penalty, tolerance } = ordering.cache.score;
  const improved: number[] = [];
  ordering.load(start);
  for (const node of nodes) {
    if (control.due) await control.proceed("search rounds", round);
    if (control.shouldStop()) break;
    ordering.trimCache();
    ordering.mark();
    kick(ordering, node, random);
    while (ordering.settleNext(REACH * penalty)) {
      const isBack = Math.abs(ordering.change) < tolerance && ordering.changedNodes().length === 0;
      if (isBack || control.shouldStop()) ordering.clearQueue();
    }
    if (!(ordering.change <= tolerance)) ordering.rewind();
    else if (ordering.change < -NOTABLE_GAIN * penalty) improved.push(...ordering.changedNodes());
  }
  return { end: ordering.solution(), improved };
}
