// AssemblyScript. `deno task build:kernels` compiles it to ../matmul_wasm.ts.

// A DEPTH x 8 panel of the right factor stays in the L1 cache, a HEIGHT x DEPTH block of the left in L2.
const DEPTH = 512;
const HEIGHT = 256;
// Scratch space, below the first tensor (see ../memory.ts).
const EDGE_TILE: usize = 4096;
const PANEL: usize = 8192;
const BLOCK: usize = 32768;

/** Writes the transpose of the `rows` x `columns` matrix at `from`. Strides are in bytes. */
export function transpose(
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  rows: i32,
  columns: i32,
): void {
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    let source = from + i * fromStride, target = to + (i << 2), j = 0;
    for (; j + 4 <= columns; j += 4, source += 16, target += 4 * toStride) {
      const r0 = v128.load(source), r1 = v128.load(source + fromStride);
      const r2 = v128.load(source + 2 * fromStride), r3 = v128.load(source + 3 * fromStride);
      const low01 = f32x4.shuffle(r0, r1, 0, 4, 1, 5), high01 = f32x4.shuffle(r0, r1, 2, 6, 3, 7);
      const low23 = f32x4.shuffle(r2, r3, 0, 4, 1, 5), high23 = f32x4.shuffle(r2, r3, 2, 6, 3, 7);
      v128.store(target, f64x2.shuffle(low01, low23, 0, 2));
      v128.store(target + toStride, f64x2.shuffle(low01, low23, 1, 3));
      v128.store(target + 2 * toStride, f64x2.shuffle(high01, high23, 0, 2));
      v128.store(target + 3 * toStride, f64x2.shuffle(high01, high23, 1, 3));
    }
    for (; j < columns; j++, source += 4, target += toStride) {
      for (let r = 0; r < 4; r++) store<f32>(target + (r << 2), load<f32>(source + r * fromStride));
    }
  }
  for (; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      store<f32>(to + j * toStride + (i << 2), load<f32>(from + i * fromStride + (j << 2)));
    }
  }
}

/** Copies up to 8 columns of the right factor to PANEL, padded with zeros. */
function packPanel(b: usize, stride: usize, transposed: bool, depth: i32, width: i32): void {
  const end = PANEL + (depth << 5);
  if (transposed) {
    if (width < 8) memory.fill(PANEL, 0, depth << 5);
    transpose(b, stride, PANEL, 32, width, depth);
    return;
  }
  const keepLow = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width));
  const keepHigh = i32x4.lt_s(i32x4(4, 5, 6, 7), i32x4.splat(width));
  for (let to = PANEL; to < end; to += 32, b += stride) {
    v128.store(to, v128.and(v128.load(b), keepLow));
    v128.store(to, v128.and(v128.load(b, 16), keepHigh), 16);
  }
}

