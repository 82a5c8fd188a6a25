/** Convolution and pooling of images laid out as [count, height, width, channels]. */
import { checkNumber } from "../base/errors.ts";
import { allocateOnStack, fillAt, kernels } from "./memory.ts";
import { type Shape, show } from "./shape.ts";
import { claimGradient, gradientOf, hasGradient, isTracked, passGradient, record } from "./tape.ts";
import { Tensor } from "./tensor.ts";

/** How a square window moves over an image. */
export interface ConvolutionOptions {
  /** Pixels between windows. Default 1. */
  readonly stride?: number;
  /** Pixels of zeros added on each side. Default 0. */
  readonly padding?: number;
}

interface Window extends Required<ConvolutionOptions> {
  readonly size: number;
}

function windowOf(size: number, { stride = 1, padding = 0 }: ConvolutionOptions): Window {
  return {
    size: checkNumber("The window size", size, { integer: true, min: 1 }),
    stride: checkNumber("stride", stride, { integer: true, min: 1 }),
    padding: checkNumber("padding", padding, { integer: true, min: 0 }),
  };
}

function slide(images: number, patches: number, fold: boolean, shape: Shape, window: Window): void {
  kernels.windows(images, patches, fold, ...shape, window.size, window.stride, window.padding);
}

/** im2col: [count, windows down, windows across, entries of a window]. */
function unfold(x: Tensor, window: Window): Tensor {
  const [count, height, width, channels] = x.shape, { size, stride, padding } = window;
  if (x.shape.length !== 4 || Math.min(height, width) + 2 * padding < size) {
    throw new RangeError(
      `Cannot slide a window of ${size} over ${show(x.shape)}: images are ` +
        "[count, height, width, channels], and at least as large as the window.",
    );
  }
  const places = (length: number): number => Math.floor((length + 2 * padding - size) / stride) + 1;
  const y = new Tensor([count, places(height), places(width), size * size * channels]);
  slide(x.address, y.address, false, x.shape, window);
  if (isTracked(x)) record(y, (gradient) => slide(gradientOf(x), gradient, true, x.shape, window));
  return y;
}

/** The adjoint of {@linkcode unfold}: overlapping windows are added up. */
function fold(patches: Tensor, channels: number, window: Window): Tensor {
  const [count, down, across] = patches.shape, { size, stride, padding } = window;
  const extent = (places: number): number => (places - 1) * stride + size - 2 * padding;
  if (Math.min(extent(down), extent(across)) < 1) {
    throw new RangeError(`Cannot crop a padding of ${padding}: no pixel would be left.`);
  }
  const y = new Tensor([count, extent(down), extent(across), channels]);
  fillAt(y.address, y.size, 0);
  slide(y.address, patches.address, true, y.shape, window);
  if (!isTracked(patches)) return y;
  record(y, (gradient) => {
    const add = hasGradient(patches);
    const to = add ? allocateOnStack(patches.size) : claimGradient(patches);
    slide(gradient, to, false, y.shape, window);
    if (add) passGradient(patches, to);
  });
  return y;
}

function checkFilters(x: Tensor, filters: Tensor, inputAxis: number, layout: string): void {
  const { shape } = filters;
  if (x.shape.length === 4 && shape.length === 4 && shape[0] === shape[1]) {
    if (shape[inputAxis] === x.shape[3]) return;
  }
  throw new RangeError(
    `Cannot convolve ${show(x.shape)} with ${show(shape)}: images are ` +
      `[count, height, width, inputs] and filters [size, size, ${layout}].`,
  );
}

/** Slides `filters` [size, size, inputs, outputs] over `images` [count, height, width, inputs]. */
export function conv2d(images: Tensor, filters: Tensor, options: ConvolutionOptions = {}): Tensor {
  checkFilters(images, filters, 2, "inputs, outputs");
  const patches = unfold(images, windowOf(filters.shape[0], options));
  return patches.matmul(filters.reshape([-1, filters.shape[3]]));
}

/**
 * The adjoint of {@linkcode conv2d}, with `filters` [size, size, outputs, inputs]. A side of length
 * n becomes (n - 1) stride + size - 2 padding.
 */
export function conv2dTranspose(
  images: Tensor,
  filters: Tensor,
  options: ConvolutionOptions = {},
): Tensor {
  checkFilters(images, filters, 3, "outputs, inputs");
  const [size, , outputs, inputs] = filters.shape;
  const patches = images.matmul(filters.reshape([-1, inputs]), { transposeRight: true });
  return fold(patches, outputs, windowOf(size, options));
}

function tiles(images: Tensor, size: number): Tensor {
  const patches = unfold(images, windowOf(size, { stride: size }));
  return patches.reshape([...patches.shape.slice(0, 3), size * size, images.shape[3]]);
}

/** The largest value of each `size` x `size` tile of `images` [count, height, width, channels]. */
export function maxPool(images: Tensor, size: number = 2): Tensor {
  return tiles(images, size).max(3);
}

/** The mean of each `size` x `size` tile of `images` [count, height, width, channels]. */
export function meanPool(images: Tensor, size: number = 2): Tensor {
  return tiles(images, size).mean(3);
}
