/** A model's numbers as one flat array: for checkpoints, other threads and gradient statistics. */
import { sum } from "../numeric/arrays.ts";
import type { Parameter, Tensor } from "./tensor.ts";

function join(parts: readonly Float32Array[]): Float32Array {
  const joined = new Float32Array(sum(parts.map((part) => part.length)));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

/** A copy of all the values, end to end. */
export function saveParameters(parameters: readonly Tensor[]): Float32Array {
  return join(parameters.map(({ data }) => data));
}

/** Writes back what {@linkcode saveParameters} returned for the same list. */
export function restoreParameters(parameters: readonly Tensor[], saved: ArrayLike<number>): void {
  const size = sum(parameters.map((parameter) => parameter.size));
  if (saved.length !== size) {
    throw new RangeError(`Cannot restore ${size} parameter values from ${saved.length}.`);
  }
  const values = saved instanceof Float32Array ? saved : Float32Array.from(saved);
  let at = 0;
  for (const { data } of parameters) data.set(values.subarray(at, at += data.length));
}

/** A copy of all the gradients, end to end. */
export function flatGradient(parameters: readonly Parameter[]): Float32Array {
  return join(parameters.map(({ gradient }) => gradient));
}
