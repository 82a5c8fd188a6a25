// AssemblyScript. `deno task build:kernels` compiles it to ../pointwise_wasm.ts.
// Tensors are padded to whole vectors, so loops over all their entries need no tail.

// The same order as `Unary` in ../kernels.ts.
const LINEAR = 0, EXP = 1, LOG = 2, TANH = 3, SIGMOID = 4, SOFTPLUS = 5, LEAKY_RELU = 6;
const SILU = 7, ABS = 8, SQRT = 9, SQUARE = 10, CLAMP = 11;

function all(x: f32): v128 {
  return f32x4.splat(x);
}

/** One step of Horner's rule. */
function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.relaxed_madd(sum, x, f32x4.splat(coefficient));
}

/** Zero for magnitudes below `least`: arithmetic on subnormal numbers is a hundred times slower. */
function flush(x: v128, least: f32): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), f32x4.splat(least)));
}

/** exp(x) = 2^n exp(r) with |r| <= ln(2) / 2. Results that would be subnormal are zero. */
function exp(input: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(input, all(-87)), all(89));
  // Adding 1.5 * 2^23 rounds to a whole number and leaves it in the low bits.
  const shifted = horner(x, all(1.44269504), 12582912), n = f32x4.sub(shifted, all(12582912));
  let r = f32x4.relaxed_madd(n, all(-0.693359375), x);
  r = f32x4.relaxed_madd(n, all(2.12194440e-4), r);
  let p = horner(all(1 / 720.0), r, 0.00837);
  p = horner(horner(horner(p, r, 0.0416682), r, 0.1666654), r, 0.5);
  p = horner(horner(p, r, 1), r, 1);
  const power = i32x4.add(i32x4.shl(shifted, 23), all(1));
  return v128.andnot(f32x4.mul(p, power), f32x4.lt(input, all(-87)));
}

/** ln((1 + s) / (1 - s)) for |s| <= 1/3, by its series. */
function twiceAtanh(s: v128): v128 {
  const z = f32x4.mul(s, s);
  let p = horner(all(2 / 11.0 + 0.03), z, 2 / 9.0 - 0.0013);
  p = horner(horner(horner(horner(p, z, 2 / 7.0), z, 2 / 5.0), z, 2 / 3.0), z, 2);
  return f32x4.mul(p, s);
}

/** ln(1 + u) for u in [0, 1]. */
function log1p(u: v128): v128 {
  return inline.always(twiceAtanh(f32x4.div(u, f32x4.add(u, all(2)))));
}

/** ln(x) = n ln(2) + ln(m) with m in [sqrt(1/2), sqrt(2)). */
function log(x: v128): v128 {
  const n = i32x4.shr_s(i32x4.sub(x, all(0.70710678)), 23), m = i32x4.sub(x, i32x4.shl(n, 23));
  const near = inline.always(twiceAtanh(f32x4.div(f32x4.sub(m, all(1)), f32x4.add(m, all(1)))));
  const y = f32x4.relaxed_madd(f32x4.convert_i32x4_s(n), all(0.69314718), near);
  const ordinary = v128.and(f32x4.gt(x, all(0)), f32x4.lt(x, all(Infinity)));
  if (i32x4.all_true(ordinary)) return y;
  const special = v128.bitselect(all(-Infinity), f32x4.sqrt(x), f32x4.eq(x, all(0)));
  return v128.bitselect(y, special, ordinary);
}

/** A convergent of Lambert's continued fraction near zero, and exponentials elsewhere. */
function tanh(x: v128): v128 {
  const size = f32x4.abs(x), z = f32x4.mul(x, x), small = f32x4.lt(size, all(0.4));
  const e = inline.always(exp(f32x4.mul(size, all(-2))));
  const nearTop = f32x4.mul(size, horner(all(10), z, 105));
  const nearBottom = horner(f32x4.add(z, all(45)), z, 105);
  const y = f32x4.div(
    v128.bitselect(nearTop, f32x4.sub(all(1), e), small),
    v128.bitselect(nearBottom, f32x4.add(all(1), e), small),
  );
  return v128.or(y, v128.xor(x, size));
}