/** A 4 x 8 tile: c = start + (rows a0..a3) PANEL. Address 0 holds zeros. */
function tile(
  a0: usize,
  a1: usize,
  a2: usize,
  a3: usize,
  depth: i32,
  start: usize,
  startStride: usize,
  c: usize,
  stride: usize,
): void {
  let s00 = f32x4.splat(0), s01 = s00, s10 = s00, s11 = s00;
  let s20 = s00, s21 = s00, s30 = s00, s31 = s00;
  let panel = PANEL;
  const pairsEnd = PANEL + ((depth & ~1) << 5);
  for (; panel < pairsEnd; panel += 64, a0 += 8, a1 += 8, a2 += 8, a3 += 8) {
    let low = v128.load(panel), high = v128.load(panel, 16), x = v128.load32_splat(a0);
    s00 = f32x4.relaxed_madd(x, low, s00);
    s01 = f32x4.relaxed_madd(x, high, s01);
    x = v128.load32_splat(a1);
    s10 = f32x4.relaxed_madd(x, low, s10);
    s11 = f32x4.relaxed_madd(x, high, s11);
    x = v128.load32_splat(a2);
    s20 = f32x4.relaxed_madd(x, low, s20);
    s21 = f32x4.relaxed_madd(x, high, s21);
    x = v128.load32_splat(a3);
    s30 = f32x4.relaxed_madd(x, low, s30);
    s31 = f32x4.relaxed_madd(x, high, s31);
    low = v128.load(panel, 32), high = v128.load(panel, 48), x = v128.load32_splat(a0, 4);
    s00 = f32x4.relaxed_madd(x, low, s00);
    s01 = f32x4.relaxed_madd(x, high, s01);
    x = v128.load32_splat(a1, 4);
    s10 = f32x4.relaxed_madd(x, low, s10);
    s11 = f32x4.relaxed_madd(x, high, s11);
    x = v128.load32_splat(a2, 4);
    s20 = f32x4.relaxed_madd(x, low, s20);
    s21 = f32x4.relaxed_madd(x, high, s21);
    x = v128.load32_splat(a3, 4);
    s30 = f32x4.relaxed_madd(x, low, s30);
    s31 = f32x4.relaxed_madd(x, high, s31);
  }
  if (depth & 1) {
    const low = v128.load(panel), high = v128.load(panel, 16);
    let x = v128.load32_splat(a0);
    s00 = f32x4.relaxed_madd(x, low, s00);
    s01 = f32x4.relaxed_madd(x, high, s01);
    x = v128.load32_splat(a1);
    s10 = f32x4.relaxed_madd(x, low, s10);
    s11 = f32x4.relaxed_madd(x, high, s11);
    x = v128.load32_splat(a2);
    s20 = f32x4.relaxed_madd(x, low, s20);
    s21 = f32x4.relaxed_madd(x, high, s21);
    x = v128.load32_splat(a3);
    s30 = f32x4.relaxed_madd(x, low, s30);
    s31 = f32x4.relaxed_madd(x, high, s31);
  }
  inline.always(storeRow(c, start, s00, s01));
  inline.always(storeRow(c + stride, start + startStride, s10, s11));
  inline.always(storeRow(c + 2 * stride, start + 2 * startStride, s20, s21));
  inline.always(storeRow(c + 3 * stride, start + 3 * startStride, s30, s31));
}

function storeRow(c: usize, start: usize, low: v128, high: v128): void {
  v128.store(c, f32x4.add(v128.load(start), low));
  v128.store(c, f32x4.add(v128.load(start, 16), high), 16);
}

function storeEdge(c: usize, start: usize, sums: usize, width: i32): void {
  for (; width >= 4; width -= 4, c += 16, start += 16, sums += 16) {
    v128.store(c, f32x4.add(v128.load(start), v128.load(sums)));
  }
  for (; width > 0; width--, c += 4, start += 4, sums += 4) {
    store<f32>(c, load<f32>(start) + load<f32>(sums));
  }
}

/** c = start + a PANEL, for `height` rows and `width` <= 8 columns. */
function multiplyPanel(
  a: usize,
  aStride: usize,
  height: i32,
  width: i32,
  depth: i32,
  start: usize,
  startStride: usize,
  c: usize,
  stride: usize,
): void {
  for (let rest = height; rest > 0; rest -= 4) {
    const a1 = rest > 1 ? a + aStride : a, a2 = rest > 2 ? a1 + aStride : a;
    const a3 = rest > 3 ? a2 + aStride : a;
    if (rest >= 4 && width >= 8) tile(a, a1, a2, a3, depth, start, startStride, c, stride);
    else {
      tile(a, a1, a2, a3, depth, 0, 0, EDGE_TILE, 32);
      for (let i = 0; i < min(rest, 4); i++) {
        inline.always(
          storeEdge(c + i * stride, start + i * startStride, EDGE_TILE + (i << 5), width),
        );
      }
    }
    a += 4 * aStride, start += 4 * startStride, c += 4 * stride;
  }
}

/** c[i] = start[i] + rows[i] . x, for `count` rows of length k. `startStep` may be zero. */
function innerProducts(
  rows: usize,
  x: usize,
  count: i32,
  k: i32,
  start: usize,
  startStep: usize,
  c: usize,
): void {
  const bytes: usize = k << 2, whole = bytes & ~31;
  for (let i = 0; i < count; i++, rows += bytes, start += startStep, c += 4) {
    let even = f32x4.splat(0), odd = even, j: usize = 0;
    for (; j < whole; j += 32) {
      even = f32x4.relaxed_madd(v128.load(rows + j), v128.load(x + j), even);
      odd = f32x4.relaxed_madd(v128.load(rows + j, 16), v128.load(x + j, 16), odd);
    }
    even = f32x4.add(even, odd);
    even = f32x4.add(even, f32x4.shuffle(even, even, 2, 3, 0, 1));
    let sum = f32x4.extract_lane(even, 0) + f32x4.extract_lane(even, 1);
    for (; j < bytes; j += 4) sum += load<f32>(rows + j) * load<f32>(x + j);
    store<f32>(c, load<f32>(start) + sum);
  }
}

