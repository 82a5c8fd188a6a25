// AssemblyScript. `deno task build:kernels` compiles it to ../products_wasm.ts.

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function addTo(cell: usize, first: v128, second: v128): void {
  store<f64>(cell, load<f64>(cell) + total(first));
  store<f64>(cell, load<f64>(cell, 8) + total(second), 8);
}

/**
 * out[i][j] += a[i] . b[j] for packed vectors of an even `length`. The counts are multiples of 4.
 * Each sum is taken in the same order wherever its vectors stand, so reordering them changes no bit.
 */
export function addInnerProducts(
  a: usize,
  aCount: i32,
  b: usize,
  bCount: i32,
  length: i32,
  out: usize,
  lowerOnly: bool,
): void {
  const stride = (length as usize) << 3;
  const outStride = (bCount as usize) << 3;
  for (let i = 0; i < aCount; i += 4) {
    const end = lowerOnly ? i + 4 : bCount;
    for (let j = 0; j < end; j += 2) {
      let s00 = f64x2.splat(0), s01 = s00, s10 = s00, s11 = s00;
      let s20 = s00, s21 = s00, s30 = s00, s31 = s00;
      let left = a + (i as usize) * stride, right = b + (j as usize) * stride;
      const last = left + stride;
      for (; left < last; left += 16, right += 16) {
        const b0 = v128.load(right), b1 = v128.load(right + stride);
        const a0 = v128.load(left);
        s00 = f64x2.add(s00, f64x2.mul(a0, b0));
        s01 = f64x2.add(s01, f64x2.mul(a0, b1));
        const a1 = v128.load(left + stride);
        s10 = f64x2.add(s10, f64x2.mul(a1, b0));
        s11 = f64x2.add(s11, f64x2.mul(a1, b1));
        const a2 = v128.load(left + 2 * stride);
        s20 = f64x2.add(s20, f64x2.mul(a2, b0));
        s21 = f64x2.add(s21, f64x2.mul(a2, b1));
        const a3 = v128.load(left + 3 * stride);
        s30 = f64x2.add(s30, f64x2.mul(a3, b0));
        s31 = f64x2.add(s31, f64x2.mul(a3, b1));
      }
      const cell = out + (i as usize) * outStride + ((j as usize) << 3);
      addTo(cell, s00, s01);
      addTo(cell + outStride, s10, s11);
      addTo(cell + 2 * outStride, s20, s21);
      addTo(cell + 3 * outStride, s30, s31);
    }
  }
}
