import { argSort, range } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import { chainSource, type OrderSource } from "./chain.ts";
import { parallelParts, seriesParts } from "./decompose.ts";
import { downSetLattice } from "./down_sets.ts";
import { type OrderLaw, restrict, twinsOf } from "./order_law.ts";

const MOST_DOWN_SETS = 20_000;
/** Keeps the recursion within the stack, whatever the DAG. */
const DEEPEST_SPLIT = 400;

function exactSource(draw: (random: Random) => ArrayLike<number>): OrderSource {
  return { independent: true, open: (random) => ({ advance() {}, draw: () => draw(random) }) };
}

/** Without edges the last player is drawn in proportion to weight, and so on backwards. */
function raceSource(weights: Float64Array): OrderSource {
  return exactSource((random) => argSort(weights.map((weight) => -random.exponential() / weight)));
}

/** Walks down the lattice of down-sets, if it is small once twins are counted as one. */
function latticeSource(law: OrderLaw): OrderSource | undefined {
  const twins = twinsOf(law), lattice = downSetLattice(law, MOST_DOWN_SETS, twins);
  if (!lattice) return undefined;
  const chances = lattice.map((removals) => removals.map(({ probability }) => probability));
  return exactSource((random) => {
    const waiting = twins.map((members) => random.shuffle(members.slice()));
    const order = new Int32Array(law.weights.length);
    for (let place = order.length - 1, set = 0; place >= 0; place--) {
      const { kind, rest } = lattice[set][random.categorical(chances[set])];
      order[place] = waiting[kind].pop()!;
      set = rest;
    }
    return order;
  });
}

/** Draws each part alone, then lays the parts end to end or riffles them together. */
function joinedSource(
  law: OrderLaw,
  split: readonly number[][],
  riffle: boolean,
  depth: number,
): OrderSource {
  const parts = split.map((cells) => restrict(law, cells));
  const sources = parts.map((part) => bestSource(part.law, depth + 1));
  return {
    independent: sources.every(({ independent }) => independent),
    open(random, index) {
      const streams = sources.map((source) => source.open(random, index));
      const turns = parts.flatMap(({ players }, part) => players.map(() => part));
      const order = new Int32Array(turns.length), taken = new Int32Array(parts.length);
      return {
        advance: (steps) => streams.forEach((stream) => stream.advance(steps)),
        draw() {
          const drawn = streams.map((stream) => stream.draw());
          if (riffle) random.shuffle(turns);
          taken.fill(0);
          for (let place = 0; place < turns.length; place++) {
            const part = turns[place];
            order[place] = parts[part].players[drawn[part][taken[part]++]];
          }
          return order;
        },
      };
    },
  };
}

/**
 * Exact draws for as much of the law as allows them, and a chain for the rest. Stages in series
 * are independent under any weights; unconnected parts only under equal ones.
 */
export function bestSource(law: OrderLaw, depth: number = 0): OrderSource {
  const { weights, parents } = law, isUniform = weights.every((weight) => weight === weights[0]);
  if (parents.every((family) => family.length === 0)) {
    const players = range(weights.length);
    return isUniform
      ? exactSource((random) => random.shuffle(players.slice()))
      : raceSource(weights);
  }
  if (depth < DEEPEST_SPLIT) {
    const stages = seriesParts(law);
    if (stages.length > 1) return joinedSource(law, stages, false, depth);
    const strands = isUniform ? parallelParts(law) : [];
    if (strands.length > 1) return joinedSource(law, strands, true, depth);
  }
  return latticeSource(law) ?? chainSource(law, false);
}
