// AssemblyScript. `deno task build:kernels` compiles it to ../residuals_wasm.ts.
//
// Vectors are f32 and `bytes` long, a multiple of 16. A `mask` says how often each row counts, and is
// 0 in the padding. `columns` lists the addresses of vectors.

/** Degrees of freedom of the Student law whose weights make the fits robust. */
const TAIL: f32 = 5;
const MAX_LOG_SCALE: f32 = 12;
const BINS = 256;
/** The smoothing kernel has a standard deviation of two bins and ends after this many. */
const TAPS = 7;

function all(value: f32): v128 {
  return f32x4.splat(value);
}

function total(lanes: v128): f64 {
  return (f32x4.extract_lane(lanes, 0) as f64) + (f32x4.extract_lane(lanes, 1) as f64) +
    (f32x4.extract_lane(lanes, 2) as f64) + (f32x4.extract_lane(lanes, 3) as f64);
}

/** a b + c, rounded twice, so that every processor gives the same bits. */
function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

function clamp(x: v128, limit: f32): v128 {
  return f32x4.pmin(all(limit), f32x4.pmax(all(-limit), x));
}

/** ln x for positive x: the exponent, plus the atanh series of a mantissa near 1. */
function log(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, all(0.70710678)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const t = f32x4.div(f32x4.sub(mantissa, all(1)), f32x4.add(mantissa, all(1))),
    s = f32x4.mul(t, t);
  const series = mulAdd(
    s,
    mulAdd(s, mulAdd(s, all(0.28571429), all(0.4)), all(0.66666667)),
    all(2),
  );
  return mulAdd(f32x4.convert_i32x4_s(exponent), all(0.69314718), f32x4.mul(t, series));
}

/** e^x for moderate x. Adding 1.5 x 2^23 leaves the nearest whole power of two in the low bits. */
function exp(x: v128): v128 {
  const shifted = mulAdd(x, all(1.44269504), all(12582912));
  const r = mulAdd(f32x4.sub(shifted, all(12582912)), all(-0.69314718), x);
  const high = mulAdd(r, mulAdd(r, all(0.00833333), all(0.04166667)), all(0.16666667));
  const series = mulAdd(r, mulAdd(r, mulAdd(r, high, all(0.5)), all(1)), all(1));
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

function column(columns: usize, index: i32, count: i32): usize {
  return load<u32>(columns + (((index < count ? index : count - 1) as usize) << 2)) as usize;
}

function factor(factors: usize, index: i32, count: i32): v128 {
  return all(index < count ? (load<f64>(factors + ((index as usize) << 3)) as f32) : 0);
}

/** target += the columns times their f64 `factors`. */
export function addColumns(
  target: usize,
  columns: usize,
  count: i32,
  factors: usize,
  bytes: usize,
): void {
  for (let j = 0; j < count; j += 4) {
    const a = column(columns, j, count), b = column(columns, j + 1, count);
    const c = column(columns, j + 2, count), d = column(columns, j + 3, count);
    const fa = factor(factors, j, count), fb = factor(factors, j + 1, count);
    const fc = factor(factors, j + 2, count), fd = factor(factors, j + 3, count);
    for (let at: usize = 0; at < bytes; at += 16) {
      const first = mulAdd(
        fa,
        v128.load(a + at),
        mulAdd(fb, v128.load(b + at), v128.load(target + at)),
      );
      v128.store(target + at, mulAdd(fc, v128.load(c + at), mulAdd(fd, v128.load(d + at), first)));
    }
  }
}

/** The inner product of `vector` with each column, as f64. May write three entries too many. */
export function project(vector: usize, columns: usize, count: i32, out: usize, bytes: usize): void {
  for (let j = 0; j < count; j += 4, out += 32) {
    const a = column(columns, j, count), b = column(columns, j + 1, count);
    const c = column(columns, j + 2, count), d = column(columns, j + 3, count);
    let sa = all(0), sb = sa, sc = sa, sd = sa;
    for (let at: usize = 0; at < bytes; at += 16) {
      const x = v128.load(vector + at);
      sa = mulAdd(x, v128.load(a + at), sa);
      sb = mulAdd(x, v128.load(b + at), sb);
      sc = mulAdd(x, v128.load(c + at), sc);
      sd = mulAdd(x, v128.load(d + at), sd);
    }
    store<f64>(out, total(sa));
    store<f64>(out, total(sb), 8);
    store<f64>(out, total(sc), 16);
    store<f64>(out, total(sd), 24);
  }
}

/** The lower triangle of X' W X, row after row without gaps. */
export function weightedGram(
  weights: usize,
  columns: usize,
  count: i32,
  scratch: usize,
  out: usize,
  bytes: usize,
): void {
  for (let i = 0; i < count; out += (++i as usize) << 3) {
    const source = column(columns, i, count);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(scratch + at, f32x4.mul(v128.load(weights + at), v128.load(source + at)));
    }
    project(scratch, columns, i + 1, out, bytes);
  }
}

