// AssemblyScript. `deno task build:kernels` compiles it to ../masked_wasm.ts.
//
// A layer works on a tile of 8 rows: a unit's values fill 32 bytes. Outputs come in fours
// ("quads"), each with 16 bytes of weights per input unit. A mask is never formed: `units` lists the
// inputs from first to last in the order (as index * 16), and the outputs of the variable at place p
// read the first `first + p * step` of them.

function madd(a: v128, b: v128, sum: v128): v128 {
  return f32x4.relaxed_madd(a, b, sum);
}

function leaky(x: v128, slope: v128): v128 {
  return f32x4.pmax(x, f32x4.mul(x, slope));
}

function throughLeaky(gradient: v128, output: v128, slope: v128): v128 {
  return v128.bitselect(gradient, f32x4.mul(gradient, slope), f32x4.gt(output, f32x4.splat(0)));
}

/** output = leakyRelu(weights input), for the `count` variables listed at `order`. */
export function forward(
  weights: usize,
  quadBytes: usize,
  quads: usize,
  input: usize,
  output: usize,
  leak: f32,
  units: usize,
  order: usize,
  count: usize,
  first: usize,
  step: usize,
): void {
  for (let place: usize = 0; place < count; place++) {
    const end = units + ((first + place * step) << 2);
    const start = load<usize>(order + (place << 2)) * quads;
    for (let quad = start; quad < start + quads; quad++) {
      const block = weights + quad * quadBytes;
      let a0 = f32x4.splat(0), a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0, d0 = a0, d1 = a0;
      let entry = units;
      do {
        const unit = load<usize>(entry), w = block + unit, x = input + (unit << 1);
        const x0 = v128.load(x), x1 = v128.load(x, 16);
        const a = v128.load32_splat(w);
        a0 = madd(a, x0, a0);
        a1 = madd(a, x1, a1);
        const b = v128.load32_splat(w, 4);
        b0 = madd(b, x0, b0);
        b1 = madd(b, x1, b1);
        const c = v128.load32_splat(w, 8);
        c0 = madd(c, x0, c0);
        c1 = madd(c, x1, c1);
        const d = v128.load32_splat(w, 12);
        d0 = madd(d, x0, d0);
        d1 = madd(d, x1, d1);
        entry += 4;
      } while (entry < end);
      const y = output + (quad << 7), slope = f32x4.splat(leak);
      v128.store(y, leaky(a0, slope));
      v128.store(y, leaky(a1, slope), 16);
      v128.store(y, leaky(b0, slope), 32);
      v128.store(y, leaky(b1, slope), 48);
      v128.store(y, leaky(c0, slope), 64);
      v128.store(y, leaky(c1, slope), 80);
      v128.store(y, leaky(d0, slope), 96);
      v128.store(y, leaky(d1, slope), 112);
    }
  }
}

/** Adds a quad's share, from the gradient at `z`, to the gradient of its inputs. */
function addInputGradient(z: usize, block: usize, target: usize, units: usize, end: usize): void {
  const a0 = v128.load(z), a1 = v128.load(z, 16), b0 = v128.load(z, 32), b1 = v128.load(z, 48);
  const c0 = v128.load(z, 64), c1 = v128.load(z, 80), d0 = v128.load(z, 96), d1 = v128.load(z, 112);
  for (let entry = units; entry < end; entry += 4) {
    const unit = load<usize>(entry), w = block + unit, x = target + (unit << 1);
    const a = v128.load32_splat(w), b = v128.load32_splat(w, 4);
    const x0 = madd(b, b0, madd(a, a0, v128.load(x)));
    const x1 = madd(b, b1, madd(a, a1, v128.load(x, 16)));
    const c = v128.load32_splat(w, 8), d = v128.load32_splat(w, 12);
    v128.store(x, madd(d, d0, madd(c, c0, x0)));
    v128.store(x, madd(d, d1, madd(c, c1, x1)), 16);
  }
}

