/** The MNIST data market: eight providers, seven of whom derive their images from the first. */
import { range } from "../../lib/numeric/arrays.ts";
import { type Game, knnGame, type Priorities } from "../../lib/valuation/mod.ts";
import { type LabelledImages, loadDataSet, Random } from "../../mod.ts";
import { augment, SIDE } from "./augment.ts";
import {
  CLASSES,
  type Example,
  type GeneratorSize,
  trainDiffusion,
  trainFlow,
  trainGan,
} from "./generators.ts";

export const PROVIDERS = ["Owner", "Anchor", "GAN", "DDPM", "DDIM", "FM", "Copier", "Poisoner"];

export interface MarketSize extends GeneratorSize {
  /** A multiple of 20, so that each half holds every class equally. */
  readonly perProvider: number;
  readonly tests: number;
}

export interface Market {
  /** Provider by provider. From the third on, Owner's half comes before Anchor's. */
  readonly offers: readonly Example[];
  readonly tests: readonly Example[];
}

/** `count` random examples whose labels run 0, 1, ..., 9, 0, 1, ... */
function balanced({ pixels, labels }: LabelledImages, count: number, random: Random): Example[] {
  const byClass = Map.groupBy(random.permutation(labels.length), (row) => labels[row]);
  return range(count).map((place) => {
    const label = place % CLASSES, start = byClass.get(label)!.pop()! * SIDE ** 2;
    return {
      image: Float32Array.from(pixels.subarray(start, start + SIDE ** 2), (x) => x / 255),
      label,
    };
  });
}

/** What each of the six later providers makes of one source. */
function derivedFrom(source: readonly Example[], size: MarketSize, random: Random): Example[][] {
  const labels = range(source.length / 2).map((place) => place % CLASSES);
  const half = (): Example[] => random.shuffle([...source]).slice(0, labels.length);
  const { ddpm, ddim } = trainDiffusion(source, size, random);
  const samplers = [trainGan(source, size, random), ddpm, ddim, trainFlow(source, size, random)];
  const poison = ({ image, label }: Example): Example => ({
    image,
    label: (label + 1 + random.integer(CLASSES - 1)) % CLASSES,
  });
  return [...samplers.map((sample) => sample(labels)), half(), half().map(poison)];
}

/** Draws the originals and the test images, and trains the generators. */
export async function makeMarket(size: MarketSize, seed: number): Promise<Market> {
  const { train, test } = await loadDataSet("mnist"), random = new Random(seed);
  const owner = balanced(train, size.perProvider, random),
    tests = balanced(test, size.tests, random);
  const anchor = owner.map(({ image, label }) => ({ image: augment(image, random), label }));
  const [fromOwner, fromAnchor] = [owner, anchor].map((source) =>
    derivedFrom(source, size, random)
  );
  const derived = fromOwner.flatMap((half, provider) => [...half, ...fromAnchor[provider]]);
  return { offers: [...owner, ...anchor, ...derived], tests };
}

/** The accuracy of 20 nearest neighbours on pixels. */
export function marketGame({ offers, tests }: Market): Game {
  const rows = (examples: readonly Example[]): number[][] =>
    examples.map(({ image, label }) => [...image, label]);
  return knnGame(rows(offers), rows(tests), { neighbours: 20, standardise: false });
}

/** The priorities of a column of Table 1: `"SV"`, `"WSV"`, `"PSV"`, or such as `"b = 8"`. */
export function marketPriorities(column: string, perProvider: number): Priorities {
  const blocks = PROVIDERS.map((_, i) => range(perProvider).map((row) => i * perProvider + row));
  const groups = Object.fromEntries(PROVIDERS.map((name, i) => [name, blocks[i]]));
  const layers = { from: "Owner", to: PROVIDERS.slice(1) };
  if (column === "SV") return { groups };
  if (column === "WSV") return { groups, precedence: [layers] };
  const anchorDerived = blocks.slice(2).flatMap((block) => block.slice(perProvider / 2));
  const b = column === "PSV" ? 1 : Number(column.slice("b = ".length));
  return {
    groups,
    precedence: [layers, { from: "Anchor", to: anchorDerived }],
    weights: { Anchor: b, Copier: b * b, Poisoner: b * b },
  };
}
