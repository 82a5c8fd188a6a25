/**
 * Tests one variable against each of a list of others, given a set of those others that grows and
 * shrinks like a stack. Sets with a common beginning share its work. Others go by their place.
 */
export interface Conditioner {
  /** Adds a variable to the condition; false, changing nothing, if no test could use the result. */
  push(place: number): boolean;
  pop(): void;
  isIndependent(place: number): boolean;
}

/** A conditional independence test at a fixed level. */
export interface IndependenceTest {
  /** About how many nanoseconds one test takes; it sets the default depth, so it is a constant. */
  readonly effort: number;
  /** Prepares tests of `node` with conditions of up to `depth` of `others`. */
  open(node: number, others: readonly number[], depth: number): Conditioner;
}
