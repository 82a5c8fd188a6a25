import type { Random } from "../../mod.ts";
import { mean } from "../../lib/numeric/arrays.ts";

/** Images are this many pixels wide and high, with values in [0, 1]. */
export const SIDE = 28;

const clamp = (value: number): number => Math.min(1, Math.max(0, value));

function pixel(image: Float32Array, x: number, y: number): number {
  return x >= 0 && x < SIDE && y >= 0 && y < SIDE ? image[y * SIDE + x] : 0;
}

function paint(shade: (x: number, y: number) => number): Float32Array {
  return new Float32Array(SIDE * SIDE).map((_, at) => shade(at % SIDE, Math.floor(at / SIDE)));
}

/** Scales, turns and shifts about the centre, with bilinear sampling. */
function warp(image: Float32Array, random: Random): Float32Array {
  const scale = random.uniform(0.95, 1.05), angle = random.uniform(-15, 15) * Math.PI / 180;
  const [shiftX, shiftY] = [0, 1].map(() => random.uniform(-1, 1) * SIDE / 32);
  const cos = Math.cos(angle) / scale, sin = Math.sin(angle) / scale, centre = (SIDE - 1) / 2;
  return paint((x, y) => {
    const dx = x - centre - shiftX, dy = y - centre - shiftY;
    const u = centre + cos * dx + sin * dy, v = centre - sin * dx + cos * dy;
    const left = Math.floor(u), top = Math.floor(v);
    const along = (row: number): number =>
      (left + 1 - u) * pixel(image, left, row) + (u - left) * pixel(image, left + 1, row);
    return (top + 1 - v) * along(top) + (v - top) * along(top + 1);
  });
}

/** A 3 x 3 Gaussian blur. */
function blur(image: Float32Array, sigma: number): Float32Array {
  const side = Math.exp(-0.5 / sigma ** 2);
  const pass = (source: Float32Array, dx: number, dy: number): Float32Array =>
    paint((x, y) =>
      (pixel(source, x, y) +
        side * (pixel(source, x - dx, y - dy) + pixel(source, x + dx, y + dy))) /
      (1 + 2 * side)
    );
  return pass(pass(image, 1, 0), 0, 1);
}

/** The paper's augmentation: a random warp, brightness, contrast and blur. */
export function augment(image: Float32Array, random: Random): Float32Array {
  const brightness = random.uniform(0.7, 1.3), contrast = random.uniform(0.7, 1.3);
  const lit = warp(image, random).map((value) => clamp(brightness * value)), level = mean(lit);
  return blur(
    lit.map((value) => clamp(level + contrast * (value - level))),
    random.uniform(0.5, 1.5),
  );
}
