// AssemblyScript. `deno task build:kernels` compiles it to ../gaussian_wasm.ts.
//
// `matrix` is a correlation matrix whose rows are `stride` bytes apart, a multiple of 64.
// `factor` is a packed lower triangle with reciprocals on its diagonal.

/** A variable whose residual variance is below this adds nothing new. */
const SINGULAR: f64 = 1e-11;

function rowOf(factor: usize, row: i32): usize {
  return factor + (((row * (row + 1)) as usize) << 2);
}

function at(vector: usize, index: i32): f64 {
  return load<f64>(vector + ((index as usize) << 3));
}

function put(vector: usize, index: i32, value: f64): void {
  store<f64>(vector + ((index as usize) << 3), value);
}

function member(members: usize, index: i32): i32 {
  return load<i32>(members + ((index as usize) << 2));
}

/**
 * Factors the block of `count` parents followed by their child, all listed at `members`. Returns
 * the child's residual variance, or -1 if the parents are collinear.
 */
export function factorise(
  matrix: usize,
  stride: usize,
  members: usize,
  count: i32,
  factor: usize,
): f64 {
  let pivot: f64 = 0;
  for (let i = 0; i <= count; i++) {
    const source = matrix + (member(members, i) as usize) * stride, row = rowOf(factor, i);
    pivot = at(source, member(members, i));
    for (let j = 0; j < i; j++) {
      const other = rowOf(factor, j);
      let rest = at(source, member(members, j));
      for (let k = 0; k < j; k++) rest -= at(row, k) * at(other, k);
      rest *= at(other, j);
      put(row, j, rest);
      pivot -= rest * rest;
    }
    if (i === count) break;
    if (pivot < SINGULAR) return -1;
    put(row, i, 1 / Math.sqrt(pivot));
  }
  return pivot > 0 ? pivot : 0;
}

function storeGain(out: usize, covariance: v128, variance: v128, hurdle: v128): void {
  const gain = f64x2.sub(f64x2.div(f64x2.mul(covariance, covariance), variance), hurdle);
  v128.store(out, v128.and(gain, f64x2.gt(variance, f64x2.splat(10 * SINGULAR))));
}

/**
 * After `factorise`: for every variable, by how much adding it as a parent would lower the child's
 * residual variance, less `hurdle`. Eight variables at a time, so partial results stay in registers.
 */
export function sweepAdditions(
  matrix: usize,
  stride: usize,
  diagonal: usize,
  members: usize,
  count: i32,
  factor: usize,
  scratch: usize,
  hurdle: f64,
  out: usize,
): void {
  for (let block: usize = 0; block < stride; block += 64) {
    let v0 = v128.load(diagonal + block), v1 = v128.load(diagonal + block, 16);
    let v2 = v128.load(diagonal + block, 32), v3 = v128.load(diagonal + block, 48);
    for (let i = 0;; i++) {
      const source = matrix + (member(members, i) as usize) * stride + block;
      let z0 = v128.load(source), z1 = v128.load(source, 16);
      let z2 = v128.load(source, 32), z3 = v128.load(source, 48);
      let entry = rowOf(factor, i), solved = scratch;
      for (let j = 0; j < i; j++, entry += 8, solved += 64) {
        const weight = v128.load64_splat(entry);
        z0 = f64x2.sub(z0, f64x2.mul(weight, v128.load(solved)));
        z1 = f64x2.sub(z1, f64x2.mul(weight, v128.load(solved, 16)));
        z2 = f64x2.sub(z2, f64x2.mul(weight, v128.load(solved, 32)));
        z3 = f64x2.sub(z3, f64x2.mul(weight, v128.load(solved, 48)));
      }
      if (i === count) {
        const hurdles = f64x2.splat(hurdle);
        storeGain(out + block, z0, v0, hurdles);
        storeGain(out + block + 16, z1, v1, hurdles);
        storeGain(out + block + 32, z2, v2, hurdles);
        storeGain(out + block + 48, z3, v3, hurdles);
        break;
      }
      const reciprocal = v128.load64_splat(entry);
      z0 = f64x2.mul(z0, reciprocal);
      z1 = f64x2.mul(z1, reciprocal);
      z2 = f64x2.mul(z2, reciprocal);
      z3 = f64x2.mul(z3, reciprocal);
      v128.store(solved, z0);
      v128.store(solved, z1, 16);
      v128.store(solved, z2, 32);
      v128.store(solved, z3, 48);
      v0 = f64x2.sub(v0, f64x2.mul(z0, z0));
      v1 = f64x2.sub(v1, f64x2.mul(z1, z1));
      v2 = f64x2.sub(v2, f64x2.mul(z2, z2));
      v3 = f64x2.sub(v3, f64x2.mul(z3, z3));
    }
  }
  put(out, member(members, count), 0);
}

/**
 * After `factorise`: for each parent, `allowance` less the rise in residual variance if it were
 * dropped. The parents' regression coefficients go to `coefficients`.
 */
export function sweepRemovals(
  members: usize,
  count: i32,
  factor: usize,
  scratch: usize,
  allowance: f64,
  out: usize,
  coefficients: usize,
): void {
  const child = rowOf(factor, count);
  for (let j = 0; j < count; j++) {
    let coefficient: f64 = 0, precision: f64 = 0;
    // Column j of the factor's inverse.
    for (let i = j; i < count; i++) {
      const row = rowOf(factor, i);
      let rest: f64 = i === j ? 1 : 0;
      for (let k = j; k < i; k++) rest -= at(row, k) * at(scratch, k);
      rest *= at(row, i);
      put(scratch, i, rest);
      coefficient += rest * at(child, i);
      precision += rest * rest;
    }
    put(coefficients, j, coefficient);
    put(out, member(members, j), allowance - coefficient * coefficient / precision);
  }
}
