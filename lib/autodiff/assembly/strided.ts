// AssemblyScript. `deno task build:kernels` compiles it to ../strided_wasm.ts. Strides are in bytes.

// The same order as `Binary` in ../kernels.ts.
const COPY = 0, ADD = 1, SUBTRACT = 2, MULTIPLY = 3, DIVIDE = 4, MAXIMUM = 5, MINIMUM = 6;
const GREATER = 7, EQUAL = 8, KEEP = 9;

function apply(op: i32, a: v128, b: v128): v128 {
  switch (op) {
    case COPY:
      return a;
    case ADD:
      return f32x4.add(a, b);
    case SUBTRACT:
      return f32x4.sub(a, b);
    case MULTIPLY:
      return f32x4.mul(a, b);
    case DIVIDE:
      return f32x4.div(a, b);
    case MAXIMUM:
      return f32x4.max(a, b);
    case MINIMUM:
      return f32x4.min(a, b);
    case GREATER:
      return v128.and(f32x4.gt(a, b), f32x4.splat(1));
    case EQUAL:
      return v128.and(f32x4.eq(a, b), f32x4.splat(1));
    case KEEP:
      return v128.and(a, f32x4.ne(b, f32x4.splat(0)));
    default:
      return v128.and(a, f32x4.eq(b, f32x4.splat(0)));
  }
}

function fetch(at: usize, step: usize): v128 {
  return step ? v128.load(at) : v128.load32_splat(at);
}

function sweep(
  op: i32,
  accumulate: bool,
  rows: i32,
  columns: i32,
  out: usize,
  outRow: usize,
  outStep: usize,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  bStep: usize,
): void {
  const vectorised = (outStep | aStep | bStep) > 4 ? 0 : columns & ~3;
  const aJump = aStep << 2, bJump = bStep << 2;
  for (let row = 0; row < rows; row++, out += outRow, a += aRow, b += bRow) {
    let to = out, left = a, right = b, j = 0;
    if (!outStep && accumulate) {
      // Long sums move to double precision every 256 terms.
      let total: f64 = 0;
      while (j < vectorised) {
        let sum = f32x4.splat(0);
        for (const end = min(vectorised, j + 256); j < end; j += 4, left += aJump, right += bJump) {
          sum = f32x4.add(sum, inline.always(apply(op, fetch(left, aStep), fetch(right, bStep))));
        }
        sum = f32x4.add(sum, f32x4.shuffle(sum, sum, 2, 3, 0, 1));
        total += f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
      }
      for (; j < columns; j++, left += aStep, right += bStep) {
        total += f32x4.extract_lane(inline.always(apply(op, fetch(left, 0), fetch(right, 0))), 0);
      }
      store<f32>(to, (total + load<f32>(to)) as f32);
      continue;
    }
    for (; j < vectorised; j += 4, to += 16, left += aJump, right += bJump) {
      const y = inline.always(apply(op, fetch(left, aStep), fetch(right, bStep)));
      v128.store(to, accumulate ? f32x4.add(y, v128.load(to)) : y);
    }
    for (; j < columns; j++, to += outStep, left += aStep, right += bStep) {
      const y = f32x4.extract_lane(inline.always(apply(op, fetch(left, 0), fetch(right, 0))), 0);
      store<f32>(to, accumulate ? y + load<f32>(to) : y);
    }
  }
}

/**
 * Writes or adds op(a, b) to `out` over a grid. A stride of zero repeats an input, or sums into the
 * output. The arithmetic cases are inlined so that their loops hold no switch.
 */
export function binary(
  op: i32,
  add: bool,
  m: i32,
  n: i32,
  c: usize,
  ci: usize,
  cj: usize,
  a: usize,
  ai: usize,
  aj: usize,
  b: usize,
  bi: usize,
  bj: usize,
): void {
  switch (op) {
    case COPY:
      return inline.always(sweep(COPY, add, m, n, c, ci, cj, a, ai, aj, b, bi, bj));
    case ADD:
      return inline.always(sweep(ADD, add, m, n, c, ci, cj, a, ai, aj, b, bi, bj));
    case SUBTRACT:
      return inline.always(sweep(SUBTRACT, add, m, n, c, ci, cj, a, ai, aj, b, bi, bj));
    case MULTIPLY:
      return inline.always(sweep(MULTIPLY, add, m, n, c, ci, cj, a, ai, aj, b, bi, bj));
    default:
      return sweep(op, add, m, n, c, ci, cj, a, ai, aj, b, bi, bj);
  }
}

function clear(to: usize, end: usize): void {
  for (; to + 16 <= end; to += 16) v128.store(to, f32x4.splat(0));
  for (; to < end; to += 4) store<f32>(to, 0);
}

function move(from: usize, to: usize, bytes: usize, add: bool): void {
  const end = to + bytes;
  for (; to + 16 <= end; to += 16, from += 16) {
    v128.store(to, add ? f32x4.add(v128.load(from), v128.load(to)) : v128.load(from));
  }
  for (; to < end; to += 4, from += 4) {
    store<f32>(to, add ? load<f32>(from) + load<f32>(to) : load<f32>(from));
  }
}

/**
 * im2col for images laid out as [count, height, width, channels]: copies each window to a row of
 * `patches`. With `fold` it runs backwards, and adds each row to its window.
 */
export function windows(
  images: usize,
  patches: usize,
  fold: bool,
  count: i32,
  height: i32,
  width: i32,
  channels: i32,
  size: i32,
  stride: i32,
  padding: i32,
): void {
  const pixel = channels << 2, line = size * pixel;
  for (let image = 0; image < count; image++, images += height * width * pixel) {
    for (let top = -padding; top + size <= height + padding; top += stride) {
      for (let left = -padding; left + size <= width + padding; left += stride) {
        const first = max(0, -left), inside = min(size, width - left) - first;
        for (let y = top; y < top + size; y++, patches += line) {
          const outside = y < 0 || y >= height || inside <= 0;
          if (!fold && (outside || inside < size)) inline.always(clear(patches, patches + line));
          if (outside) continue;
          const source = images + (y * width + left + first) * pixel, row = patches + first * pixel;
          if (fold) inline.always(move(row, source, inside * pixel, true));
          else inline.always(move(source, row, inside * pixel, false));
        }
      }
    }
  }
}