/** One row's values of the four units of a quad. */
function rowOf(z: usize): v128 {
  return f32x4(load<f32>(z), load<f32>(z, 32), load<f32>(z, 64), load<f32>(z, 96));
}

/** Adds to the gradient of a quad's weights. */
function addWeightGradient(z: usize, input: usize, target: usize, units: usize, end: usize): void {
  const r0 = inline.always(rowOf(z)), r1 = inline.always(rowOf(z + 4));
  const r2 = inline.always(rowOf(z + 8)), r3 = inline.always(rowOf(z + 12));
  const r4 = inline.always(rowOf(z + 16)), r5 = inline.always(rowOf(z + 20));
  const r6 = inline.always(rowOf(z + 24)), r7 = inline.always(rowOf(z + 28));
  for (let entry = units; entry < end; entry += 4) {
    const unit = load<usize>(entry), x = input + (unit << 1);
    let sum = madd(v128.load32_splat(x), r0, v128.load(target + unit));
    sum = madd(v128.load32_splat(x, 8), r2, madd(v128.load32_splat(x, 4), r1, sum));
    sum = madd(v128.load32_splat(x, 16), r4, madd(v128.load32_splat(x, 12), r3, sum));
    sum = madd(v128.load32_splat(x, 24), r6, madd(v128.load32_splat(x, 20), r5, sum));
    v128.store(target + unit, madd(v128.load32_splat(x, 28), r7, sum));
  }
}

/** The reverse of `forward`. The gradient of whatever lies at an address lies `shadow` bytes on. */
export function backward(
  weights: usize,
  quadBytes: usize,
  quads: usize,
  input: usize,
  output: usize,
  leak: f32,
  units: usize,
  order: usize,
  count: usize,
  first: usize,
  step: usize,
  shadow: usize,
  toInput: bool,
): void {
  for (let place: usize = 0; place < count; place++) {
    const end = units + ((first + place * step) << 2);
    const start = load<usize>(order + (place << 2)) * quads;
    for (let quad = start; quad < start + quads; quad++) {
      const block = weights + quad * quadBytes, y = output + (quad << 7), z = y + shadow;
      for (let at: usize = 0; at < 128; at += 16) {
        v128.store(z + at, throughLeaky(v128.load(z + at), v128.load(y + at), f32x4.splat(leak)));
      }
      if (toInput) addInputGradient(z, block, input + shadow, units, end);
      addWeightGradient(z, input, block + shadow, units, end);
    }
  }
}

/** For soft masks: copies each of `count` variables' units, times that variable's entry in `mask`. */
export function gate(input: usize, gated: usize, mask: usize, count: usize, bytes: usize): void {
  for (let variable: usize = 0; variable < count; variable++) {
    const factor = v128.load32_splat(mask + (variable << 2));
    for (let at = variable * bytes; at < (variable + 1) * bytes; at += 16) {
      v128.store(gated + at, f32x4.mul(factor, v128.load(input + at)));
    }
  }
}

/** The reverse of `gate`. It leaves the gradient of `gated` at zero. */
export function ungate(
  input: usize,
  gated: usize,
  mask: usize,
  count: usize,
  bytes: usize,
  shadow: usize,
): void {
  for (let variable: usize = 0; variable < count; variable++) {
    const cell = mask + (variable << 2), factor = v128.load32_splat(cell);
    let sum = f32x4.splat(0);
    for (let at = variable * bytes; at < (variable + 1) * bytes; at += 16) {
      const slope = v128.load(gated + shadow + at);
      sum = madd(slope, v128.load(input + at), sum);
      v128.store(input + shadow + at, madd(slope, factor, v128.load(input + shadow + at)));
      v128.store(gated + shadow + at, f32x4.splat(0));
    }
    const total = f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1) +
      f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3);
    store<f32>(cell + shadow, load<f32>(cell + shadow) + total);
  }
}