/** The logistic function, given e = exp(-|x|). */
function sigmoidFrom(x: v128, e: v128): v128 {
  return f32x4.div(v128.bitselect(e, all(1), f32x4.lt(x, all(0))), f32x4.add(all(1), e));
}

function decay(x: v128): v128 {
  return inline.always(exp(f32x4.neg(f32x4.abs(x))));
}

function sigmoid(x: v128): v128 {
  return inline.always(sigmoidFrom(x, decay(x)));
}

function leak(x: v128, value: v128, slope: v128): v128 {
  return v128.bitselect(f32x4.mul(value, slope), value, f32x4.le(x, all(0)));
}

function value(op: i32, x: v128, p: v128, q: v128): v128 {
  switch (op) {
    case LINEAR:
      return f32x4.relaxed_madd(x, p, q);
    case EXP:
      return inline.always(exp(x));
    case LOG:
      return inline.always(log(x));
    case TANH:
      return inline.always(tanh(x));
    case SIGMOID:
      return inline.always(sigmoid(x));
    case SOFTPLUS:
      return f32x4.add(f32x4.pmax(x, all(0)), inline.always(log1p(decay(x))));
    case LEAKY_RELU:
      return f32x4.relaxed_madd(
        f32x4.pmax(f32x4.pmin(x, all(0)), all(-f32.MAX_VALUE)),
        p,
        f32x4.pmax(x, all(0)),
      );
    case SILU:
      return f32x4.mul(x, inline.always(sigmoid(x)));
    case ABS:
      return f32x4.abs(x);
    case SQRT:
      return f32x4.sqrt(x);
    case SQUARE:
      return f32x4.mul(x, x);
    default:
      return f32x4.pmin(f32x4.pmax(x, p), q);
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
      return v128.and(f32x4.div(g, x), f32x4.ne(g, all(0)));
    case TANH:
      return f32x4.mul(g, f32x4.relaxed_nmadd(y, y, all(1)));
    case SIGMOID:
      return f32x4.mul(g, f32x4.relaxed_nmadd(y, y, y));
    case SOFTPLUS:
      return f32x4.mul(g, inline.always(sigmoid(x)));
    case LEAKY_RELU:
      return inline.always(leak(x, g, p));
    case SILU:
      return f32x4.mul(g, f32x4.relaxed_madd(inline.always(sigmoid(x)), f32x4.sub(all(1), y), y));
    case ABS:
      return v128.and(v128.xor(g, v128.xor(x, y)), f32x4.ne(x, all(0)));
    case SQRT:
      return v128.and(f32x4.div(g, f32x4.add(y, y)), f32x4.ne(g, all(0)));
    case SQUARE:
      return f32x4.mul(g, f32x4.add(x, x));
    default:
      return v128.and(g, v128.and(f32x4.ge(x, p), f32x4.le(x, q)));
  }
}

/** y = f(x) if `g` is null; otherwise the gradient of x goes to `to`. */
function sweep(
  op: i32,
  x: usize,
  y: usize,
  g: usize,
  to: usize,
  accumulate: bool,
  bytes: usize,
  first: f32,
  second: f32,
): void {
  const p = all(first), q = all(second);
  if (!g) {
    for (let i: usize = 0; i < bytes; i += 16) {
      v128.store(y + i, inline.always(value(op, v128.load(x + i), p, q)));
    }
    return;
  }
  for (let i: usize = 0; i < bytes; i += 16) {
    let d = inline.always(slope(op, v128.load(x + i), v128.load(y + i), v128.load(g + i), p, q));
    if (op >= EXP && op <= SILU && op - LEAKY_RELU) d = inline.always(flush(d, 1e-30));
    v128.store(to + i, accumulate ? f32x4.add(d, v128.load(to + i)) : d);
  }
}

/**
 * With `g` null, y = f(x) for the function `op` with constants p and q. Otherwise writes, or adds,
 * the gradient of x to `to`. Each case is inlined so that its loop holds no switch.
 */
