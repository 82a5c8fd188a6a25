import { checkNumber } from "../../base/errors.ts";
import { argSort, dot } from "../../numeric/arrays.ts";
import { rowViews } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import type { DataGameOptions, Problem } from "./features.ts";

/** Options of the nearest-neighbour valuations. */
export interface KnnOptions extends DataGameOptions {
  /** How many neighbours vote. Default 5. */
  readonly neighbours?: number;
}

const TESTS_PER_BLOCK = 256;

/** The checked number of neighbours. */
export function neighbourCount({ neighbours = 5 }: KnnOptions): number {
  return checkNumber("neighbours", neighbours, { integer: true, min: 1 });
}

/** For each test row in turn, the training rows from nearest to farthest; ties go by row. */
export function* rankedNeighbours({ train, test }: Problem): Generator<number[], void> {
  const halfNorms = train.map((row) => dot(row, row) / 2);
  for (let first = 0; first < test.length; first += TESTS_PER_BLOCK) {
    const products = innerProducts(test.slice(first, first + TESTS_PER_BLOCK), train);
    for (const row of rowViews(products)) {
      yield argSort(row.map((product, player) => halfNorms[player] - product));
    }
  }
}
