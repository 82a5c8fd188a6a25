// AssemblyScript. `deno task build:kernels` compiles it to ../pointwise_wasm.ts.
// Tensors are padded to whole vectors, so loops over all their entries need no tail.

// The same order as `Unary` in ../kernels.ts.
const LINEAR = 0, EXP = 1, LOG = 2, TANH = 3, SIGMOID = 4, SOFTPLUS = 5, LEAKY_RELU = 6;
const SILU = 7, ABS = 8, SQRT = 9, SQUARE = 10, CLAMP = 11;

// V8 rebuilds a vector literal at each use, in three instructions; from memory it takes one.
const ONE = memory.data<f32>([1]), TWO = memory.data<f32>([2]);
const INFINITE = memory.data<f32>([Infinity]), LOWEST = memory.data<f32>([-3.4028234e38]);
const SQRT_HALF = memory.data<f32>([0.70710678]), LOG2_E = memory.data<f32>([1.44269504]);
const LN2 = memory.data<f32>([0.69314718]);
const LN2_HIGH = memory.data<f32>([0.693359375]), LN2_LOW = memory.data<f32>([-2.1219444e-4]);
// Adding 1.5 * 2^23 rounds to a whole number and leaves it in the low bits.
const ROUNDER = memory.data<f32>([12582912]);
const EXP_FLOOR = memory.data<f32>([-87]), EXP_CEILING = memory.data<f32>([89]);
// Taylor coefficients, highest first, nudged to make up for the terms left out.
const EXP_SERIES = memory.data<f32>([0.00138889, 0.00837, 0.0416682, 0.1666654, 0.5]);
const ATANH_SERIES = memory.data<f32>([0.2118, 0.2209, 0.28571429, 0.4, 0.66666667]);
// The rational approximation that Eigen uses, and the range at whose ends it reaches -1 and 1.
// deno-fmt-ignore
const TANH_TOP = memory.data<f32>([
  -2.76076848e-16, 2.0001879e-13, -8.60467152e-11, 5.12229709e-8, 1.48572236e-5, 6.37261929e-4,
  4.89352456e-3,
]);
const TANH_BOTTOM = memory.data<f32>([1.19825839e-6, 1.18534706e-4, 2.26843463e-3, 4.89352519e-3]);
const TANH_RANGE = memory.data<f32>([-7.99881172, 7.99881172]);
const TINY = memory.data<f32>([1e-30]), SMALL = memory.data<f32>([1e-20]);
const LEAST_SLOPE = memory.data<f32>([1e-16]), LEAST_LOG_SHARE = memory.data<f32>([-60]);

/** The constant at `address`, in every lane. */
function all(address: usize): v128 {
  return v128.load32_splat(address);
}

/** Zero for magnitudes below `least`: arithmetic on subnormal numbers is a hundred times slower. */
function flush(x: v128, least: v128): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), least));
}

/** One step of Horner's rule, with the coefficient at the given address. */
function horner(sum: v128, x: v128, coefficient: usize): v128 {
  return f32x4.relaxed_madd(sum, x, v128.load32_splat(coefficient));
}

/** exp(x) = 2^n exp(r) with |r| <= ln(2) / 2. Results that would be subnormal are zero. */
function exp(input: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(input, all(EXP_FLOOR)), all(EXP_CEILING));
  const shifted = f32x4.relaxed_madd(x, all(LOG2_E), all(ROUNDER));
  const n = f32x4.sub(shifted, all(ROUNDER));
  const r = f32x4.relaxed_nmadd(n, all(LN2_LOW), f32x4.relaxed_nmadd(n, all(LN2_HIGH), x));
  let p = horner(horner(all(EXP_SERIES), r, EXP_SERIES + 4), r, EXP_SERIES + 8);
  p = horner(horner(p, r, EXP_SERIES + 12), r, EXP_SERIES + 16);
  p = horner(horner(p, r, ONE), r, ONE);
  const power = i32x4.add(i32x4.shl(shifted, 23), all(ONE));
  return v128.andnot(f32x4.mul(p, power), f32x4.lt(input, all(EXP_FLOOR)));
}

/** ln((1 + s) / (1 - s)) for |s| <= 1/3. */
function twiceAtanh(s: v128): v128 {
  const z = f32x4.mul(s, s);
  let p = horner(horner(all(ATANH_SERIES), z, ATANH_SERIES + 4), z, ATANH_SERIES + 8);
  p = horner(horner(horner(p, z, ATANH_SERIES + 12), z, ATANH_SERIES + 16), z, TWO);
  return f32x4.mul(p, s);
}