/**
 * Divides residuals by their scales, and fills four vectors that follow each other from `out`: the
 * quotient, the weight for the next least-squares step, and Student's scores of location and of
 * log-scale. Returns the sum of the log-scales.
 */
export function rescale(
  residuals: usize,
  logScales: usize,
  mask: usize,
  out: usize,
  bytes: usize,
): f64 {
  let sum = all(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const counts = v128.load(mask + at), logScale = clamp(v128.load(logScales + at), MAX_LOG_SCALE);
    const inverse = exp(f32x4.neg(logScale)), z = f32x4.mul(v128.load(residuals + at), inverse);
    const weight = f32x4.div(f32x4.mul(counts, all(TAIL + 1)), mulAdd(z, z, all(TAIL)));
    const location = f32x4.mul(weight, z);
    v128.store(out + at, z);
    v128.store(out + bytes + at, f32x4.mul(weight, f32x4.mul(inverse, inverse)));
    v128.store(out + 2 * bytes + at, location);
    v128.store(out + 3 * bytes + at, f32x4.sub(f32x4.mul(location, z), counts));
    sum = mulAdd(logScale, counts, sum);
  }
  return total(sum);
}

/** Four consecutive vectors from `out`: u², u³, and the cubes of how far u is above 1 and below -1. */
export function bend(index: usize, out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const u = v128.load(index + at), square = f32x4.mul(u, u);
    const above = f32x4.pmax(all(0), f32x4.sub(u, all(1))),
      below = f32x4.pmax(all(0), f32x4.sub(all(-1), u));
    v128.store(out + at, square);
    v128.store(out + bytes + at, f32x4.mul(square, u));
    v128.store(out + 2 * bytes + at, f32x4.mul(f32x4.mul(above, above), above));
    v128.store(out + 3 * bytes + at, f32x4.mul(f32x4.mul(below, below), below));
  }
}

/** `source` times the slope at u of the curve with five f64 `factors`: of u, and of the vectors of `bend`. */
export function timesSlope(
  index: usize,
  factors: usize,
  source: usize,
  out: usize,
  bytes: usize,
): void {
  const linear = factor(factors, 0, 5), square = f32x4.mul(all(2), factor(factors, 1, 5));
  const cube = f32x4.mul(all(3), factor(factors, 2, 5)),
    high = f32x4.mul(all(3), factor(factors, 3, 5));
  const low = f32x4.mul(all(-3), factor(factors, 4, 5));
  for (let at: usize = 0; at < bytes; at += 16) {
    const u = v128.load(index + at);
    const above = f32x4.pmax(all(0), f32x4.sub(u, all(1))),
      below = f32x4.pmax(all(0), f32x4.sub(all(-1), u));
    const tails = mulAdd(
      high,
      f32x4.mul(above, above),
      mulAdd(low, f32x4.mul(below, below), linear),
    );
    v128.store(
      out + at,
      f32x4.mul(mulAdd(mulAdd(cube, u, square), u, tails), v128.load(source + at)),
    );
  }
}

