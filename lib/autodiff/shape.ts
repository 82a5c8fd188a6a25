/** The length of each axis. Entries are stored with the last axis varying fastest. */
export type Shape = readonly number[];

/** The number of entries in axes `from` up to `to`. */
export function sizeOf(shape: Shape, from = 0, to: number = shape.length): number {
  let size = 1;
  for (let axis = from; axis < to; axis++) size *= shape[axis];
  return size;
}

/** A shape as error messages show it. */
export function show(shape: Shape): string {
  return `[${shape.join(", ")}]`;
}

/** A copy of a caller's shape, once its lengths are known to be whole and not negative. */
export function checkShape(shape: Shape): Shape {
  if (shape.every((length) => Number.isInteger(length) && length >= 0)) return shape.slice();
  throw new RangeError(
    `Cannot use the shape ${show(shape)}: lengths must be whole and at least 0.`,
  );
}

export function sameShape(a: Shape, b: Shape): boolean {
  if (a.length !== b.length) return false;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

/** The axis counted from the front; negative ones count from the end. */
export function resolveAxis(shape: Shape, axis: number): number {
  const resolved = axis < 0 ? axis + shape.length : axis;
  if (shape[resolved] !== undefined) return resolved;
  throw new RangeError(`Cannot use axis ${axis} of a tensor of shape ${show(shape)}.`);
}

/** The shape that both stretch to, with last axes aligned as in NumPy. */
export function broadcastShape(a: Shape, b: Shape): Shape {
  if (a.length < b.length) return stretch(b, a, a, b);
  return sameShape(a, b) ? a : stretch(a, b, a, b);
}

function stretch(long: Shape, short: Shape, first: Shape, second: Shape): Shape {
  const shape = long.slice(), offset = long.length - short.length;
  for (let axis = 0; axis < short.length; axis++) {
    if (shape[offset + axis] === 1) shape[offset + axis] = short[axis];
    else if (short[axis] !== 1 && short[axis] !== shape[offset + axis]) {
      throw new RangeError(`Cannot broadcast shapes ${show(first)} and ${show(second)} together.`);
    }
  }
  return shape;
}

/** Byte strides of a packed `shape` seen with `rank` axes; zero along the axes that stretch. */
export function stridesOf(shape: Shape, rank: number = shape.length): number[] {
  const strides = new Array<number>(rank), offset = rank - shape.length;
  for (let axis = rank - 1, stride = 4; axis >= 0; axis--) {
    const length = axis >= offset ? shape[axis - offset] : 1;
    strides[axis] = length === 1 ? 0 : stride;
    stride *= length;
  }
  return strides;
}