/** ln(1 + u) for u in [0, 1]. */
function log1p(u: v128): v128 {
  return inline.always(twiceAtanh(f32x4.div(u, f32x4.add(u, all(TWO)))));
}

/** ln(x) = n ln(2) + ln(m) with m in [sqrt(1/2), sqrt(2)). */
function log(x: v128): v128 {
  const n = i32x4.shr_s(i32x4.sub(x, all(SQRT_HALF)), 23), m = i32x4.sub(x, i32x4.shl(n, 23));
  const near = inline.always(twiceAtanh(f32x4.div(f32x4.sub(m, all(ONE)), f32x4.add(m, all(ONE)))));
  const y = f32x4.relaxed_madd(f32x4.convert_i32x4_s(n), all(LN2), near);
  const ordinary = v128.and(f32x4.gt(x, f32x4.splat(0)), f32x4.lt(x, all(INFINITE)));
  if (i32x4.all_true(ordinary)) return y;
  const special = v128.bitselect(
    f32x4.splat(-Infinity),
    f32x4.sqrt(x),
    f32x4.eq(x, f32x4.splat(0)),
  );
  return v128.bitselect(y, special, ordinary);
}

function tanh(input: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(input, all(TANH_RANGE)), all(TANH_RANGE + 4));
  const z = f32x4.mul(x, x);
  let top = horner(
    horner(horner(all(TANH_TOP), z, TANH_TOP + 4), z, TANH_TOP + 8),
    z,
    TANH_TOP + 12,
  );
  top = horner(horner(horner(top, z, TANH_TOP + 16), z, TANH_TOP + 20), z, TANH_TOP + 24);
  let bottom = horner(all(TANH_BOTTOM), z, TANH_BOTTOM + 4);
  bottom = horner(horner(bottom, z, TANH_BOTTOM + 8), z, TANH_BOTTOM + 12);
  return f32x4.div(f32x4.mul(top, x), bottom);
}

/** The logistic function, given e = exp(-|x|). */
function sigmoidFrom(x: v128, e: v128): v128 {
  return f32x4.div(
    v128.bitselect(e, all(ONE), f32x4.lt(x, f32x4.splat(0))),
    f32x4.add(all(ONE), e),
  );
}

function decay(x: v128): v128 {
  return inline.always(exp(f32x4.neg(f32x4.abs(x))));
}

function sigmoid(x: v128): v128 {
  return inline.always(sigmoidFrom(x, decay(x)));
}

function softplus(x: v128): v128 {
  return f32x4.add(f32x4.pmax(x, f32x4.splat(0)), inline.always(log1p(decay(x))));
}

function silu(x: v128): v128 {
  return f32x4.mul(x, inline.always(sigmoid(x)));
}

function leakyRelu(x: v128, slope: v128): v128 {
  const below = f32x4.pmax(f32x4.pmin(x, f32x4.splat(0)), all(LOWEST));
  return f32x4.relaxed_madd(below, slope, f32x4.pmax(x, f32x4.splat(0)));
}

/** y = f(x) for the function `op` with its two constants. Each has a loop of its own, for speed. */
export function unary(op: i32, x: usize, y: usize, count: i32, first: f32, second: f32): void {
  const p = f32x4.splat(first), q = f32x4.splat(second), end = x + (count << 2);
  switch (op) {
    case LINEAR:
      for (; x < end; x += 16, y += 16) v128.store(y, f32x4.relaxed_madd(v128.load(x), p, q));
      break;
    case EXP:
      for (; x < end; x += 16, y += 16) v128.store(y, inline.always(exp(v128.load(x))));
      break;
    case LOG:
      for (; x < end; x += 16, y += 16) v128.store(y, inline.always(log(v128.load(x))));
      break;
    case TANH:
      for (; x < end; x += 16, y += 16) v128.store(y, inline.always(tanh(v128.load(x))));
      break;
    case SIGMOID:
      for (; x < end; x += 16, y += 16) v128.store(y, inline.always(sigmoid(v128.load(x))));
      break;
    case SOFTPLUS:
      for (; x < end; x += 16, y += 16) v128.store(y, inline.always(softplus(v128.load(x))));
      break;
    case LEAKY_RELU:
      for (; x < end; x += 16, y += 16) v128.store(y, inline.always(leakyRelu(v128.load(x), p)));
      break;
    case SILU:
      for (; x < end; x += 16, y += 16) v128.store(y, inline.always(silu(v128.load(x))));
      break;
    case ABS:
      for (; x < end; x += 16, y += 16) v128.store(y, f32x4.abs(v128.load(x)));
      break;
    case SQRT:
      for (; x < end; x += 16, y += 16) v128.store(y, f32x4.sqrt(v128.load(x)));
      break;
    case SQUARE:
      for (; x < end; x += 16, y += 16) v128.store(y, f32x4.mul(v128.load(x), v128.load(x)));
      break;
    case CLAMP:
      for (; x < end; x += 16, y += 16) v128.store(y, f32x4.pmin(f32x4.pmax(v128.load(x), p), q));
      break;
  }
}

