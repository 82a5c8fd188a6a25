// AssemblyScript. `deno task build:kernels` compiles it to ../popcount_wasm.ts.

function addCounts(cell: usize, a: i64, b: i64, c: i64, d: i64): void {
  store<i32>(cell, load<i32>(cell) + (a as i32));
  store<i32>(cell, load<i32>(cell, 4) + (b as i32), 4);
  store<i32>(cell, load<i32>(cell, 8) + (c as i32), 8);
  store<i32>(cell, load<i32>(cell, 12) + (d as i32), 12);
}

/**
 * out[i][j] += the size of the intersection of bit sets i and j, for j <= i at least. There are
 * `count` sets, a multiple of 4, of `words` 64-bit words; each four are interleaved word by word.
 */
export function addIntersections(bits: usize, count: i32, words: i32, out: usize): void {
  const blockBytes = (words as usize) << 5;
  for (let i = 0; i < count; i++) {
    const first = bits + ((i >> 2) as usize) * blockBytes + (((i & 3) as usize) << 3);
    const last = first + blockBytes;
    let others = bits, cell = out + (((i * count) as usize) << 2);
    for (let j = 0; j <= i; j += 4, cell += 16) {
      let a: i64 = 0, b: i64 = 0, c: i64 = 0, d: i64 = 0;
      for (let own = first; own < last; own += 32, others += 32) {
        const word = load<i64>(own);
        a += popcnt<i64>(word & load<i64>(others));
        b += popcnt<i64>(word & load<i64>(others, 8));
        c += popcnt<i64>(word & load<i64>(others, 16));
        d += popcnt<i64>(word & load<i64>(others, 24));
      }
      addCounts(cell, a, b, c, d);
    }
  }
}

/** Copies the lower triangle of a square of 32-bit integers onto the upper, in 4 x 4 blocks. */
export function mirror(out: usize, count: i32): void {
  const stride = (count as usize) << 2;
  for (let i = 0; i < count; i += 4) {
    for (let j = 0; j < i; j += 4) {
      const from = out + (i as usize) * stride + ((j as usize) << 2);
      const to = out + (j as usize) * stride + ((i as usize) << 2);
      const r0 = v128.load(from), r1 = v128.load(from + stride);
      const r2 = v128.load(from + 2 * stride), r3 = v128.load(from + 3 * stride);
      const low01 = i32x4.shuffle(r0, r1, 0, 4, 1, 5), high01 = i32x4.shuffle(r0, r1, 2, 6, 3, 7);
      const low23 = i32x4.shuffle(r2, r3, 0, 4, 1, 5), high23 = i32x4.shuffle(r2, r3, 2, 6, 3, 7);
      v128.store(to, i32x4.shuffle(low01, low23, 0, 1, 4, 5));
      v128.store(to + stride, i32x4.shuffle(low01, low23, 2, 3, 6, 7));
      v128.store(to + 2 * stride, i32x4.shuffle(high01, high23, 0, 1, 4, 5));
      v128.store(to + 3 * stride, i32x4.shuffle(high01, high23, 2, 3, 6, 7));
    }
  }
}
