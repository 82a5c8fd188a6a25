/** Who is how near to each test row, laid out for {@linkcode Votes}. */
export interface NeighbourIndex {
  readonly players: number;
  readonly neighbours: number;
  readonly classes: number;
  readonly trainClass: Int32Array;
  readonly testClass: Int32Array;
  /** The class of the training row at `test * players + rank`. */
  readonly classAt: Uint16Array;
  /** For each player, `rank << testBits | test` for every test row, in rising order. */
  readonly standings: Int32Array;
  readonly testBits: number;
}

/**
 * The votes of the nearest members of a growing coalition, on every test row.
 *
 * The t-th arrival displaces a neighbour on only about k / t of the test rows. It finds those at
 * the front of its standings, and each costs a constant, so an order takes O(tests · k · log n).
 */
export class Votes {
  readonly #index: NeighbourIndex;
  /** For each test row, one bit per rank, set where that row has ever voted. */
  readonly #voters: Int32Array;
  readonly #words: number;
  /** For each test row, the rank of its farthest voter. */
  readonly #farthest: Int32Array;
  readonly #tally: Int32Array;
  /** For each test row, how many classes have 0, 1, ..., k votes, and the highest tally. */
  readonly #classesWith: Int32Array;
  readonly #top: Int32Array;
  readonly #credit: Float64Array;
  readonly #hits: Int32Array;
  /** No test row has a voter beyond this rank. */
  #horizon = 0;
  #scannedSinceHorizon = 0;
  #size = 0;
  #correct = 0;

  constructor(index: NeighbourIndex) {
    const { players, neighbours, classes, testClass: { length: tests } } = index;
    this.#index = index;
    this.#words = Math.ceil(players / 32);
    this.#voters = new Int32Array(tests * this.#words);
    this.#farthest = new Int32Array(tests);
    this.#tally = new Int32Array(tests * classes);
    this.#classesWith = new Int32Array(tests * (neighbours + 1));
    this.#top = new Int32Array(tests);
    this.#credit = new Float64Array(tests);
    this.#hits = new Int32Array(tests);
  }

  /** The share of test rows voted right. A tie among m classes that include the right one is 1/m. */
  get accuracy(): number {
    return this.#correct / this.#credit.length;
  }

  add(player: number): void {
    if (this.#size++ < this.#index.neighbours) this.#join(player);
    else this.#displace(player, this.#findHits(player));
  }

  /** Until there are k members, everyone votes everywhere. */
  #join(player: number): void {
    const { standings, testBits, trainClass, players } = this.#index, tests = this.#top.length;
    const farthest = this.#farthest, mask = (1 << testBits) - 1;
    for (let at = player * tests, end = at + tests; at < end; at++) {
      const test = standings[at] & mask, rank = standings[at] >> testBits;
      this.#voters[test * this.#words + (rank >> 5)] |= 1 << rank;
      farthest[test] = Math.max(farthest[test], rank);
      this.#recount(test, trainClass[player], -1);
    }
    this.#horizon = players;
  }

  /** Collects the standings in which the player is nearer than the farthest voter. */
  #findHits(player: number): number {
    const { standings, testBits } = this.#index, farthest = this.#farthest, hits = this.#hits;
    const tests = farthest.length, mask = (1 << testBits) - 1, beyond = this.#horizon << testBits;
    const start = player * tests, end = start + tests;
    let count = 0, at = start;
    for (; at < end && standings[at] < beyond; at++) {
      const standing = standings[at];
      hits[count] = standing;
      count += ((standing >> testBits) - farthest[standing & mask]) >>> 31;
    }
    if ((this.#scannedSinceHorizon += at - start) > 8 * tests) {
      let horizon = 0;
      for (let test = 0; test < tests; test++) {
        if (farthest[test] > horizon) horizon = farthest[test];
      }
      this.#horizon = horizon;
      this.#scannedSinceHorizon = 0;
    }
    return count;
  }

  #displace(player: number, hitCount: number): void {
    const { testBits, trainClass, classAt, players } = this.#index, mask = (1 << testBits) - 1;
    const voters = this.#voters, farthest = this.#farthest, hits = this.#hits, words = this.#words;
    const gained = trainClass[player];
    for (let hit = 0; hit < hitCount; hit++) {
      const test = hits[hit] & mask, rank = hits[hit] >> testBits, base = test * words;
      const leaving = farthest[test];
      voters[base + (rank >> 5)] |= 1 << rank;
      let word = leaving >> 5, bits = voters[base + word] & ~(-1 << leaving);
      while (bits === 0) bits = voters[base + --word];
      farthest[test] = 32 * word + 31 - Math.clz32(bits);
      this.#recount(test, gained, classAt[test * players + leaving]);
    }
  }

  /** Moves one vote from the class `lost` (-1 for none) to the class `gained`. */
  #recount(test: number, gained: number, lost: number): void {
    const { classes, neighbours, testClass } = this.#index;
    const tally = this.#tally, classesWith = this.#classesWith;
    const row = test * classes, levels = test * (neighbours + 1);
    let top = this.#top[test];
    if (lost >= 0) {
      const had = tally[row + lost]--;
      classesWith[levels + had]--;
      classesWith[levels + had - 1]++;
      top -= (classesWith[levels + top] - 1) >>> 31;
    }
    const has = ++tally[row + gained];
    classesWith[levels + has - 1]--;
    classesWith[levels + has]++;
    this.#top[test] = top += (top - has) >>> 31;
    const credit = ((top - tally[row + testClass[test]] - 1) >>> 31) / classesWith[levels + top];
    this.#correct += credit - this.#credit[test];
    this.#credit[test] = credit;
  }
}