/** c = start + the sum of x[i] rows[i], for k rows of length `count`. No `startStep`: no start. */
function weightedRows(
  rows: usize,
  x: usize,
  count: i32,
  k: i32,
  start: usize,
  startStep: usize,
  c: usize,
): void {
  const bytes: usize = count << 2, end = x + (k << 2);
  let j: usize = 0;
  for (; j + 64 <= bytes; j += 64) {
    let s0 = f32x4.splat(0), s1 = s0, s2 = s0, s3 = s0;
    for (let at = x, row = rows + j; at < end; at += 4, row += bytes) {
      const weight = v128.load32_splat(at);
      s0 = f32x4.relaxed_madd(weight, v128.load(row), s0);
      s1 = f32x4.relaxed_madd(weight, v128.load(row, 16), s1);
      s2 = f32x4.relaxed_madd(weight, v128.load(row, 32), s2);
      s3 = f32x4.relaxed_madd(weight, v128.load(row, 48), s3);
    }
    inline.always(storeRow(c + j, startStep ? start + j : 0, s0, s1));
    inline.always(storeRow(c + j + 32, startStep ? start + j + 32 : 0, s2, s3));
  }
  for (; j < bytes; j += 16) {
    let sum = f32x4.splat(0);
    for (let at = x, row = rows + j; at < end; at += 4, row += bytes) {
      sum = f32x4.relaxed_madd(v128.load32_splat(at), v128.load(row), sum);
    }
    v128.store(EDGE_TILE, sum);
    const width = min(4, count - ((j >> 2) as i32));
    inline.always(storeEdge(c + j, startStep ? start + j : 0, EDGE_TILE, width));
  }
}

/**
 * c = a b for an m x k and a k x n matrix, either of which may be stored transposed. The product is
 * added to c if `accumulate`, and otherwise to the row `bias`, if that is not null.
 */
export function multiply(
  a: usize,
  aTransposed: bool,
  b: usize,
  bTransposed: bool,
  c: usize,
  m: i32,
  n: i32,
  k: i32,
  accumulate: bool,
  bias: usize,
): void {
  // With a vector as one factor, a tile would be mostly padding.
  const origin = accumulate ? c : bias, step: usize = accumulate || (bias && m === 1) ? 4 : 0;
  if (m === 1) {
    if (bTransposed || n === 1) return innerProducts(b, a, n, k, origin, step, c);
    return weightedRows(b, a, n, k, origin, step, c);
  }
  if (n === 1 && !aTransposed) return innerProducts(a, b, m, k, origin, step, c);
  if (n === 1 && !bias) return weightedRows(a, b, m, k, origin, step, c);
  const stride: usize = n << 2, rowBytes: usize = k << 2;
  const depthStep = k > DEPTH ? (k - 1) / ((k - 1) / DEPTH + 1) + 1 : DEPTH;
  for (let from = 0; from < max(k, 1); from += depthStep) {
    const depth = min(depthStep, k - from), adds = accumulate || from > 0;
    for (let top = 0; top < m; top += HEIGHT) {
      const height = min(HEIGHT, m - top);
      let rows = a + top * rowBytes + (from << 2), aStride = rowBytes;
      if (aTransposed) {
        rows = BLOCK, aStride = (depth << 2) + 16;
        transpose(a + ((from * m + top) << 2), m << 2, rows, aStride, depth, height);
      }
      for (let left = 0; left < n; left += 8) {
        const width = min(8, n - left), target = c + top * stride + (left << 2);
        if (bTransposed) packPanel(b + left * rowBytes + (from << 2), rowBytes, true, depth, width);
        else packPanel(b + from * stride + (left << 2), stride, false, depth, width);
        const start = adds ? target : bias ? bias + (left << 2) : 0;
        multiplyPanel(
          rows,
          aStride,
          height,
          width,
          depth,
          start,
          adds ? stride : 0,
          target,
          stride,
        );
      }
    }
  }
}
