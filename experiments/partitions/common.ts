/** What the partition experiments share. */
import { takeRows, type Tensor } from "../../lib/autodiff/mod.ts";
import { type LabelledImages, loadDataSet, type TrainAndTest } from "../../lib/data/mod.ts";

export const PAPER = "Differentiable Random Partition Models";
export const SIDE = 28;
export const PIXELS = SIDE * SIDE;
export const CLASSES = 10;

export type ImageSetName = "MNIST" | "Fashion-MNIST";

/** The first `limit` images of both splits. */
export async function loadImages(
  name: ImageSetName,
  limit: number,
): Promise<TrainAndTest<LabelledImages>> {
  const { train, test } = await loadDataSet(name === "MNIST" ? "mnist" : "fashion-mnist");
  const head = (images: LabelledImages): LabelledImages => {
    const count = Math.min(limit, images.count);
    return {
      count,
      pixels: images.pixels.subarray(0, count * PIXELS),
      labels: images.labels.subarray(0, count),
    };
  };
  return { train: head(train), test: head(test) };
}

/** The given images as `[rows, 784]`, from 0 to 1. */
export function imageBatch({ pixels }: { pixels: Uint8Array }, rows: readonly number[]): Tensor {
  return takeRows(pixels, [PIXELS], rows).mul(1 / 255);
}

/** The paper's temperature: from 1 down to 0.5 at a constant rate, as `progress` goes from 0 to 1. */
export function temperatureAt(progress: number): number {
  return 0.5 ** Math.min(1, progress);
}

/** Images from 0 to 1 as rows of bytes, which are short in JSON. */
export function asBytes(images: Tensor): number[][] {
  return images.toRows().map((pixels) => pixels.map((value) => Math.round(255 * value)));
}