export function unary(
  op: i32,
  x: usize,
  y: usize,
  g: usize,
  to: usize,
  accumulate: bool,
  count: i32,
  p: f32,
  q: f32,
): void {
  const bytes: usize = count << 2;
  switch (op) {
    case LINEAR:
      return inline.always(sweep(LINEAR, x, y, g, to, accumulate, bytes, p, q));
    case EXP:
      return inline.always(sweep(EXP, x, y, g, to, accumulate, bytes, p, q));
    case LOG:
      return inline.always(sweep(LOG, x, y, g, to, accumulate, bytes, p, q));
    case TANH:
      return inline.always(sweep(TANH, x, y, g, to, accumulate, bytes, p, q));
    case SIGMOID:
      return inline.always(sweep(SIGMOID, x, y, g, to, accumulate, bytes, p, q));
    case SOFTPLUS:
      return inline.always(sweep(SOFTPLUS, x, y, g, to, accumulate, bytes, p, q));
    case LEAKY_RELU:
      return inline.always(sweep(LEAKY_RELU, x, y, g, to, accumulate, bytes, p, q));
    case SILU:
      return inline.always(sweep(SILU, x, y, g, to, accumulate, bytes, p, q));
    case ABS:
      return inline.always(sweep(ABS, x, y, g, to, accumulate, bytes, p, q));
    case SQRT:
      return inline.always(sweep(SQRT, x, y, g, to, accumulate, bytes, p, q));
    case SQUARE:
      return inline.always(sweep(SQUARE, x, y, g, to, accumulate, bytes, p, q));
    case CLAMP:
      return inline.always(sweep(CLAMP, x, y, g, to, accumulate, bytes, p, q));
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
    const tail = v128.bitselect(v128.load(x + last), all(-Infinity), live);
    let peak = f32x4.pmax(all(-f32.MAX_VALUE), tail);
    for (let i: usize = 0; i < last; i += 16) peak = f32x4.pmax(peak, v128.load(x + i));
    peak = f32x4.pmax(peak, f32x4.shuffle(peak, peak, 2, 3, 0, 1));
    peak = f32x4.pmax(peak, f32x4.shuffle(peak, peak, 1, 0, 3, 2));
    let sum = all(0);
    for (let i: usize = 0; i <= last; i += 16) {
      const shifted = f32x4.sub(i < last ? v128.load(x + i) : tail, peak);
      // Shares below exp(-60) count as zero, which keeps their gradients from going subnormal.
      const e = v128.andnot(inline.always(exp(shifted)), f32x4.lt(shifted, all(-60)));
      v128.store(y + i, e);
      sum = f32x4.add(sum, e);
    }
    const mass = total(sum), scale = all(1 / max<f32>(mass, 0.5));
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
    let sum = all(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const logit = v128.load(x + i), target = v128.load(t + i);
      const e = inline.always(flush(decay(logit), 1e-18));
      const linear = f32x4.relaxed_nmadd(logit, target, f32x4.pmax(logit, all(0)));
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
    const weight = inline.always(flush(v128.load(w + i), 1e-20));
    const raw = f32x4.relaxed_madd(weight, all(l2), f32x4.mul(v128.load(g + i), all(scale)));
    const slope = inline.always(flush(raw, 1e-16));
    const oldMean = v128.load(m + i), oldSquare = v128.load(v + i);
    const mean = f32x4.relaxed_madd(f32x4.sub(slope, oldMean), all(forget1), oldMean);
    const surprise = f32x4.sub(f32x4.mul(slope, slope), oldSquare);
    const square = f32x4.pmax(f32x4.relaxed_madd(surprise, all(forget2), oldSquare), all(1e-30));
    v128.store(m + i, inline.always(flush(mean, 1e-20)));
    v128.store(v + i, square);
    const step = f32x4.div(mean, f32x4.add(f32x4.sqrt(square), all(epsilon)));
    v128.store(w + i, f32x4.relaxed_nmadd(step, all(rate), f32x4.mul(weight, all(keep))));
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
    const weight = inline.always(flush(v128.load(w + i), 1e-30));
    const slope = f32x4.relaxed_madd(weight, all(l2), f32x4.mul(v128.load(g + i), all(scale)));
    const velocity = f32x4.relaxed_madd(v128.load(m + i), all(momentum), slope);
    v128.store(m + i, inline.always(flush(velocity, 1e-30)));
    v128.store(w + i, f32x4.relaxed_nmadd(velocity, all(rate), weight));
  }
}
