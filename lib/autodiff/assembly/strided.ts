// AssemblyScript. `deno task build:kernels` compiles it to ../strided_wasm.ts. Strides are in bytes.

// The same order as `Binary` in ../kernels.ts.
const COPY = 0, ADD = 1, SUBTRACT = 2, MULTIPLY = 3, DIVIDE = 4, MAXIMUM = 5, MINIMUM = 6;
const GREATER = 7, EQUAL = 8, KEEP = 9;

// Scratch space, below the first tensor (see ../memory.ts).
const REPEATED: usize = 3072;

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

function put(to: usize, y: v128, add: bool): void {
  v128.store(to, add ? f32x4.add(y, v128.load(to)) : y);
}

/** Fills whole vectors up to `end`. The common operations have loops of their own, for speed. */
function writeVectors(
  op: i32,
  add: bool,
  to: usize,
  end: usize,
  a: usize,
  aJump: usize,
  b: usize,
  bJump: usize,
): void {
  switch (op) {
    case COPY:
      for (; to < end; to += 16, a += aJump) inline.always(put(to, v128.load(a), add));
      break;
    case ADD:
      for (; to < end; to += 16, a += aJump, b += bJump) {
        inline.always(put(to, f32x4.add(v128.load(a), v128.load(b)), add));
      }
      break;
    case SUBTRACT:
      for (; to < end; to += 16, a += aJump, b += bJump) {
        inline.always(put(to, f32x4.sub(v128.load(a), v128.load(b)), add));
      }
      break;
    case MULTIPLY:
      for (; to < end; to += 16, a += aJump, b += bJump) {
        inline.always(put(to, f32x4.mul(v128.load(a), v128.load(b)), add));
      }
      break;
    default:
      for (; to < end; to += 16, a += aJump, b += bJump) {
        inline.always(put(to, apply(op, v128.load(a), v128.load(b)), add));
      }
      break;
  }
}

/** The sum over `count` whole vectors. It moves to double precision every 256 terms. */
function sumVectors(op: i32, count: i32, a: usize, aJump: usize, b: usize, bJump: usize): f64 {
  let total: f64 = 0;
  for (; count > 0; count -= 64) {
    let sum = f32x4.splat(0), left = min(count, 64);
    if (op === COPY) { for (; left > 0; left--, a += aJump) sum = f32x4.add(sum, v128.load(a)); }
    if (op === MULTIPLY) {
      for (; left > 0; left--, a += aJump, b += bJump) {
        sum = f32x4.relaxed_madd(v128.load(a), v128.load(b), sum);
      }
    }
    for (; left > 0; left--, a += aJump, b += bJump) {
      sum = f32x4.add(sum, inline.always(apply(op, v128.load(a), v128.load(b))));
    }
    sum = f32x4.add(sum, f32x4.shuffle(sum, sum, 2, 3, 0, 1));
    total += f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
  }
  return total;
}

/**
 * Writes, or adds, op(a, b) to `out` over a grid. A stride of zero repeats an input, or sums into
 * the output.
 */
export function binary(
  op: i32,
  add: bool,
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
  const vectors = (outStep | aStep | bStep) > 4 ? 0 : columns >> 2, sums = add && !outStep;
  for (let row = 0; row < rows; row++, out += outRow, a += aRow, b += bRow) {
    let total: f64 = 0;
    if (vectors > 0) {
      if (!aStep) v128.store(REPEATED, v128.load32_splat(a));
      if (!bStep) v128.store(REPEATED + 16, v128.load32_splat(b));
      const left = aStep ? a : REPEATED, right = bStep ? b : REPEATED + 16;
      if (sums) total = sumVectors(op, vectors, left, aStep << 2, right, bStep << 2);
      else writeVectors(op, add, out, out + (vectors << 4), left, aStep << 2, right, bStep << 2);
    }
    for (let j = vectors << 2; j < columns; j++) {
      const left = v128.load32_splat(a + j * aStep), right = v128.load32_splat(b + j * bStep);
      const y = f32x4.extract_lane(inline.always(apply(op, left, right)), 0),
        to = out + j * outStep;
      if (sums) total += y;
      else store<f32>(to, add ? y + load<f32>(to) : y);
    }
    if (sums) store<f32>(out, (total + load<f32>(out)) as f32);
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
