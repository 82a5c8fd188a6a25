/** Ways to make tensors. */
import type { Random } from "../numeric/random.ts";
import { checkIndices } from "./layout.ts";
import { checkShape, type Shape, show, sizeOf } from "./shape.ts";
import { evaluate } from "./tape.ts";
import { Parameter, Tensor } from "./tensor.ts";

/** A number, a flat list of numbers, or equally long rows. */
export type TensorValues = number | ArrayLike<number> | readonly ArrayLike<number>[];

/**
 * A constant with a copy of `values`, under their own shape or the one given.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(tensor([[1, 2], [3, 4]]).add(tensor([10, 20])).toRows(), [[11, 22], [13, 24]]);
 * ```
 */
export function tensor(values: TensorValues, shape?: Shape): Tensor {
  const list = typeof values === "number" ? [values] : values, first = list[0];
  let result: Tensor;
  if (typeof first === "object") {
    result = new Tensor(checkShape([list.length, first?.length]));
    (list as readonly ArrayLike<number>[]).forEach((row, i) => {
      if (row.length !== first.length || typeof row[0] === "object") {
        throw new RangeError(
          `Cannot make a tensor: row ${i} is not a list of ${first.length} numbers.`,
        );
      }
      result.data.set(row, i * first.length);
    });
  } else {
    result = new Tensor(typeof values === "number" ? [] : checkShape([list.length]));
    result.data.set(list as ArrayLike<number>);
  }
  return shape ? result.reshape(shape) : result;
}

/** A learnable tensor that starts as a copy of `initial`. */
export function parameter(initial: Tensor | TensorValues, shape?: Shape): Parameter {
  return evaluate(() => {
    const start = initial instanceof Tensor ? initial : tensor(initial);
    return new Parameter(shape ? start.reshape(shape) : start);
  });
}

/** A constant with `value` everywhere. */
export function full(shape: Shape, value: number): Tensor {
  const result = new Tensor(checkShape(shape));
  result.data.fill(value);
  return result;
}

/** A constant of zeros. */
export function zeros(shape: Shape): Tensor {
  return full(shape, 0);
}

/** A constant whose entry at each flat index is `entry(index)`, such as `() => random.gumbel()`. */
export function generate(shape: Shape, entry: (index: number) => number): Tensor {
  const result = new Tensor(checkShape(shape)), { data } = result;
  for (let i = 0; i < data.length; i++) data[i] = entry(i);
  return result;
}

/** Independent standard normal entries. */
export function randomNormal(shape: Shape, random: Random): Tensor {
  const result = new Tensor(checkShape(shape)), { data } = result;
  for (let i = 0; i < data.length; i++) data[i] = random.normal();
  return result;
}

/** A `[labels.length, classes]` constant with a 1 at each row's label. */
export function oneHot(labels: ArrayLike<number>, classes: number): Tensor {
  const result = zeros([labels.length, classes]), { data } = result;
  checkIndices(labels, classes).forEach((label, row) => data[row * classes + label] = 1);
  return result;
}

/**
 * A mini-batch: the given rows of a flat typed array in which each row has the shape `rowShape`.
 * The data set itself stays outside tensor memory, in whatever type it has.
 */
export function takeRows(
  values: Float32Array | Float64Array | Uint8Array | Int32Array,
  rowShape: Shape,
  rows: ArrayLike<number>,
): Tensor {
  const width = sizeOf(checkShape(rowShape));
  if (values.length % width !== 0) {
    throw new RangeError(
      `Cannot cut ${values.length} values into rows of shape ${show(rowShape)}.`,
    );
  }
  const result = new Tensor([rows.length, ...rowShape]), { data } = result;
  checkIndices(rows, values.length / width).forEach((row, i) =>
    data.set(values.subarray(row * width, (row + 1) * width), i * width)
  );
  return result;
}
