import { checkNumber, InputError } from "../base/errors.ts";
import { checkLogWeights } from "../permutation/plackett_luce/checks.ts";

/** Terms below this share of the largest cannot change a sum of doubles. */
const NEGLIGIBLE = 1e-18;

const logFactorials = [0];

/** ln(n!) for a whole number n. */
export function logFactorial(n: number): number {
  for (let i = logFactorials.length; i <= n; i++) {
    logFactorials.push(logFactorials[i - 1] + Math.log(i));
  }
  return logFactorials[n];
}

/** The likely counts of one colour: `shares[x]` for x from `low` to `high`, which sum to `total`. */
interface Window {
  readonly peak: number;
  readonly low: number;
  readonly high: number;
  readonly total: number;
}

/**
 * Fisher's non-central hypergeometric law as a chain of exact conditionals, one colour at a time.
 *
 * `tails[k][r]` is the log-weight of all ways to draw r marbles from colours k and later. It is a
 * convolution of log-concave sequences, so its terms have one peak. Walking outwards from the peak
 * by ratios needs no exponentials, cannot overflow and can stop early.
 */
export class UrnTable {
  readonly colours: number;
  readonly draws: number;
  /** The logarithm of the normalising constant. */
  readonly logNormaliser: number;
  readonly #logWeights: ArrayLike<number>;
  /** A colour of weight zero counts as having no marbles. */
  readonly #capacities: number[];
  /** ln C(capacity, x) for each colour. */
  readonly #logChoices: Float64Array[] = [];
  readonly #tails: Float64Array[] = [];
  /** `[k][r]` is weight k times tail(k + 1, r - 1) / tail(k + 1, r). */
  readonly #odds: Float64Array[] = [];
  readonly #shares: Float64Array;

  constructor(logWeights: ArrayLike<number>, capacities: ArrayLike<number>, draws: number) {
    checkLogWeights(logWeights);
    this.colours = checkNumber("The number of weights", logWeights.length, { min: 1 });
    this.draws = checkNumber("draws", draws, { integer: true, min: 0 });
    if (capacities.length !== this.colours) {
      throw new InputError(
        `Cannot match ${capacities.length} capacities to ${this.colours} weights.`,
      );
    }
    this.#logWeights = logWeights;
    this.#capacities = Array.from(capacities, (capacity, k) => {
      checkNumber("A capacity", capacity, { integer: true, min: 0 });
      return logWeights[k] === -Infinity ? 0 : capacity;
    });
    const marbles = this.#capacities.reduce((a, b) => a + b);
    if (marbles < draws) {
      throw new InputError(
        `Cannot draw ${draws} from an urn of ${marbles} with a weight above zero.`,
      );
    }
    this.#shares = new Float64Array(draws + 1);
    this.#tails[this.colours] = Float64Array.of(0);
    for (let k = this.colours - 1; k >= 0; k--) this.#addColour(k);
    this.logNormaliser = this.#tails[0][draws];
  }

  #addColour(k: number): void {
    const capacity = this.#capacities[k], next = this.#tails[k + 1];
    const choices = this.#logChoices[k] = new Float64Array(Math.min(capacity, this.draws) + 1);
    for (let x = 1; x < choices.length; x++) {
      choices[x] = choices[x - 1] + Math.log((capacity - x + 1) / x);
    }
    const odds = this.#odds[k] = new Float64Array(next.length);
    for (let r = 1; r < next.length; r++) {
      odds[r] = Math.exp(this.#logWeights[k] + next[r - 1] - next[r]);
    }
    const tail = this.#tails[k] = new Float64Array(
      Math.min(this.draws + 1, next.length + capacity),
    );
    for (let r = k === 0 ? this.draws : 0, guess = 0; r < tail.length; r++) {
      const { peak, total } = this.#window(k, r, guess);
      tail[r] = this.logit(k, r, guess = peak) + Math.log(total);
    }
  }

  /** The most that colours k and later can supply. */
  room(k: number): number {
    return this.#tails[k].length - 1;
  }

  /** The least count of colour k when `remaining` marbles are still to be drawn. */
  least(k: number, remaining: number): number {
    return Math.max(0, remaining - this.room(k + 1));
  }

  /** The greatest such count. */
  most(k: number, remaining: number): number {
    return Math.min(remaining, this.#capacities[k]);
  }

  /** ln(C(capacity, count) weight^count). */
  logTerm(k: number, count: number): number {
    if (count > this.#capacities[k]) return -Infinity;
    return count === 0 ? 0 : this.#logChoices[k][count] + count * this.#logWeights[k];
  }

  /** The unnormalised log-probability of a possible `count` of colour k. */
  logit(k: number, remaining: number, count: number): number {
    return this.logTerm(k, count) + this.#tails[k + 1][remaining - count];
  }

  /** Fills `shares`. The peak must not lie below `guess`. */
  #window(k: number, r: number, guess: number): Window {
    const least = this.least(k, r), most = this.most(k, r), shares = this.#shares;
    const capacity = this.#capacities[k], odds = this.#odds[k];
    let peak = Math.max(least, guess);
    while (peak < most && (capacity - peak) * odds[r - peak] > peak + 1) peak++;
    let total = shares[peak] = 1, low = peak, high = peak;
    for (let share = 1; high < most && share > NEGLIGIBLE; high++) {
      total += shares[high + 1] = share *= (capacity - high) * odds[r - high] / (high + 1);
    }
    for (let share = 1; low > least && share > NEGLIGIBLE; low--) {
      total += shares[low - 1] = share *= low / ((capacity - low + 1) * odds[r - low + 1]);
    }
    return { peak, low, high, total };
  }

  /** The count of colour k at the quantile `share` of its conditional law. */
  quantile(k: number, remaining: number, share: number): number {
    const { low, high, total } = this.#window(k, remaining, 0);
    let rest = share * total, count = low;
    while (count < high && (rest -= this.#shares[count]) > 0) count++;
    return count;
  }

  /** Zeros in the shape of `tails`, to collect a gradient in. */
  newTailGradient(): Float64Array[] {
    return this.#tails.map(({ length }) => new Float64Array(length));
  }

  /** The gradient of the log-weights, given that of `tails`, which is used up. */
  backpropagate(tailGradient: Float64Array[]): Float64Array {
    const gradient = new Float64Array(this.colours), shares = this.#shares;
    for (let k = 0; k < this.colours; k++) {
      const own = tailGradient[k], next = tailGradient[k + 1];
      for (let r = 0, guess = 0; r < own.length; r++) {
        if (own[r] === 0) continue;
        const { peak, low, high, total } = this.#window(k, r, guess), scale = own[r] / total;
        let moment = 0;
        for (let x = low; x <= high; x++) {
          moment += x * shares[x];
          next[r - x] += scale * shares[x];
        }
        gradient[k] += scale * moment;
        guess = peak;
      }
    }
    return gradient;
  }

  /** The expected counts, which are the gradient of the log-normaliser. */
  mean(): Float64Array {
    const seed = this.newTailGradient();
    seed[0][this.draws] = 1;
    return this.backpropagate(seed);
  }
}