/** The gradient of x, given y = f(x) and its gradient g. */
function slope(op: i32, x: v128, y: v128, g: v128, p: v128, q: v128): v128 {
  switch (op) {
    case LINEAR:
      return f32x4.mul(g, p);
    case EXP:
      return f32x4.mul(g, y);
    case LOG:
      return v128.and(f32x4.div(g, x), f32x4.ne(g, f32x4.splat(0)));
    case TANH:
      return f32x4.mul(g, f32x4.relaxed_nmadd(y, y, all(ONE)));
    case SIGMOID:
      return f32x4.mul(g, f32x4.relaxed_nmadd(y, y, y));
    case SOFTPLUS:
      return f32x4.mul(g, inline.always(sigmoid(x)));
    case LEAKY_RELU:
      return v128.bitselect(f32x4.mul(g, p), g, f32x4.le(x, f32x4.splat(0)));
    case SILU:
      return f32x4.mul(g, f32x4.relaxed_madd(inline.always(sigmoid(x)), f32x4.sub(all(ONE), y), y));
    case ABS:
      return v128.and(v128.xor(g, v128.xor(x, y)), f32x4.ne(x, f32x4.splat(0)));
    case SQRT:
      return v128.and(f32x4.div(g, f32x4.add(y, y)), f32x4.ne(g, f32x4.splat(0)));
    case SQUARE:
      return f32x4.mul(g, f32x4.add(x, x));
    default:
      return v128.and(g, v128.and(f32x4.ge(x, p), f32x4.le(x, q)));
  }
}

/** Writes, or adds, the gradient of x to `to`, given y = f(x) and its gradient g. */
export function unaryGradient(
  op: i32,
  x: usize,
  y: usize,
  g: usize,
  to: usize,
  add: bool,
  count: i32,
  first: f32,
  second: f32,
): void {
  const p = f32x4.splat(first), q = f32x4.splat(second), bytes: usize = count << 2;
  for (let i: usize = 0; i < bytes; i += 16) {
    const exact = inline.always(
      slope(op, v128.load(x + i), v128.load(y + i), v128.load(g + i), p, q),
    );
    const d = inline.always(flush(exact, all(TINY)));
    v128.store(to + i, add ? f32x4.add(d, v128.load(to + i)) : d);
  }
}

