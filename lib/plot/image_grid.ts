import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import { checkNumber, InputError } from "../base/errors.ts";
import { type FrameOptions, titleOf } from "./axes.ts";
import { type Chart, chart } from "./chart.ts";

/** A labelled row of images. */
export interface ImageRow {
  /** Text to the left of the row. */
  readonly label?: string;
  /** Each image's pixels, line by line, with the channels of a pixel together. */
  readonly images: readonly ArrayLike<number>[];
}

/** Options of {@linkcode imageGrid}. */
export interface ImageGridOptions extends Pick<FrameOptions, "title" | "subtitle"> {
  /** The width and height of each image, in its own pixels. */
  readonly shape: readonly [number, number];
  /** 1 for grey (default), 3 for red, green and blue. */
  readonly channels?: 1 | 3;
  /** The values of black and white. Default: [0, 1]. */
  readonly domain?: readonly [number, number];
  /** Screen pixels per image pixel. Default: what makes an image about 56 wide. */
  readonly zoom?: number;
  /** Text above each column. */
  readonly columnLabels?: readonly string[];
}

const GAP = 3;

function pngChunk(type: string, body: Uint8Array): Buffer {
  const chunk = Buffer.alloc(body.length + 12);
  chunk.writeUInt32BE(body.length);
  chunk.write(type, 4);
  chunk.set(body, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), body.length + 8);
  return chunk;
}

/** `lines` holds each line's filter byte, 0, and then its pixels. */
function pngAddress(lines: Uint8Array, width: number, height: number, channels: number): string {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([8, channels === 3 ? 2 : 0], 8);
  const png = Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    pngChunk("IHDR", header),
    pngChunk("IDAT", deflateSync(lines, { level: 9 })),
    pngChunk("IEND", new Uint8Array()),
  ]);
  return `data:image/png;base64,${png.toString("base64")}`;
}

/** One row as a strip. It is enlarged here because viewers would blur it. */
function stripOf(
  { images }: ImageRow,
  width: number,
  zoom: number,
  { shape: [across, down], channels = 1, domain: [black, white] = [0, 1] }: ImageGridOptions,
): string {
  const height = down * zoom, stride = 1 + width * channels;
  const lines = new Uint8ClampedArray(height * stride).fill(255);
  for (let y = 0; y < height; y++) lines[y * stride] = 0;
  images.forEach((pixels, column) => {
    if (pixels.length !== across * down * channels) {
      throw new InputError(
        `Cannot draw an image of ${pixels.length} values as ${across} x ${down} x ${channels}.`,
      );
    }
    for (let y = 0; y < height; y++) {
      let at = y * stride + 1 + column * (across * zoom + GAP) * channels;
      for (let x = 0; x < across * zoom; x++) {
        const first = (Math.floor(y / zoom) * across + Math.floor(x / zoom)) * channels;
        for (let c = 0; c < channels; c++) {
          lines[at++] = 255 * (pixels[first + c] - black) / (white - black);
        }
      }
    }
  });
  return pngAddress(new Uint8Array(lines.buffer), width, height, channels);
}

/** Small images, such as a model's samples, in labelled rows. */
export function imageGrid(rows: readonly ImageRow[], options: ImageGridOptions): Chart {
  const [across, down] = options.shape.map((side) =>
    checkNumber("An image's side", side, { integer: true, min: 1 })
  );
  const { zoom = Math.max(1, Math.round(56 / across)), columnLabels = [] } = options;
  checkNumber("zoom", zoom, { integer: true, min: 1 });
  const [stepX, stepY] = [across * zoom + GAP, down * zoom + GAP];
  const width = Math.max(1, ...rows.map(({ images }) => images.length)) * stepX - GAP;
  const pixels = (field: string): object => ({
    field,
    type: "quantitative",
    scale: null,
    axis: null,
  });
  const text = { type: "text", color: "#222", fontSize: 12 };
  const layerOf = (values: readonly object[], mark: object, channel: string): object => ({
    data: { values },
    mark,
    encoding: { x: pixels("x"), y: pixels("y"), [channel]: { field: channel, type: "nominal" } },
  });
  return chart({
    ...titleOf(options),
    width,
    height: Math.max(1, rows.length) * stepY,
    layer: [
      layerOf(
        rows.map((row, i) => ({ x: 0, y: i * stepY, url: stripOf(row, width, zoom, options) })),
        { type: "image", width, height: down * zoom, align: "left", baseline: "top", aria: false },
        "url",
      ),
      layerOf(
        rows.map(({ label = "" }, i) => ({ x: -6, y: (i + 0.5) * stepY, text: label })),
        { ...text, align: "right" },
        "text",
      ),
      layerOf(
        columnLabels.map((label, j) => ({ x: (j + 0.5) * stepX, y: -9, text: label })),
        text,
        "text",
      ),
    ],
  });
}
