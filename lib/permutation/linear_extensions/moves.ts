/** Markov moves on an order. Each one leaves the priority-aware law unchanged. */
import type { Random } from "../../numeric/random.ts";
import type { SwapState } from "./swap_state.ts";

/** Wide enough for the index of any player. */
const INDEX_BITS = 2 ** 24 - 1;

/** Metropolis swaps of neighbours. Half the steps stay put, or the chain could be periodic. */
export function lazySwaps(state: SwapState, steps: number, random: Random): void {
  const pairs = state.order.length - 1;
  for (let step = 0; step < steps; step++) {
    const place = random.integer(2 * pairs);
    if (place >= pairs) continue;
    const ratio = state.swapRatio(place);
    if (ratio >= 1 || (ratio > 0 && random.uniform() < ratio)) state.swap(place);
  }
}

/** How many places are open to a player while the others keep their order. */
function roomOf({ law, cellOf, closer, position, order }: SwapState, player: number): number {
  const cell = cellOf[player];
  let latest = -1;
  for (const parent of law.parents[cell]) {
    for (const other of law.cells[parent]) latest = Math.max(latest, position[other]);
  }
  return (closer[cell] < 0 ? order.length : position[closer[cell]]) - latest - 1;
}

/**
 * Swaps with momentum: one player keeps its direction, and turns only where a swap is refused.
 * It crosses d places in about d steps, where undirected swaps need d².
 */
export function slide(state: SwapState, player: number, random: Random): void {
  const pairs = state.order.length - 1, room = roomOf(state, player);
  if (room < 2) return;
  let place = state.position[player], direction = random.sign();
  // One uniform number serves for all the Metropolis tests up to the next refusal.
  let survival = 1, threshold = random.uniform();
  for (let steps = 1 + random.integer(room); steps > 0; steps--) {
    const pair = direction > 0 ? place : place - 1;
    survival *= pair < 0 || pair >= pairs ? 0 : Math.min(1, state.swapRatio(pair));
    if (survival > threshold) {
      state.swap(pair);
      place += direction;
    } else {
      direction = -direction;
      survival = 1;
      threshold = random.uniform();
    }
  }
}

/** Deals each set of twins out afresh over the places that it holds. */
export function shuffleTwins(
  state: SwapState,
  twins: readonly (readonly number[])[],
  random: Random,
): void {
  for (const members of twins) {
    const dealt = random.shuffle(members.slice());
    members.forEach((player, i) => state.order[state.position[player]] = dealt[i]);
  }
  state.refresh();
}

/**
 * The players by falling time, but for near ties. Each index rides in the low bits of its time, so
 * the fast native sort applies, and leaves little for an exact sort to do.
 */
function roughlyByTime(time: Float64Array): number[] {
  const keys = time.slice(), words = new Int32Array(keys.buffer), players: number[] = [];
  for (let player = 0; player < keys.length; player++) {
    words[2 * player] = words[2 * player] & ~INDEX_BITS | player;
  }
  new BigInt64Array(keys.buffer).sort();
  for (let at = keys.length - 1; at >= 0; at--) players.push(words[2 * at] & INDEX_BITS);
  return players;
}

/**
 * Offers every player that closes no cell a new place, all in one pass.
 *
 * Read backwards, the order is a race: a player on the frontier leaves at the rate of its weight.
 * Given the times at which the closers leave, the others' times are independent truncated
 * exponentials, but for a factor (r + j)! / r! at each closer that frees j players while r stay on
 * the frontier. So the exponential is the proposal, and that factor decides its acceptance.
 */
export function redrawBetweenClosers(state: SwapState, random: Random): void {
  const { law, order, closer, closedSize } = state, size = order.length;
  // Closer number c has slot 2c + 1; the players just before it have slot 2c.
  const time = new Float64Array(size), slot = new Int32Array(size);
  const closers: number[] = [], staying: number[] = [];
  for (let place = size - 1, clock = 0; place >= 0; place--) {
    time[order[place]] = clock += random.exponential() / state.frontierWeight[place + 1];
  }
  order.forEach((player, place) => {
    slot[player] = 2 * closers.length;
    if (closedSize[player] === 0) return;
    slot[player]++;
    closers.push(player);
    staying.push(state.frontierSize[place + 1] - 1);
  });

  law.cells.forEach((members, cell) => {
    // Between these closers a member neither breaks a rule nor becomes a closer itself.
    const low = law.parents[cell].reduce(
      (most, parent) => Math.max(most, (slot[closer[parent]] + 1) >> 1),
      0,
    );
    const high = closer[cell] < 0 ? closers.length : slot[closer[cell]] >> 1;
    const start = high < closers.length ? time[closers[high]] : 0;
    const span = low > 0 ? time[closers[low - 1]] - start : Infinity;
    for (const player of members) {
      if (closedSize[player] > 0) continue;
      const rate = law.weights[player], from = slot[player] >> 1;
      const proposed = start -
        Math.log1p(random.uniform() * (span === Infinity ? -1 : Math.expm1(-rate * span))) / rate;
      let to = from, ratio = 1;
      for (; to > low && proposed > time[closers[to - 1]]; to--) {
        ratio *= 1 + closedSize[closers[to - 1]] / (staying[to - 1] + 1);
      }
      for (; to < high && proposed < time[closers[to]]; to++) {
        ratio *= staying[to] / (staying[to] + closedSize[closers[to]]);
      }
      if (ratio < 1 && random.uniform() >= ratio) continue;
      for (let passed = to; passed < from; passed++) staying[passed]++;
      for (let passed = from; passed < to; passed++) staying[passed]--;
      time[player] = proposed;
      slot[player] = 2 * to;
    }
  });
  order.set(roughlyByTime(time).sort((a, b) => slot[a] - slot[b] || time[b] - time[a]));
  state.refresh();
}
