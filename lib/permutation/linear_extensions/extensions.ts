import { InputError } from "../../base/errors.ts";
import { Random } from "../../numeric/random.ts";
import { downSetLattice, type Lattice } from "./down_sets.ts";
import { type OrderLaw, orderLaw, type Priorities, twinsOf } from "./order_law.ts";
import { type Players, Roster } from "./roster.ts";
import { samplerOf, type SamplerOptions } from "./sampler.ts";

const MOST_DOWN_SETS = 500_000;

/** An order of the players, by index, with its chance. */
export interface LinearExtension {
  /** The players from first to last. */
  readonly order: readonly number[];
  /** Its probability under the priority-aware law. */
  readonly probability: number;
}

function lawOf(players: Players, priorities: Priorities): OrderLaw {
  return orderLaw(new Roster(players, priorities.groups), priorities);
}

function wholeLattice(law: OrderLaw, kinds?: number[][]): Lattice {
  const lattice = downSetLattice(law, MOST_DOWN_SETS, kinds);
  if (lattice) return lattice;
  throw new InputError(
    `This precedence has more than ${MOST_DOWN_SETS} down-sets, too many to list. Sample instead.`,
  );
}

/**
 * The number of orders that obey the precedence.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const precedence = [{ from: "a", to: ["b", "c"] }];
 * strictEqual(countLinearExtensions(["a", "b", "c", "d"], { precedence }), 8n);
 * ```
 */
export function countLinearExtensions(players: Players, priorities: Priorities = {}): bigint {
  const law = lawOf(players, { ...priorities, weights: undefined });
  const lattice = wholeLattice(law, twinsOf(law)), counts = lattice.map(() => 1n);
  for (let set = lattice.length - 2; set >= 0; set--) {
    counts[set] = lattice[set].reduce(
      (total, { choices, rest }) => total + BigInt(choices) * counts[rest],
      0n,
    );
  }
  return counts[0];
}

/** The number of sets that can open an order, the empty and the full one included. */
export function countDownSets(players: Players, priorities: Priorities = {}): number {
  return wholeLattice(lawOf(players, priorities)).length;
}

/** Every order that obeys the precedence, with its probability. */
export function* linearExtensions(
  players: Players,
  priorities: Priorities = {},
): Generator<LinearExtension, void> {
  const lattice = wholeLattice(lawOf(players, priorities));
  const pending = [{ set: 0, order: [] as number[], probability: 1 }];
  while (pending.length > 0) {
    const { set, order, probability } = pending.pop()!;
    if (lattice[set].length === 0) yield { order, probability };
    for (const { kind, rest, probability: chance } of lattice[set]) {
      pending.push({ set: rest, order: [kind, ...order], probability: probability * chance });
    }
  }
}

/**
 * An endless stream of random orders that obey the precedence. Where it takes a Markov chain,
 * successive orders are correlated.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const orders = sampleLinearExtensions(50, { precedence: [{ from: 7, to: 3 }], seed: 1 });
 * for (const order of orders.take(10)) ok(order.indexOf(7) < order.indexOf(3));
 * ```
 */
export function* sampleLinearExtensions(
  players: Players,
  options: Priorities & SamplerOptions = {},
): Generator<number[], never> {
  const { source, burnIn, thinning } = samplerOf(lawOf(players, options), options);
  const stream = source.open(new Random(options.seed), 0);
  stream.advance(burnIn);
  for (;;) {
    stream.advance(thinning);
    yield Array.from(stream.draw());
  }
}
