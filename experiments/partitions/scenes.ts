/** A stand-in for mpi3d: pictures of an object on an arm, made from seven known factors. */
import { type Random, type Tensor, zeros } from "../../lib/autodiff/mod.ts";

/** The levels of colour, shape, size, camera height, backdrop, and the arm's two angles, as in mpi3d. */
export const LEVELS: readonly number[] = [6, 6, 2, 3, 3, 40, 40];

const COLOURS = [[1, 1, 1], [0.1, 1, 0.1], [1, 0.1, 0.1], [0.2, 0.4, 1], [1, 0.6, 0], [1, 1, 0.1]];
const BACKDROPS = [[0.6, 0.1, 0.6], [0.1, 0.6, 0.5], [0.8, 0.4, 0.3]];
const FLOOR = 0.05;

/** Each shape's outline is where its function is 1: disc, square, diamond, two bars and a wedge. */
const SHAPES: readonly ((x: number, y: number) => number)[] = [
  (x, y) => Math.sqrt(x * x + y * y),
  (x, y) => Math.max(Math.abs(x), Math.abs(y)),
  (x, y) => 0.85 * (Math.abs(x) + Math.abs(y)),
  (x, y) => Math.max(0.8 * Math.abs(x), 2 * Math.abs(y)),
  (x, y) => Math.max(2 * Math.abs(x), 0.8 * Math.abs(y)),
  (x, y) => Math.max(y, 1.8 * Math.abs(x) - 0.8 * y),
];

/** Draws one scene as `side` x `side` x 3 values from 0 to 1. */
function paint(factors: readonly number[], side: number, pixels: Float32Array): void {
  const [colour, shape, size, height, backdrop, across, down] = factors;
  const horizon = side * (0.125 + 0.125 * height),
    wall = BACKDROPS[backdrop],
    ink = COLOURS[colour];
  pixels.fill(FLOOR);
  for (let at = 0; at < 3 * side * Math.round(horizon); at++) pixels[at] = wall[at % 3];
  const radius = side * (0.15 + 0.07 * size), reach = 1.3 * radius + 1;
  const left = side * (0.22 + 0.56 * across / 39),
    top = side * (0.34 + 0.38 * down / 39 + 0.04 * height);
  for (let y = Math.max(0, Math.floor(top - reach)); y < Math.min(side, top + reach); y++) {
    for (let x = Math.max(0, Math.floor(left - reach)); x < Math.min(side, left + reach); x++) {
      const outline = SHAPES[shape]((x + 0.5 - left) / radius, (y + 0.5 - top) / radius);
      const cover = Math.min(1, 0.5 + radius * (1 - outline));
      if (cover <= 0) continue;
      for (let c = 0, at = 3 * (y * side + x); c < 3; c++, at++) {
        pixels[at] += cover * (ink[c] - pixels[at]);
      }
    }
  }
}

/** Pairs of scenes with some factors in common. */
export interface Pairs {
  /** `[2 count, side * side * 3]`: all first views, then all second ones. */
  readonly images: Tensor;
  /** The factors of each first view. */
  readonly factors: readonly number[][];
  /** For each pair, the factors in which its views differ, in random order. */
  readonly changed: readonly number[][];
}

/** Each pair agrees on `shared` factors, chosen at random, and differs in all others. */
export function drawPairs(count: number, shared: number, side: number, random: Random): Pairs {
  const width = 3 * side * side, images = zeros([2 * count, width]), factors = [], changed = [];
  const view = (row: number): Float32Array => images.data.subarray(row * width, (row + 1) * width);
  for (let i = 0; i < count; i++) {
    const first = LEVELS.map((levels) => random.integer(levels)), second = first.slice();
    const differing = random.permutation(LEVELS.length).slice(shared);
    for (const f of differing) {
      second[f] = (first[f] + 1 + random.integer(LEVELS[f] - 1)) % LEVELS[f];
    }
    paint(first, side, view(i));
    paint(second, side, view(count + i));
    factors.push(first);
    changed.push(differing);
  }
  return { images, factors, changed };
}