function total(x: v128): f32 {
  const pairs = f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** Lanes below `count`. */
function firstLanes(count: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
}

/**
 * The softmax of each row, with the row's largest entry and the sum of exp(x - largest). A row of
 * -Infinity gives zeros. Writes up to three entries past the last row.
 */
export function softmax(
  x: usize,
  y: usize,
  peaks: usize,
  sums: usize,
  rows: i32,
  columns: i32,
): void {
  const bytes: usize = columns << 2, last: usize = ((columns - 1) & ~3) << 2;
  const live = firstLanes(((columns - 1) & 3) + 1);
  for (let row = 0; row < rows; row++, x += bytes, y += bytes) {
    const tail = v128.bitselect(v128.load(x + last), f32x4.splat(-Infinity), live);
    let peak = f32x4.pmax(all(LOWEST), tail);
    for (let i: usize = 0; i < last; i += 16) peak = f32x4.pmax(peak, v128.load(x + i));
    peak = f32x4.pmax(peak, f32x4.shuffle(peak, peak, 2, 3, 0, 1));
    peak = f32x4.pmax(peak, f32x4.shuffle(peak, peak, 1, 0, 3, 2));
    let sum = f32x4.splat(0);
    for (let i: usize = 0; i <= last; i += 16) {
      const shifted = f32x4.sub(i < last ? v128.load(x + i) : tail, peak);
      // Shares below exp(-60) count as zero, which keeps their gradients from going subnormal.
      const e = v128.andnot(inline.always(exp(shifted)), f32x4.lt(shifted, all(LEAST_LOG_SHARE)));
      v128.store(y + i, e);
      sum = f32x4.add(sum, e);
    }
    const mass = total(sum), scale = f32x4.splat(1 / max<f32>(mass, 0.5));
    for (let i: usize = 0; i <= last; i += 16) {
      v128.store(y + i, f32x4.mul(v128.load(y + i), scale));
    }
    store<f32>(peaks + (row << 2), f32x4.extract_lane(peak, 0));
    store<f32>(sums + (row << 2), mass);
  }
}

/**
 * Each row's sum of softplus(x) - t x, and the derivative sigmoid(x) - t of every entry. Writes up
 * to three entries past the last row.
 */
export function bernoulliLoss(
  x: usize,
  t: usize,
  slopes: usize,
  losses: usize,
  rows: i32,
  columns: i32,
): void {
  const bytes: usize = columns << 2, live = firstLanes(((columns - 1) & 3) + 1);
  for (let row = 0; row < rows; row++, x += bytes, t += bytes, slopes += bytes) {
    let sum = f32x4.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const logit = v128.load(x + i), target = v128.load(t + i);
      const e = inline.always(flush(decay(logit), all(SMALL)));
      const linear = f32x4.relaxed_nmadd(logit, target, f32x4.pmax(logit, f32x4.splat(0)));
      const loss = f32x4.add(linear, inline.always(log1p(e)));
      sum = f32x4.add(sum, i + 16 > bytes ? v128.and(loss, live) : loss);
      v128.store(slopes + i, f32x4.sub(inline.always(sigmoidFrom(logit, e)), target));
    }
    store<f32>(losses + (row << 2), total(sum));
  }
}

/** One Adam update. The gradient used is `scale` g + `l2` w, and w first shrinks by `keep`. */
export function adam(
  w: usize,
  g: usize,
  m: usize,
  v: usize,
  count: i32,
  scale: f32,
  l2: f32,
  keep: f32,
  forget1: f32,
  forget2: f32,
  rate: f32,
  epsilon: f32,
): void {
  for (let i: usize = 0; i < ((count << 2) as usize); i += 16) {
    const weight = inline.always(flush(v128.load(w + i), all(SMALL)));
    const raw = f32x4.relaxed_madd(
      weight,
      f32x4.splat(l2),
      f32x4.mul(v128.load(g + i), f32x4.splat(scale)),
    );
    const slope = inline.always(flush(raw, all(LEAST_SLOPE)));
    const oldMean = v128.load(m + i), oldSquare = v128.load(v + i);
    const mean = f32x4.relaxed_madd(f32x4.sub(slope, oldMean), f32x4.splat(forget1), oldMean);
    const surprise = f32x4.sub(f32x4.mul(slope, slope), oldSquare);
    const square = f32x4.pmax(
      f32x4.relaxed_madd(surprise, f32x4.splat(forget2), oldSquare),
      all(TINY),
    );
    v128.store(m + i, inline.always(flush(mean, all(SMALL))));
    v128.store(v + i, square);
    const step = f32x4.div(mean, f32x4.add(f32x4.sqrt(square), f32x4.splat(epsilon)));
    v128.store(
      w + i,
      f32x4.relaxed_nmadd(step, f32x4.splat(rate), f32x4.mul(weight, f32x4.splat(keep))),
    );
  }
}

/** One step of gradient descent with the velocity `m`. */
export function sgd(
  w: usize,
  g: usize,
  m: usize,
  count: i32,
  scale: f32,
  l2: f32,
  momentum: f32,
  rate: f32,
): void {
  for (let i: usize = 0; i < ((count << 2) as usize); i += 16) {
    const weight = inline.always(flush(v128.load(w + i), all(TINY)));
    const slope = f32x4.relaxed_madd(
      weight,
      f32x4.splat(l2),
      f32x4.mul(v128.load(g + i), f32x4.splat(scale)),
    );
    const velocity = f32x4.relaxed_madd(v128.load(m + i), f32x4.splat(momentum), slope);
    v128.store(m + i, inline.always(flush(velocity, all(TINY))));
    v128.store(w + i, f32x4.relaxed_nmadd(velocity, f32x4.splat(rate), weight));
  }
}
