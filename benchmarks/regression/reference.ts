const SIDE = 64;
const [LEFT, RIGHT, PRODUCT] = [0, 1, 2].map(() =>
  Float64Array.from({ length: SIDE * SIDE }, (_, i) => i % 7)
);
const KEYS = Int32Array.from({ length: 3000 }, (_, i) => Math.imul(i, 0x9e3779b1));

/**
 * The yardstick: arithmetic, branches and allocation, using nothing of Permuta's. Any change here
 * makes every recorded baseline meaningless.
 */
export function referenceWork(): number {
  PRODUCT.fill(0);
  for (let i = 0; i < SIDE; i++) {
    for (let k = 0; k < SIDE; k++) {
      const factor = LEFT[i * SIDE + k];
      for (let j = 0; j < SIDE; j++) PRODUCT[i * SIDE + j] += factor * RIGHT[k * SIDE + j];
    }
  }
  return PRODUCT[SIDE] +
    new Set(Array.from(KEYS).sort((a, b) => a - b).map((key) => key >> 22)).size;
}
