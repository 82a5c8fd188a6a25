/**
 * Sampling without replacement is a race: each item rings after an exponential time whose rate is
 * its weight. With rates measured against the total weight outside a set, write F(T) for the chance
 * that all of T ring before the outside does. F(S) is the probability of the set S, and F(S \ C)
 * that of S \ C on the domain without C.
 */
export interface Race {
  /** ln F(S). */
  readonly logProbability: number;
  /** ln F(S without i and j) / F(S); with i = j, one item is left out. */
  logGain(i: number, j: number): number;
}