let centre: f32 = 0;
let spread: f32 = 1;

/** Finds the bulk of the values: a few reweighted means and mean deviations. */
function locate(values: usize, mask: usize, bytes: usize): void {
  centre = 0;
  let precision = all(0);
  for (let pass = 0; pass < 4; pass++) {
    let mass = all(0), shift = mass, deviation = mass;
    for (let at: usize = 0; at < bytes; at += 16) {
      const gap = f32x4.sub(v128.load(values + at), all(centre));
      const weight = f32x4.div(
        v128.load(mask + at),
        mulAdd(f32x4.mul(gap, gap), precision, all(1)),
      );
      const pull = f32x4.mul(weight, gap);
      mass = f32x4.add(mass, weight);
      shift = f32x4.add(shift, pull);
      deviation = f32x4.add(deviation, f32x4.abs(pull));
    }
    centre += (total(shift) / total(mass)) as f32;
    spread = Math.max(1.5 * total(deviation) / total(mass), 1e-6) as f32;
    precision = all(0.25 / (spread * spread));
  }
}

/** The spread that the last `logLoss` found: about the standard deviation, for Gaussian values. */
export function lastSpread(): f64 {
  return spread;
}

/**
 * Minus the log-likelihood of the values under a kernel estimate of their own density. The estimate
 * is made after an asinh transform, which widens the kernel in the tails.
 */
export function logLoss(
  values: usize,
  mask: usize,
  binWidth: f32,
  scratch: usize,
  bytes: usize,
): f64 {
  locate(values, mask, bytes);
  const inverse = all(1 / spread), perBin = all(1 / binWidth), middle = (BINS / 2) as f32;
  let stretch = all(0), rows = stretch;
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = f32x4.mul(f32x4.sub(v128.load(values + at), all(centre)), inverse);
    const root = f32x4.sqrt(mulAdd(z, z, all(1))), counts = v128.load(mask + at);
    const asinh = v128.or(
      f32x4.abs(log(f32x4.add(root, f32x4.abs(z)))),
      v128.and(z, i32x4.splat(1 << 31)),
    );
    v128.store(scratch + at, f32x4.add(clamp(f32x4.mul(asinh, perBin), middle - 16), all(middle)));
    stretch = mulAdd(log(root), counts, stretch);
    rows = f32x4.add(rows, counts);
  }
  const bins = scratch + bytes;
  memory.fill(bins, 0, 4 * BINS);
  for (let at: usize = 0; at < bytes; at += 4) {
    // Adding 2^23 rounds to a whole number, which then stands in the low bits.
    const place = load<f32>(scratch + at),
      rounded = place - 0.5 + 8388608,
      counts = load<f32>(mask + at);
    const bin = bins + (((reinterpret<i32>(rounded) & (BINS - 1)) as usize) << 2);
    const upper = (place - (rounded - 8388608)) * counts;
    store<f32>(bin, load<f32>(bin) + (counts - upper));
    store<f32>(bin, load<f32>(bin, 4) + upper, 4);
  }
  let likelihood = all(0);
  for (let bin = bins + 32; bin < bins + 4 * BINS - 32; bin += 16) {
    const mass = v128.load(bin);
    if (!v128.any_true(mass)) continue;
    // Gaussian taps by recurrence: each is the last times a ratio that itself shrinks by e^(-1/4).
    let tap: f32 = 0.19949963, ratio: f32 = 0.8824969, smooth = mulAdd(mass, all(tap), all(1e-9));
    for (let away: usize = 4; away <= ((4 * TAPS) as usize); away += 4, ratio *= 0.77880078) {
      tap *= ratio;
      smooth = mulAdd(f32x4.add(v128.load(bin - away), v128.load(bin + away)), all(tap), smooth);
    }
    likelihood = mulAdd(mass, log(smooth), likelihood);
  }
  const count = total(rows), unit = log(all((count as f32) * binWidth * spread));
  return total(stretch) - total(likelihood) + count * (f32x4.extract_lane(unit, 0) as f64);
}
